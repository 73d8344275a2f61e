"""Stores one producer's answers, from the pages or from paper."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction

from accounts.models import User
from surveys.ahp.priorities import JudgmentError, Judgments, Priorities, prioritise
from surveys.models import Draft, Response, Source, Survey
from surveys.models.response import as_pairs
from surveys.signals import response_submitted
from wording import Sentence, Severity

BAD_RANKING = Sentence("surveys.bad_ranking", Severity.ERROR, "A ranking names each objective once.")


@transaction.atomic
def submit(
    survey: Survey,
    producer: User,
    judgments: Judgments,
    *,
    ranking: Sequence[str] = (),
    source: Source = Source.ONLINE,
    entered_by: User | None = None,
    token: UUID | None = None,
) -> Response:
    """Store a response and announce it. The same token again returns the first response and does no more."""
    # The first response freezes the objectives, so it waits for any edit of them that is under way.
    survey.refresh_from_db(
        fields=["objectives", "consistency_threshold"],
        from_queryset=Survey.objects.all() if survey.is_frozen else Survey.objects.select_for_update(),
    )
    keys = survey.objective_keys
    if ranking and sorted(ranking) != sorted(keys):
        raise JudgmentError(BAD_RANKING())
    priorities = prioritise(keys, judgments)
    response, created = Response.objects.get_or_create(
        token=token or uuid4(),
        survey=survey,
        producer=producer,
        defaults={
            "ranking": list(ranking),
            **scores(survey, judgments, priorities),
            "source": source,
            "entered_by": entered_by,
        },
    )
    if created:
        Draft.objects.filter(token=response.token).delete()
        response_submitted.send(Response, response=response)
    return response


def scores(survey: Survey, judgments: Judgments, priorities: Priorities) -> dict[str, Any]:
    """A response's fields that follow from its judgments."""
    return {
        "pairs": as_pairs(judgments),
        "weights": priorities.weights,
        "consistency_ratio": priorities.consistency_ratio,
        "consistent": priorities.is_consistent(survey.consistency_threshold),
    }
