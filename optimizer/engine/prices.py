"""Put a price on each row and each bull, and every cow chooses alone. Any prices give a lower bound.

This is Lagrangian duality, worked in NumPy: no bound here rests on a solver's word.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Region
from optimizer.engine.subproblem import Subproblem

BLOCK_PAIRS = 1 << 16  # stays in the processor's cache
FLOAT_ERROR = 1e-14


@dataclass(frozen=True, eq=False)
class Prices:
    sub: Subproblem
    multipliers: Floats  # of the rows: none negative, and those of the terms sum to 1
    tolls: Floats  # what a cow pays for each bull, on top of the per-pair criteria

    @classmethod
    def plain(cls, sub: Subproblem, multipliers: Floats | None = None) -> "Prices":
        """The prices at which no bull is scarce."""
        if multipliers is None:
            multipliers = (np.arange(len(sub.rows)) < sub.terms) / sub.terms
        return cls(sub, multipliers, multipliers @ sub.rows @ (sub.per_sire + sub.per_unit * sub.services))

    @cached_property
    def rates(self) -> Floats:
        return self.multipliers @ self.sub.rows

    def blocks(self) -> Iterator[tuple[slice, Floats]]:
        """The cost of each mating, some cows at a time; a barred one is infinite."""
        sub = self.sub
        size = max(1, BLOCK_PAIRS // sub.sires)
        for start in range(0, sub.cows, size):
            cows = slice(start, min(start + size, sub.cows))
            costs = np.tile(self.tolls, (cows.stop - start, 1))
            for k, table in sub.per_pair.items():
                costs += self.rates[k] * table[cows]
            if sub.region.allowed is not None:
                np.putmask(costs, ~sub.region.allowed[cows], np.inf)
            yield cows, costs

    def costs(self, cow: Ints, sire: Ints) -> Floats:
        costs = self.tolls[sire]
        for k, table in self.sub.per_pair.items():
            costs += self.rates[k] * table[cow, sire]
        return costs

    def count_costs(self, counts: Ints | Floats) -> Floats:
        """What each bull adds to the bound when he has so many cows; convex in the count."""
        sub = self.sub
        linear = (self.rates @ sub.per_sire - self.tolls) * counts
        return linear + self.rates @ sub.per_unit * sub.bought(counts, whole=False)

    @cached_property
    def best_counts(self) -> Ints:
        """The least lies at an end of a bull's range, or where his stock runs out."""
        region, stocked = self.sub.region, self.sub.stock / self.sub.services
        corners = np.stack([region.low, region.high, np.floor(stocked), np.ceil(stocked)])
        corners = corners.clip(region.low, region.high).astype(np.int64)
        best: Ints = corners[self.count_costs(corners).argmin(axis=0), np.arange(self.sub.sires)]
        return best

    def bound(self, cheapest: Floats) -> float:
        """No plan in the region scores below this, given each cow's cheapest mating."""
        parts = np.concatenate(
            [cheapest, self.count_costs(self.best_counts), -self.multipliers * self.sub.limits]
        )
        return float(parts.sum() - FLOAT_ERROR * np.abs(parts).sum())

    def count_range(self, slack: float) -> tuple[Ints, Ints]:
        """The counts that add no more than `slack` to the bound, by bisection outwards from the best."""
        region = self.sub.region
        limit = self.count_costs(self.best_counts) + slack
        ends = np.stack([region.low, region.high])
        inside = np.where(self.count_costs(ends) <= limit, ends, self.best_counts)
        outside = ends
        while (np.abs(outside - inside) > 1).any():
            middle = (inside + outside) // 2
            fits = self.count_costs(middle) <= limit
            inside, outside = np.where(fits, middle, inside), np.where(fits, outside, middle)
        return inside[0], inside[1]

    def narrowed(self, slack: float) -> Region | None:
        """A region that holds every plan scoring within `slack` of the bound."""
        sub = self.sub
        allowed = np.empty((sub.cows, sub.sires), dtype=bool)
        spread = 0.0
        for cows, costs in self.blocks():
            costs -= costs.min(axis=1, keepdims=True)
            np.less_equal(costs, slack, out=allowed[cows])
            if spread < 1:
                spread += costs.max(axis=1, where=allowed[cows], initial=0).sum()
        low, high = self.count_range(slack)
        region = sub.region.within(low, high, allowed)
        spread += (
            self.count_costs(np.stack([low, high])).max(axis=0) - self.count_costs(self.best_counts)
        ).sum()
        # Whole totals that differ by less than 1 are equal, so later goals need no row to hold this one.
        if region and sub.goal.only is not None and spread < 0.5 and not self.multipliers[1:].any():
            return replace(region, settled=region.settled | {sub.goal.only})
        return region
