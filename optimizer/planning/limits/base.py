"""What every limit can do, and the solver's help in doing it."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from declared.settings import Setting
from optimizer import engine
from optimizer.engine.problem import Ints, Mask, Objective
from optimizer.engine.results import Infeasible, NoPlanInTime
from optimizer.planning.labels import called, named_cows, with_type
from wording import Listing, Sentence, Severity

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

Value = TypeVar("Value")
Tick = Callable[[], None]
NO_LIMIT = 10**9
# Absorbs binary rounding, so that 0.29 of 100 cows is 29 and a limit typed as shown is met.
ROUNDING = 1e-9

HAS = Sentence("limit.has", Severity.PHRASE, "{bull} has {count}")
_LIST = Sentence("limit.list", Severity.PHRASE, "{items}")


def listed_or_none(items: Sequence[str]) -> str:
    return _LIST(items=Listing(items)) if items else ""


@dataclass(frozen=True)
class Remedy:
    scenario: Scenario  # with the advice taken
    advice: str


def with_rules(scenario: Scenario, **changes: Any) -> Scenario:
    return replace(scenario, rules=replace(scenario.rules, **changes))


class Search:
    """Questions to the solver, under one deadline. Any of them may raise NoPlanInTime."""

    def __init__(self, time_limit: float, on_tick: Tick | None) -> None:
        self._deadline = time.monotonic() + time_limit
        self._on_tick = on_tick

    def _seconds_left(self) -> float:
        seconds = self._deadline - time.monotonic()
        if seconds <= 0:
            raise NoPlanInTime
        return seconds

    def works(self, scenario: Scenario) -> bool:
        try:
            engine.find_plan(scenario.problem, time_limit=self._seconds_left(), on_tick=self._on_tick)
        except Infeasible:
            return False
        return True

    def first_that_works(self, values: Sequence[Value], vary: Callable[[Value], Scenario]) -> Value | None:
        """`values` run from tight to loose."""
        index = bisect_left(values, True, key=lambda value: self.works(vary(value)))
        return values[index] if index < len(values) else None

    def best(self, scenario: Scenario, objective: Objective) -> Ints:
        return engine.best_alone(
            scenario.problem, objective, time_limit=self._seconds_left(), on_tick=self._on_tick
        ).assignment

    def cheapest(self, scenario: Scenario) -> float:
        budget = with_rules(scenario, budget=0.0).problem
        return engine.cheapest_order(budget, time_limit=self._seconds_left(), on_tick=self._on_tick)

    def fewest_on(self, scenario: Scenario, pairs: Mask) -> Ints:
        """The cows that end up on one of `pairs`, in a plan that has as few of them as can be."""
        assignment = self.best(scenario, Objective("pairs", "", "min", pairs.astype(np.float64)))
        return np.flatnonzero(pairs[np.arange(len(assignment)), assignment])


class Limit(ABC):
    # A farm can least do without those of low rank, so a remedy bends the others first.
    rank: float = 50

    @classmethod
    def in_force(cls, scenario: Scenario, setting: Setting) -> Sequence[Limit]:
        """For the setting that is declared with this class as its effect."""
        return [cls(scenario)] if cls.applies(scenario) else []

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return True

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.rules = scenario.rules

    @property
    @abstractmethod
    def name(self) -> str:
        """A noun phrase, with the value that was asked for."""

    @abstractmethod
    def breach(self, assignment: Ints) -> str:
        """How the plan breaks this limit, or "" if it does not."""

    @abstractmethod
    def lift(self, scenario: Scenario) -> Scenario:
        """`scenario` without this limit."""

    @abstractmethod
    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        """The tightest value of this limit that `lifted`, which has a plan, can take."""

    def causes(self) -> list[str]:
        """Reasons, evident without a solver, why this limit cannot be met."""
        return []

    def why_barred(self, cow: int, bull: int) -> str:
        """Why this limit keeps the bull off the cow, or "" if it does not."""
        return ""

    def name_bull(self, sire: int | np.integer) -> str:
        return with_type(called(self.scenario.sires[sire]), self.scenario.column_semen[sire])

    def name_cows(self, cows: Ints) -> str:
        return named_cows(self.scenario.cows[cow].id for cow in cows)
