"""A rule that bars single matings by a figure. Declaring one gives its bars, reasons and diagnosis."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from declared.settings import Setting
from optimizer.engine.problem import Ints, Mask
from optimizer.planning.limits.base import ROUNDING, Limit, Remedy, Search, with_rules
from wording import Listing, Sentence, Severity, figure, joined

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

STRANDED = Sentence("limit.stranded", Severity.ERROR, "Every bull is ruled out for {cows} by {rule}.")
LOCK_BREAKS = Sentence("limit.lock_breaks", Severity.ERROR, "A locked mating breaks {rule}: {matings}.")
MATING = Sentence("limit.mating", Severity.PHRASE, "cow {cow} to {bull}")
DROP = Sentence("limit.drop", Severity.NOTE, "Drop {rule}.")
NEEDED_FOR = Sentence("limit.needed_for", Severity.NOTE, "That is needed for {cows}.")


@dataclass(frozen=True, kw_only=True)
class PairRule:
    """Bars a mating whose figure is above the setting's value, or not known.

    Its sentences may use {value}, and `why` also {figure}.
    """

    key: str  # in Scenario.bars
    # For each pair, or each bull, or as a column for each cow. None where the rule has nothing to go by.
    figures: Callable[[Scenario], NDArray[Any] | None]
    name: Sentence  # a noun phrase
    why: Sentence  # as a cow's page gives it
    advice: Sentence
    why_unknown: Sentence | None = None
    cows: Callable[[Scenario], Mask] | None = None  # those it protects, if not all
    at_the_value: bool = False  # bars the value itself too
    in_hundredths: bool = True  # else a remedy names one of the figures
    rank: float = 25

    def barred(self, scenario: Scenario, value: float | None) -> Mask | None:
        if value is None or (figures := self.figures(scenario)) is None:
            return None
        allowed = figures < value * (1 - 1e-6) if self.at_the_value else figures <= value + ROUNDING
        barred = np.broadcast_to(~allowed, scenario.inbreeding.shape)
        return barred & self.cows(scenario)[:, None] if self.cows else barred

    def in_force(self, scenario: Scenario, setting: Setting) -> Sequence[Limit]:
        return [PairLimit(scenario, self, setting)] if self.key in scenario.bars else []


class PairLimit(Limit):
    def __init__(self, scenario: Scenario, rule: PairRule, setting: Setting) -> None:
        super().__init__(scenario)
        self.rule, self.rank, self._setting = rule, rule.rank, setting
        self.value = float(getattr(self.rules, setting.name))
        self._barred = scenario.bars[rule.key]

    @property
    def name(self) -> str:
        return self.rule.name(value=figure(self.value))

    def _figures(self) -> NDArray[Any]:
        return np.asarray(self.rule.figures(self.scenario))

    def why_barred(self, cow: int, bull: int) -> str:
        if not self._barred[cow, bull]:
            return ""
        own = float(np.broadcast_to(self._figures(), self._barred.shape)[cow, bull])
        why = self.rule.why_unknown if math.isnan(own) and self.rule.why_unknown else self.rule.why
        return why(value=figure(self.value), figure=figure(own, 2))

    def at(self, scenario: Scenario, value: float | None) -> Scenario:
        return with_rules(scenario, **{self._setting.name: value})

    def lift(self, scenario: Scenario) -> Scenario:
        return self.at(scenario, None)

    def breach(self, assignment: Ints) -> str:
        cows = np.flatnonzero(self._barred[np.arange(len(assignment)), assignment])
        return self.name_cows(cows) if len(cows) else ""

    def causes(self) -> list[str]:
        causes: list[str] = []
        if len(
            stranded := np.flatnonzero(
                self._barred.any(axis=1) & (self._barred | ~self.scenario.own_type).all(axis=1)
            )
        ):
            causes.append(STRANDED(cows=self.name_cows(stranded), rule=self.name))
        if clashes := [
            MATING(cow=self.scenario.cows[cow].id, bull=self.name_bull(bull))
            for cow, bull in self.scenario.locks.items()
            if self._barred[cow, bull]
        ]:
            causes.append(LOCK_BREAKS(rule=self.name, matings=Listing(clashes)))
        return causes

    def _looser_values(self) -> list[float]:
        figures = self._figures()
        if not self.rule.in_hundredths:
            return [float(value) for value in np.unique(figures[figures > self.value])]
        last = min(float(np.nanmax(figures, initial=0)) + 0.02, getattr(self._setting.kind, "high", math.inf))
        return [
            step / 100 for step in range(math.floor(self.value * 100 + 1e-6) + 1, math.floor(last * 100) + 1)
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        value = search.first_that_works(self._looser_values(), lambda value: self.at(lifted, value))
        remedied = self.at(lifted, value)
        advice = DROP(rule=self.name) if value is None else self.rule.advice(value=figure(value))
        cows = search.fewest_on(remedied, self._barred)
        return Remedy(remedied, joined([advice, NEEDED_FOR(cows=self.name_cows(cows))]))
