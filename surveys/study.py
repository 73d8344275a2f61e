"""A survey's responses taken together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from django.db.models.functions import Lower

from surveys.ahp.group import Group, aggregate
from surveys.ahp.priorities import Pair, ratio_of
from surveys.models import Response, Survey
from surveys.models.response import ResponseQuerySet
from wording import joined


@dataclass(frozen=True)
class RankGroup:
    order: str
    size: int
    share: float
    weights: list[float]  # the members' mean, in the survey's order
    consensus: float


class Study:
    """Each producer counts once, by their latest response."""

    def __init__(self, survey: Survey, visible: ResponseQuerySet, *, with_inconsistent: bool) -> None:
        self.survey = survey
        self.keys = survey.objective_keys
        self.pairs: list[Pair] = list(combinations(self.keys, 2))
        self.with_inconsistent = with_inconsistent
        self._stored = (
            visible.filter(survey=survey)
            .select_related("producer", "entered_by")
            .order_by(Lower("producer__name"), "producer__username", "-pk")
        )

    @cached_property
    def responses(self) -> list[Response]:
        return self._loaded(self._stored.latest_per_producer())

    @cached_property
    def history(self) -> list[Response]:
        return self._loaded(self._stored)

    @cached_property
    def members(self) -> list[Response]:
        """Those who count towards group figures."""
        return [response for response in self.responses if response.consistent or self.with_inconsistent]

    @property
    def consistent(self) -> int:
        return sum(response.consistent for response in self.responses)

    @cached_property
    def group(self) -> Group | None:
        return self._aggregate(self.members)

    @cached_property
    def rank_groups(self) -> list[RankGroup]:
        """Largest first."""
        alike = defaultdict(list)
        for response in self.members:
            alike[response.rank_order].append(response)
        return [
            RankGroup(
                order, len(rows), len(rows) / len(self.members), list(group.aip.values()), group.consensus
            )
            for order, rows in sorted(alike.items(), key=lambda item: (-len(item[1]), item[0]))
            if (group := self._aggregate(rows))
        ]

    def weights_of(self, response: Response) -> list[float]:
        return [response.weights[key] for key in self.keys]

    def ratios_of(self, response: Response) -> list[float | None]:
        judgments = response.judgments
        return [ratio_of(judgments, *pair) for pair in self.pairs]

    @property
    def pair_labels(self) -> list[str]:
        labels = self.survey.labels
        return [joined([labels[left], labels[right]], " : ") for left, right in self.pairs]

    def _aggregate(self, members: Sequence[Response]) -> Group | None:
        return aggregate(self.keys, [(response.judgments, response.weights) for response in members])

    def _loaded(self, responses: ResponseQuerySet) -> list[Response]:
        loaded = list(responses)
        for response in loaded:
            response.survey = self.survey  # spares a query for each
        return loaded
