"""What was bred, against the plan that was in force on the day."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from statistics import fmean

from django.utils import timezone

from herds.breeding.data import KINSHIP_SCALE, BreedingData
from herds.models import Insemination
from herds.tracking import Straw
from herds.tracking.roster import numbered_as_of
from jobs.models import State
from optimizer import inputs
from optimizer.models import Plan, Purpose
from optimizer.planning.report import Mating
from optimizer.season.matings import matings_by_cow
from optimizer.season.straw_names import StrawNames

MOST_VERSIONS = 60  # each is a report to read, and herd software may make one a night
FIRST, BACKUP, OTHER, UNPLANNED = "first", "backup", "other", "unplanned"


@dataclass(frozen=True)
class Breeding:
    insemination: Insemination
    straw: Straw
    mating: Mating | None
    choice: str


@dataclass(frozen=True)
class Calves:
    count: int
    net_merit: float
    planned_net_merit: float
    inbreeding: float
    planned_inbreeding: float


class Progress:
    def __init__(self, plan: Plan, names: StrawNames, since: date) -> None:
        self.plan, self.names, self.since = plan, names, since
        self.breedings = list(self._judged())  # the newest first
        self.choices = Counter(breeding.choice for breeding in self.breedings)
        self.used = Counter(breeding.straw for breeding in self.breedings)

    def _judged(self) -> Iterator[Breeding]:
        herd = self.plan.herd
        plans = herd.plans.filter(purpose=Purpose.PORTFOLIO, state=State.DONE).order_by("finished_at")
        versions = [(at or timezone.now(), pk) for at, pk in plans.values_list("finished_at", "pk")]
        records = (
            herd.inseminations.filter(cancelled=False, day__gte=self.since).select_related("cow").reverse()
        )

        def version_for(record: Insemination) -> int:
            return versions[max(0, bisect_right(versions, record.at, key=lambda version: version[0]) - 1)][1]

        for number, (version, group) in enumerate(groupby(records, version_for)):
            if number == MOST_VERSIONS:
                self.since = next(group).day + timedelta(days=1)
                return
            matings = matings_by_cow(self.plan if version == self.plan.pk else herd.plans.get(pk=version))
            for record in group:
                straw, mating = self.names(Straw(record.bull, record.sexed)), matings.get(record.cow_id)
                yield Breeding(record, straw, mating, self._choice(straw, mating))

    def _choice(self, straw: Straw, mating: Mating | None) -> str:
        """By the bull alone, since a herd file may not say which type of his semen it was."""
        if mating is None or not straw.bull:
            return UNPLANNED
        bulls = [self.names(Straw(bull)).bull for bull in (mating["sire"], *mating["backups"])]
        return FIRST if straw.bull == bulls[0] else BACKUP if straw.bull in bulls else OTHER

    @property
    def judged(self) -> int:
        return len(self.breedings) - self.choices[UNPLANNED]

    @property
    def followed(self) -> float:
        return self.choices[FIRST] / self.judged if self.judged else 0.0

    @cached_property
    def _last(self) -> list[Breeding]:
        """Each cow's last, since the earlier ones did not take. Of those, the ones meant for a dairy calf."""
        last = {breeding.insemination.cow_id: breeding for breeding in reversed(self.breedings)}
        return [
            b
            for b in last.values()
            if b.choice != UNPLANNED and b.mating and b.mating["net_merit"] is not None
        ]

    @cached_property
    def calves(self) -> Calves | None:
        rows = [
            (figures[0], breeding.mating["net_merit"] or 0.0, figures[1], breeding.mating["inbreeding"])
            for breeding in self._last
            if breeding.mating and (figures := self._calf(breeding, breeding.mating))
        ]
        return Calves(len(rows), *map(fmean, zip(*rows, strict=True))) if rows else None

    @property
    def calves_unknown(self) -> int:
        return len(self._last) - (self.calves.count if self.calves else 0)

    def _calf(self, breeding: Breeding, mating: Mating) -> tuple[float, float] | None:
        if breeding.choice == FIRST:
            return mating["net_merit"] or 0.0, mating["inbreeding"]
        data, numbers = self._today
        cow, bull = (
            data.find_cow(numbers.get(breeding.insemination.cow_id, "")),
            data.find_sire(breeding.straw.bull),
        )
        if cow is None or bull is None or bull >= len(data.sires):
            return None
        merit = (data.cow_net_merit[cow] + (data.sires[bull].net_merit or 0.0)) / 2
        return float(merit), float(data.kinship[cow, bull]) / (KINSHIP_SCALE / 100)

    @cached_property
    def _today(self) -> tuple[BreedingData, dict[int, str]]:
        made = self.plan.snapshot.created_at if self.plan.snapshot else self.plan.created_at
        return inputs.data_of(self.plan), {
            pk: number for number, pk in numbered_as_of(self.plan.herd, made).items()
        }
