"""What the plan in force still asks of the tank, and the cows that it lacks."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

from herds.models import BreedingStatus
from herds.tracking import Straw
from optimizer.models import Plan
from optimizer.planning.report import Mating
from optimizer.season.matings import matings_by_cow
from optimizer.season.straw_names import straw_of
from optimizer.season.tank import Tank

TO_BREED = ("", BreedingStatus.OPEN)


@dataclass(frozen=True)
class Shortage:
    straw: Straw
    product: dict[str, str]
    left: int
    needed: int


class PlanNeeds:
    def __init__(self, plan: Plan, tank: Tank | None = None) -> None:
        self.plan, self.tank = plan, tank or Tank(plan.herd, plan.summary)

    @cached_property
    def matings(self) -> dict[int, Mating]:
        return matings_by_cow(self.plan)

    @cached_property
    def _cows(self) -> list[tuple[int, str, str]]:
        return list(self.plan.herd.cow_rows.filter(left_at=None).values_list("pk", "number", "status"))

    @cached_property
    def straws(self) -> dict[Straw, int]:
        """For one round: a straw for each open cow, and for the bred ones that are likely to come back."""
        cows: dict[Straw, Counter[str]] = defaultdict(Counter)
        for pk, _, status in self._cows:
            if mating := self.matings.get(pk):
                cows[straw_of(mating)]["open" if status in TO_BREED else status] += 1
        options = self.plan.solved_options
        return {
            self.tank.names(straw): own["open"]
            + math.ceil(own["bred"] * (1 - 1 / options.services_of(straw.sexed)) - 1e-9)
            for straw, own in cows.items()
        }

    @cached_property
    def shortages(self) -> list[Shortage]:
        """Of what the farm has stocked; the rest is an order still to be placed. The worst comes first."""
        short = (
            Shortage(straw, self.tank.names.product(straw), left, self.straws[straw])
            for straw, left in self.tank.straws.items()
            if left < self.straws.get(straw, 0)
        )
        return sorted(short, key=lambda shortage: shortage.left - shortage.needed)

    @cached_property
    def cows_without_a_bull(self) -> list[str]:
        """New heifers, and cows who have calved since a plan for the open ones."""
        left_out = set(self.plan.solved_rules.left_out_cows)
        return [
            number
            for pk, number, status in self._cows
            if status in TO_BREED and pk not in self.matings and number not in left_out
        ]


def running_out(plan: Plan) -> list[Shortage]:
    return PlanNeeds(plan).shortages
