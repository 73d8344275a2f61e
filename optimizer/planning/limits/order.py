"""Limits on the semen order as a whole."""

import math
from collections.abc import Mapping

import numpy as np

from herds.pedigree.wording import counted, listed
from optimizer.engine.problem import Ints, Objective
from optimizer.planning.limits.base import Limit, Remedy, Search, with_rules
from optimizer.planning.scenario import ROUNDING, Scenario
from optimizer.planning.wording import dollars, figure


class Budget(Limit):
    @property
    def name(self) -> str:
        return f"the semen budget of {dollars(self.rules.budget or 0)}"

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, budget=None)

    def breach(self, assignment: Ints) -> str:
        cost = self.scenario.order_cost(assignment)
        return f"the order costs {dollars(cost)}" if cost > (self.rules.budget or 0) + 1e-6 else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        cost = math.ceil(search.cheapest(lifted) * 100 - 1e-6) / 100
        return Remedy(
            with_rules(lifted, budget=cost), f"Raise the budget: the cheapest plan costs {dollars(cost)}."
        )


class MaxSires(Limit):
    @property
    def most(self) -> int:
        return self.rules.max_sires or 0

    @property
    def name(self) -> str:
        return f"the limit of {counted(self.most, 'bull')} in the order"

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, max_sires=None)

    def breach(self, assignment: Ints) -> str:
        used = len(np.unique(assignment))
        return f"the plan uses {used}" if used > self.most else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        everyone = min(len(lifted.sires), len(lifted.cows))
        most = search.first_that_works(
            range(self.most + 1, everyone), lambda n: with_rules(lifted, max_sires=n)
        )
        return Remedy(
            with_rules(lifted, max_sires=most or everyone), f"Allow {most or everyone} bulls in the order."
        )


class MinCows(Limit):
    @property
    def least(self) -> int:
        return self.rules.min_cows or 1

    @property
    def name(self) -> str:
        return f"the minimum of {counted(self.least, 'cow')} for any bull used"

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, min_cows=None)

    def breach(self, assignment: Ints) -> str:
        counts = self.scenario.cows_per_sire(assignment)
        short = np.flatnonzero((counts > 0) & (counts < self.least))
        return listed([f"{self.name_bull(sire)} has {counts[sire]}" for sire in short])

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        lower = range(min(self.least - 1, len(lifted.cows)), 1, -1)
        least = search.first_that_works(lower, lambda n: with_rules(lifted, min_cows=n)) or 1
        return Remedy(
            with_rules(lifted, min_cows=least), f"Lower the minimum to {counted(least, 'cow')} a bull."
        )


class TraitAverage(Limit):
    def __init__(self, scenario: Scenario, column: str, *, floor: bool) -> None:
        super().__init__(scenario)
        self.column, self.floor = column, floor
        self.field, self.kind = ("min_average", "floor") if floor else ("max_average", "ceiling")
        self.value: float = getattr(self.rules, self.field)[column]

    @property
    def name(self) -> str:
        return f"the {self.kind} of {figure(self.value)} on average {self.column}"

    def _others(self, scenario: Scenario) -> dict[str, float]:
        limits: Mapping[str, float] = getattr(scenario.rules, self.field)
        return {column: value for column, value in limits.items() if column != self.column}

    def _mean(self, assignment: Ints) -> float:
        return float(self.scenario.columns[self.column][assignment].mean())

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, **{self.field: self._others(scenario)})

    def breach(self, assignment: Ints) -> str:
        mean = self._mean(assignment)
        short = self.value - mean if self.floor else mean - self.value
        return f"the average is {figure(mean, 4)}" if short > ROUNDING * max(1, abs(mean)) else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        objective = Objective(self.column, "", "max" if self.floor else "min", lifted.columns[self.column])
        best = self._mean(search.best(lifted, objective)) * 1000
        value = (math.floor(best + ROUNDING) if self.floor else math.ceil(best - ROUNDING)) / 1000
        verb = "Lower" if self.floor else "Raise"
        return Remedy(
            with_rules(lifted, **{self.field: self._others(lifted) | {self.column: value}}),
            f"{verb} the {self.kind} on average {self.column} to {figure(value)}.",
        )
