"""Answers that an agent copies from paper."""

from itertools import combinations
from typing import Any
from uuid import UUID, uuid4, uuid5

from django import forms
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.forms import ProducerField
from accounts.models import User
from herds.files.records import reason_of
from surveys import judgment_sentences
from surveys.ahp.priorities import JudgmentError, Pair, check
from surveys.ahp.scale import STRONGEST, WORDS
from surveys.models import Survey
from wording import Sentence, Severity

RANK = Sentence("paper.rank", Severity.PHRASE, "Rank {place}")
WHICH_MATTERS_MORE = Sentence("paper.which_matters_more", Severity.PHRASE, "{left} or {right}?")
BAD_RANKING = Sentence(
    "paper.bad_ranking", Severity.ERROR, "Rank each objective once, or leave the whole ranking out."
)
MARK = Sentence("paper.mark", Severity.PHRASE, "{steps} for {goal}: {how_much}")
EQUAL_MARK = Sentence("paper.equal_mark", Severity.PHRASE, "1: they matter equally")


class PaperForm(forms.Form):
    def __init__(self, *args: Any, survey: Survey, producers: QuerySet[User], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.survey = survey
        self.fields["sheet"] = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
        self.fields["producer"] = ProducerField(
            producers, label=gettext_lazy("Producer"), empty_label=gettext_lazy("Choose a producer")
        )
        goal = judgment_sentences.goals(survey)
        self.places = [f"place_{place}" for place in range(1, len(goal) + 1)]
        for place, name in enumerate(self.places, start=1):
            choices = [
                ("", gettext_lazy("Not given")),
                *((key, capfirst(str(text))) for key, text in goal.items()),
            ]
            self.fields[name] = forms.ChoiceField(label=RANK(place=place), choices=choices, required=False)
        self.pairs = {f"pair_{n}": pair for n, pair in enumerate(combinations(goal, 2), start=1)}
        for name, (left, right) in self.pairs.items():
            self.fields[name] = forms.TypedChoiceField(
                label=capfirst(str(WHICH_MATTERS_MORE(left=goal[left], right=goal[right]))),
                choices=_pair_choices(goal[left], goal[right]),
                coerce=int,
                empty_value=None,
                required=False,
            )

    @property
    def ranking(self) -> list[str]:
        return [key for name in self.places if (key := self.cleaned_data.get(name))]

    @property
    def judgments(self) -> dict[Pair, float]:
        marks = {pair: self.cleaned_data.get(name) for name, pair in self.pairs.items()}
        return {pair: mark if mark > 0 else -1 / mark for pair, mark in marks.items() if mark}

    @property
    def token(self) -> UUID:
        """The same for a form sent twice, but not for one that was gone back to and filled in anew."""
        return uuid5(
            self.cleaned_data["sheet"], repr((self.cleaned_data["producer"].pk, self.ranking, self.judgments))
        )

    def clean(self) -> None:
        labels = self.survey.labels
        if self.ranking and sorted(self.ranking) != sorted(labels):
            self.add_error(None, BAD_RANKING())
        try:
            check(list(labels.values()), {(labels[a], labels[b]): r for (a, b), r in self.judgments.items()})
        except JudgmentError as error:
            self.add_error(None, reason_of(error))


def _pair_choices(left: str, right: str) -> list[tuple[int | str, StrOrPromise]]:
    """In the order of the printed questionnaire. A negative mark favours the right."""
    steps = range(2, STRONGEST + 1)
    return [
        ("", gettext_lazy("Not answered")),
        *((n, MARK(steps=n, goal=left, how_much=WORDS[n])) for n in reversed(steps)),
        (1, EQUAL_MARK()),
        *((-n, MARK(steps=n, goal=right, how_much=WORDS[n])) for n in steps),
    ]
