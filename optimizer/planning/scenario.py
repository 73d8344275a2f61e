"""One herd, its bulls and its rules, and the engine's problem that follows from them."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declared.settings import settings_of
from herds.breeding.data import KINSHIP_SCALE, Basis
from herds.files.records import CowRecord, SireRecord
from optimizer.engine import units_needed
from optimizer.engine.problem import Budget, Floats, Ints, Mask, MeanLimit, Objective, Problem
from optimizer.planning.limits.base import NO_LIMIT, ROUNDING
from optimizer.planning.limits.pairs import PairRule
from optimizer.planning.options import Options, Rules


@dataclass(frozen=True, eq=False)
class Scenario:
    """`dataclasses.replace` with other limits or options gives the same animals under those."""

    cows: tuple[CowRecord, ...]
    sires: tuple[SireRecord, ...]
    objectives: tuple[Objective, ...]
    rules: Rules
    options: Options
    cow_net_merit: Floats
    estimated: Mask
    inbreeding: Floats  # (cows, sires), percent
    recessive_risk: NDArray[np.float32] | None  # (cows, sires), percent; None where no pair has any
    columns: Mapping[str, Floats]  # net_merit, price and every sire trait that is weighed or limited
    in_tank: Ints
    max_units: Ints  # that can be bought, on top of the tank
    locks: Mapping[int, int]
    warnings: tuple[str, ...]
    inbreeding_basis: Basis = "pedigree"
    inbreeding_is_floor: bool = False
    before_estimate: NDArray[np.int32] | None = None  # (cows, sires), in units of 1 / KINSHIP_SCALE
    cow_breeds: tuple[str, ...] = ()  # as in BreedingData
    sire_breeds: tuple[str, ...] = ()
    assumed_prices: frozenset[str] = frozenset()

    def known_inbreeding(self, pairs: Any = slice(None)) -> Floats:
        """`inbreeding[pairs]` without the estimate of what the pedigree hides."""
        known = (
            self.inbreeding[pairs]
            if self.before_estimate is None
            else self.before_estimate[pairs] / (KINSHIP_SCALE / 100)
        )
        return np.asarray(known)

    @cached_property
    def cow_index(self) -> dict[str, int]:
        return {cow.id: index for index, cow in enumerate(self.cows)}

    @cached_property
    def sire_index(self) -> dict[str, int]:
        return {sire.id: index for index, sire in enumerate(self.sires)}

    @cached_property
    def heifers(self) -> Mask:
        return np.array([cow.lactation == 0 for cow in self.cows])

    @cached_property
    def calving_ease(self) -> Floats:
        return np.array([sire.calving_ease for sire in self.sires], dtype=np.float64)

    @property
    def is_priced(self) -> bool:
        return self.sires[0].price is not None

    def cap_among(self, cows: int) -> int:
        return max(1, math.floor(self.options.max_share * cows + ROUNDING))

    @property
    def share_cap(self) -> int:
        """For a bull who may go on any cow."""
        return self.cap_among(len(self.cows))

    @cached_property
    def cows_open_to(self) -> dict[str, int]:
        """By the breed of bull, where breeds are kept apart."""
        needs = Counter(self.cow_breeds)
        return {breed: needs[breed] + needs[""] for breed in sorted({*needs, *self.sire_breeds} - {""})}

    @cached_property
    def share_caps(self) -> Ints:
        """Each bull's share is of the cows of his breed."""
        if not self.sire_breeds:
            return np.full(len(self.sires), self.share_cap)
        return np.array([self.cap_among(self.cows_open_to[breed]) for breed in self.sire_breeds])

    @cached_property
    def straws_for(self) -> Ints:
        """The straws that one bull needs, indexed by his number of cows."""
        return np.array([units_needed(cows, self.options.services) for cows in range(len(self.cows) + 1)])

    @cached_property
    def supply_cap(self) -> Ints:
        """The cows that each bull's straws can serve."""
        return self._last_count_within(self.max_units + self.in_tank)

    @cached_property
    def tank_cows(self) -> Ints:
        """The cows that use up each bull's straws, short of an odd one that cannot be topped up."""
        using_all = self._last_count_within(self.in_tank - 1) + 1
        return np.minimum(using_all, np.where(self.supply_cap < len(self.cows), self.supply_cap, NO_LIMIT))

    def _last_count_within(self, straws: Ints) -> Ints:
        return np.searchsorted(self.straws_for, straws, side="right").astype(np.int64) - 1

    def cows_per_sire(self, assignment: Ints) -> Ints:
        return np.bincount(assignment, minlength=len(self.sires))

    def units_to_order(self, counts: Ints) -> Ints:
        needed: Ints = self.straws_for[counts]
        return (needed - self.in_tank).clip(min=0)

    def order_cost(self, assignment: Ints) -> float:
        return float(self.units_to_order(self.cows_per_sire(assignment)) @ self.columns["price"])

    @cached_property
    def bars(self) -> dict[str, Mask]:
        """The (cows, sires) pairs that each rule on single matings forbids."""
        bars = {
            setting.effect.key: setting.effect.barred(self, getattr(self.rules, setting.name))
            for setting in settings_of(self.rules)
            if isinstance(setting.effect, PairRule)
        }
        if self.cow_breeds:
            needs = np.array(self.cow_breeds)[:, None]
            bars["breed"] = (needs != np.array(self.sire_breeds)) & (needs != "")
        return {name: barred for name, barred in bars.items() if barred is not None and barred.any()}

    @cached_property
    def permitted(self) -> Mask:
        """The pairs that no rule bars, locks aside."""
        permitted = np.ones(self.inbreeding.shape, dtype=np.bool_)
        for barred in self.bars.values():
            permitted &= ~barred
        return permitted

    @cached_property
    def problem(self) -> Problem:
        rules = self.rules
        limits = [
            MeanLimit(self.columns[column], low=low) for column, low in sorted(rules.min_average.items())
        ]
        limits += [
            MeanLimit(self.columns[column], high=top) for column, top in sorted(rules.max_average.items())
        ]
        budget = None
        if rules.budget is not None:
            budget = Budget(self.columns["price"], self.in_tank, self.options.services, rules.budget)
        return Problem(
            cows=tuple(self.cow_index),
            sires=tuple(self.sire_index),
            objectives=self.objectives,
            most=np.minimum(self.share_caps, self.supply_cap),
            least=self.tank_cows if rules.use_tank and self.in_tank.any() else None,
            allowed=self._allowed(),
            mean_limits=tuple(limits),
            budget=budget,
            max_sires=rules.max_sires,
            min_cows=rules.min_cows or 1,
        )

    def _allowed(self) -> Mask | None:
        if not self.locks:
            return self.permitted if self.bars else None
        allowed = self.permitted.copy()
        cows, sires = list(self.locks), list(self.locks.values())
        allowed[cows] = False
        allowed[cows, sires] = self.permitted[cows, sires]
        return allowed
