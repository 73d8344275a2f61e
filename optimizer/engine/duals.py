"""The Lagrangian bound with a price on each row and each tally, under which every cow chooses alone.

With multipliers m_r >= 0 for the rows (those of the terms summing to 1) and any prices p_t, no plan scores
below

    L = sum_i min_j (sum_k (m . a_k) c^k_ij + p_j)  +  sum_t min_n (m . F_t(n) - p_t n)  -  m . b

where p_j includes the price of the column's bull (Geoffrion 1974). A choice's *reduced cost* is what it costs
above its minimum. A plan scores at least L plus its reduced costs, which rules out the dear choices.
L is summed here in NumPy, so no bound rests on the word of the solver that suggested the prices.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optimizer.engine.criteria import BLOCK
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Region
from optimizer.engine.subproblem import Subproblem

FLOAT_ERROR = 1e-14


@dataclass(frozen=True, eq=False)
class Duals:
    sub: Subproblem
    multipliers: Floats
    prices: Floats
    pooled: bool = False  # the cows are taken as alike, with no mating barred

    @cached_property
    def pair_rates(self) -> Floats:
        return self.multipliers @ self.sub.pair_weights

    @cached_property
    def column_prices(self) -> Floats:
        region, own = self.sub.region, self.prices[: self.sub.width]
        return own + self.prices[region.owner] if region.problem.products else own

    def mating_costs(self, cows: slice | Ints, columns: Ints | None = None) -> Floats:
        """(cows, columns); a barred mating is infinite."""
        sub, picked = self.sub, slice(None) if columns is None else columns
        costs = None
        for rate, table in zip(self.pair_rates, sub.pair_costs, strict=True):
            part = table[cows][:, picked].astype(np.float64)
            if rate != 1:
                part *= rate
            costs = part if costs is None else costs + part
        if costs is None:
            costs = np.zeros((len(np.arange(sub.cows)[cows]), len(self.column_prices[picked])))
        costs += self.column_prices[picked]
        if sub.allowed is not None:
            np.putmask(costs, ~sub.allowed[cows][:, picked], np.inf)
        return costs

    def blocks(self) -> Iterator[tuple[slice, Floats]]:
        """The costs of all the matings, some cows at a time."""
        size = max(1, BLOCK // self.sub.width)
        for start in range(0, self.sub.cows, size):
            cows = slice(start, start + size)
            yield cows, self.mating_costs(cows)

    def cost_of(self, cow: Ints, column: Ints) -> Floats:
        costs = self.column_prices[column]
        for rate, table in zip(self.pair_rates, self.sub.pair_costs, strict=True):
            costs += rate * table[cow, column].astype(np.float64)
        return costs

    def count_costs(self, tallies: Ints, counts: Ints) -> Floats:
        return self.sub.priced(self.multipliers, tallies, counts) - self.prices[tallies] * counts

    @cached_property
    def _best_if_used(self) -> tuple[Ints, Floats]:
        corners, costs = self.sub.priced_corners(self.multipliers)
        costs -= self.prices[:, None] * corners
        best = np.arange(len(costs)), costs.argmin(axis=1)
        return corners[best], costs[best]

    @property
    def best_counts_if_used(self) -> Ints:
        return self._best_if_used[0]

    @cached_property
    def least_count_costs(self) -> Floats:
        costs = self._best_if_used[1]
        return np.where(self.sub.region.low > 0, costs, costs.clip(max=0))

    def bound(self, cheapest: Floats) -> float:
        """L, given each cow's cheapest mating."""
        sub = self.sub
        cows = cheapest * (sub.herd / len(cheapest))
        parts = np.concatenate([cows, self.least_count_costs, -self.multipliers * sub.limits])
        return float(parts.sum() - FLOAT_ERROR * np.abs(parts).sum())


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The best duals found for a subproblem, and the plan nearest to its fractional optimum."""

    duals: Duals
    bound: float
    assignment: Ints  # as positions among the region's columns; it may break limits
    cheapest: Floats  # each cow's cheapest mating

    @property
    def sub(self) -> Subproblem:
        return self.duals.sub

    @cached_property
    def misplaced(self) -> int:
        """How many cows would have to move to keep `max_sires` and `min_cows`."""
        region = self.sub.region
        counts = np.sort(np.bincount(region.owner[self.assignment]))[::-1]
        kept = counts[: region.problem.max_sires]
        short = np.minimum(kept, region.problem.min_cows - kept).clip(min=0)
        return int(counts[len(kept) :].sum() + short.sum()) if region.has_choice else 0

    @cached_property
    def entry_costs(self) -> Floats:
        """For each tally, a reduced cost that any plan which uses it must bear."""
        duals, sub = self.duals, self.sub
        if duals.pooled:
            matings = duals.column_prices - self.cheapest[0]
        else:
            matings = np.full(sub.width, np.inf)
            for cows, costs in duals.blocks():
                costs -= self.cheapest[cows, None]
                np.minimum(matings, costs.min(axis=0), out=matings)
        entry: Floats = duals._best_if_used[1] - duals.least_count_costs
        entry[: sub.width] += matings * sub.region.fewest[: sub.width]
        return entry

    def narrowed(self, slack: float) -> Region | None:
        """A region that holds every plan scoring within `slack` of the bound (reduced-cost fixing)."""
        duals, sub, region = self.duals, self.sub, self.sub.region
        live = np.flatnonzero(self.entry_costs <= slack)
        columns, counts = live[live < sub.width], np.arange(region.high.max() + 1)
        reduced = duals.count_costs(live[:, None], counts) - duals.least_count_costs[live, None]
        if duals.pooled:
            reduced[: len(columns)] += (duals.column_prices[columns, None] - self.cheapest[0]) * counts
        kept = region.admits(live[:, None], counts) & (reduced <= slack)
        some = kept.any(axis=1)
        live, reduced, kept = live[some], reduced[some], kept[some]
        low, high = np.zeros((2, len(region.tallies)), dtype=np.int64)
        low[live], high[live] = kept.argmax(axis=1), counts[-1] - kept[:, ::-1].argmax(axis=1)
        spread = reduced.max(
            axis=1, where=(counts >= low[live, None]) & (counts <= high[live, None]), initial=0
        )
        total_spread, smaller = spread.sum(), region.within(low, high)
        if smaller and not duals.pooled:
            costs = duals.mating_costs(slice(None), region.columns.searchsorted(smaller.columns))
            costs -= self.cheapest[:, None]
            allowed = costs <= slack
            total_spread += np.sum(costs, where=allowed)
            smaller = smaller.within(smaller.low, smaller.high, allowed)
        # Whole totals that differ by less than 1 are equal, so later goals need no row to hold this one.
        if smaller and sub.goal.only is not None and total_spread < 0.5 and not duals.multipliers[1:].any():
            return replace(smaller, settled=smaller.settled | {sub.goal.only})
        return smaller
