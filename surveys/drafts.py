"""A survey under way. Its steps count from 1: the places of the ranking, then the pairs, then the review."""

from itertools import combinations
from math import comb

from django.db import transaction

from accounts.models import User
from surveys.ahp.priorities import Pair, prioritise, ratio_of
from surveys.models import Draft, Response, Survey
from surveys.models.response import as_pairs


class OutOfStep(Exception):
    """An old page sent an answer that no longer fits the draft."""


def ranking_steps(survey: Survey) -> int:
    return len(survey.objectives) - 1  # the last place needs no question


def review_step(survey: Survey) -> int:
    return ranking_steps(survey) + comb(len(survey.objectives), 2) + 1


def pair_steps(draft: Draft) -> dict[int, Pair]:
    """The pair that each step asks about, higher rank first; none until the ranking is whole."""
    if len(draft.ranking) < len(draft.survey.objectives):
        return {}
    return dict(enumerate(combinations(draft.ranking, 2), start=ranking_steps(draft.survey) + 1))


def first_open_step(draft: Draft) -> int:
    if not (steps := pair_steps(draft)):
        return len(draft.ranking) + 1
    judgments = draft.judgments
    unanswered = (step for step, pair in steps.items() if ratio_of(judgments, *pair) is None)
    return next(unanswered, review_step(draft.survey))


def preview(draft: Draft) -> Response:
    """The unsaved response that a finished draft would become."""
    survey = draft.survey
    priorities = prioritise(survey.objective_keys, draft.judgments)
    consistent = priorities.is_consistent(survey.consistency_threshold)
    return Response(survey=survey, weights=priorities.weights, consistent=consistent)


@transaction.atomic
def rank(survey: Survey, producer: User, place: int, key: str) -> Draft:
    """Put an objective in a place of the ranking. A change of mind reopens the places below it."""
    draft, _ = Draft.objects.select_for_update().get_or_create(survey=survey, producer=producer)
    above = draft.ranking[: place - 1]
    rest = [other for other in survey.objective_keys if other not in above]
    if len(above) != place - 1 or key not in rest:
        raise OutOfStep
    if draft.ranking[:place] != [*above, key]:
        rest.remove(key)
        draft.ranking = [*above, key, *(rest if len(rest) == 1 else [])]
        if len(rest) == 1:
            _forget_contradictions(draft)
        draft.save()
    return draft


@transaction.atomic
def judge(survey: Survey, producer: User, pair: Pair, ratio: float, *, on_review: bool) -> Draft:
    draft = survey.drafts.select_for_update().filter(producer=producer).first()
    if draft is None or not {pair, pair[::-1]} & set(pair_steps(draft).values()):
        raise OutOfStep
    if on_review and first_open_step(draft) == review_step(survey) and not preview(draft).consistent:
        draft.helped = True
    others = {other: value for other, value in draft.judgments.items() if other != pair[::-1]}
    draft.pairs = as_pairs({**others, pair: ratio})
    draft.save()
    return draft


def _forget_contradictions(draft: Draft) -> None:
    """Ask again about the pairs that a new ranking has turned round."""
    place = draft.ranking.index
    draft.pairs = [
        [left, right, ratio] for left, right, ratio in draft.pairs if ratio == 1 or place(left) < place(right)
    ]
