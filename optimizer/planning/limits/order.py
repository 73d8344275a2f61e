"""Limits on the semen order as a whole."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from declared.settings import Setting
from optimizer.engine.problem import Ints, Objective
from optimizer.planning.limits.base import (
    HAS,
    ROUNDING,
    Limit,
    Remedy,
    Search,
    listed_or_none,
    with_rules,
)
from wording import Sentence, Severity, dollars, figure

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

BUDGET = Sentence("budget.rule", Severity.PHRASE, "the semen budget of {amount}")
COSTS = Sentence("budget.breach", Severity.PHRASE, "the order costs {amount}")
RAISE_BUDGET = Sentence("budget.advice", Severity.NOTE, "Raise the budget: the cheapest plan costs {amount}.")
MOST_BULLS = Sentence(
    "max_sires.rule",
    Severity.PHRASE,
    "the limit of {count:,} bull in the order",
    "the limit of {count:,} bulls in the order",
)
USES = Sentence("max_sires.breach", Severity.PHRASE, "the plan uses {count}")
ALLOW_BULLS = Sentence(
    "max_sires.advice", Severity.NOTE, "Allow {count} bull in the order.", "Allow {count} bulls in the order."
)
FEWEST_COWS = Sentence(
    "min_cows.rule",
    Severity.PHRASE,
    "the minimum of {count:,} cow for any bull used",
    "the minimum of {count:,} cows for any bull used",
)
LOWER_MINIMUM = Sentence(
    "min_cows.advice",
    Severity.NOTE,
    "Lower the minimum to {count:,} cow a bull.",
    "Lower the minimum to {count:,} cows a bull.",
)
FLOOR = Sentence("average.floor", Severity.PHRASE, "the floor of {value} on average {trait}")
CEILING = Sentence("average.ceiling", Severity.PHRASE, "the ceiling of {value} on average {trait}")
AVERAGE = Sentence("average.breach", Severity.PHRASE, "the average is {value}")
LOWER_FLOOR = Sentence("average.lower_floor", Severity.NOTE, "Lower the floor on average {trait} to {value}.")
RAISE_CEILING = Sentence(
    "average.raise_ceiling", Severity.NOTE, "Raise the ceiling on average {trait} to {value}."
)


class BudgetLimit(Limit):
    rank = 100

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return scenario.rules.budget is not None

    @property
    def name(self) -> str:
        return BUDGET(amount=dollars(self.rules.budget or 0))

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, budget=None)

    def breach(self, assignment: Ints) -> str:
        cost = self.scenario.order_cost(assignment)
        return COSTS(amount=dollars(cost)) if cost > (self.rules.budget or 0) + 1e-6 else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        cost = math.ceil(search.cheapest(lifted) * 100 - 1e-6) / 100
        return Remedy(with_rules(lifted, budget=cost), RAISE_BUDGET(amount=dollars(cost)))


class MaxSires(Limit):
    rank = 80

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return scenario.rules.max_sires is not None

    @property
    def most(self) -> int:
        return self.rules.max_sires or 0

    @property
    def name(self) -> str:
        return MOST_BULLS(self.most)

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, max_sires=None)

    def breach(self, assignment: Ints) -> str:
        used = np.count_nonzero(self.scenario.cows_per_bull(assignment))
        return USES(used) if used > self.most else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        everyone = min(len(lifted.sires), len(lifted.cows))
        most = search.first_that_works(
            range(self.most + 1, everyone), lambda n: with_rules(lifted, max_sires=n)
        )
        return Remedy(with_rules(lifted, max_sires=most or everyone), ALLOW_BULLS(most or everyone))


class MinCows(Limit):
    rank = 85

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return (scenario.rules.min_cows or 1) > 1

    @property
    def least(self) -> int:
        return self.rules.min_cows or 1

    @property
    def name(self) -> str:
        return FEWEST_COWS(self.least)

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, min_cows=None)

    def breach(self, assignment: Ints) -> str:
        counts = self.scenario.cows_per_bull(assignment)
        short = np.flatnonzero((counts > 0) & (counts < self.least))
        return listed_or_none([HAS(counts[sire], bull=self.name_bull(sire)) for sire in short])

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        lower = range(min(self.least - 1, len(lifted.cows)), 1, -1)
        least = search.first_that_works(lower, lambda n: with_rules(lifted, min_cows=n)) or 1
        return Remedy(with_rules(lifted, min_cows=least), LOWER_MINIMUM(least))


class TraitAverage(Limit):
    rank = 90

    @classmethod
    def in_force(cls, scenario: Scenario, setting: Setting) -> Sequence[Limit]:
        columns = sorted(getattr(scenario.rules, setting.name))
        return [cls(scenario, column, floor=setting.name == "min_average") for column in columns]

    def __init__(self, scenario: Scenario, column: str, *, floor: bool) -> None:
        super().__init__(scenario)
        self.column, self.floor = column, floor
        self.field = "min_average" if floor else "max_average"
        self.value: float = getattr(self.rules, self.field)[column]

    @property
    def name(self) -> str:
        return (FLOOR if self.floor else CEILING)(value=figure(self.value), trait=self.column)

    def _others(self, scenario: Scenario) -> dict[str, float]:
        limits: Mapping[str, float] = getattr(scenario.rules, self.field)
        return {column: value for column, value in limits.items() if column != self.column}

    def _mean(self, assignment: Ints) -> float:
        return float(self.scenario.over_dairy(self.scenario.columns[self.column])[assignment].mean())

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, **{self.field: self._others(scenario)})

    def breach(self, assignment: Ints) -> str:
        mean = self._mean(assignment)
        short = self.value - mean if self.floor else mean - self.value
        return AVERAGE(value=figure(mean, 4)) if short > ROUNDING * max(1, abs(mean)) else ""

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        objective = Objective(
            self.column, "", "max" if self.floor else "min", lifted.over_dairy(lifted.columns[self.column])
        )
        best = float(objective.values[search.best(lifted, objective)].mean()) * 1000
        value = (math.floor(best + ROUNDING) if self.floor else math.ceil(best - ROUNDING)) / 1000
        return Remedy(
            with_rules(lifted, **{self.field: self._others(lifted) | {self.column: value}}),
            (LOWER_FLOOR if self.floor else RAISE_CEILING)(value=figure(value), trait=self.column),
        )
