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

from optimizer.engine.criteria import BLOCK, Bill
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Hint, Region
from optimizer.engine.subproblem import Subproblem

FLOAT_ERROR = 1e-14
MANY_MATINGS = 2_000_000


@dataclass(frozen=True, eq=False)
class Duals:
    sub: Subproblem
    multipliers: Floats
    prices: Floats
    pooled: bool = False  # the cows of a component are taken as alike, with no mating barred

    @cached_property
    def pair_rates(self) -> Floats:
        return self.multipliers @ self.sub.pair_weights

    @property
    def prices_whole_units(self) -> bool:
        """Whether both the pairing and a bill, with its rounding up to whole units, have a price."""
        bills = (self.multipliers @ weights for weights, curve in self.sub.curves if isinstance(curve, Bill))
        return bool(self.pair_rates.any()) and any(bills)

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

    def blocks(self, columns: Ints | None = None) -> Iterator[tuple[slice, Floats]]:
        """The costs of the matings, some cows at a time."""
        columns = None if columns is None or len(columns) == self.sub.width else columns
        size = max(1, BLOCK // (self.sub.width if columns is None else len(columns)))
        for start in range(0, self.sub.cows, size):
            cows = slice(start, start + size)
            yield cows, self.mating_costs(cows, columns)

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
        """L, given the cheapest mating of each cow, or of each component if the cows are pooled."""
        sub = self.sub
        cows = cheapest * (sub.region.components.cows if self.pooled else sub.herd / sub.cows)
        parts = np.concatenate([cows, self.least_count_costs, -self.multipliers * sub.limits])
        return float(parts.sum() - FLOAT_ERROR * np.abs(parts).sum())


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The best duals found for a subproblem, and the plan nearest to its fractional optimum."""

    duals: Duals
    bound: float
    assignment: Ints  # as positions among the region's columns; it may break limits
    cheapest: Floats  # as `Duals.bound` takes it

    @property
    def sub(self) -> Subproblem:
        return self.duals.sub

    @cached_property
    def misplaced(self) -> int:
        """How many cows would have to move to keep `max_sires` and `min_cows`."""
        region = self.sub.region
        counts = region.tallied(np.bincount(self.assignment, minlength=self.sub.width))[region.bulls]
        short = np.minimum(counts, region.min_cows - counts).clip(min=0)
        kept = np.argsort(-counts, kind="stable")[: region.problem.max_sires]
        return int(counts.sum() - counts[kept].sum() + short[kept].sum()) if region.has_choice else 0

    @cached_property
    def entry_costs(self) -> Floats:
        """For each tally, a reduced cost that any plan which uses it must bear."""
        duals, sub = self.duals, self.sub
        if duals.pooled:
            matings = duals.column_prices - self.cheapest[sub.region.component]
        else:
            matings = np.full(sub.width, np.inf)
            for cows, costs in duals.blocks():
                costs -= self.cheapest[cows, None]
                np.minimum(matings, costs.min(axis=0), out=matings)
        entry: Floats = duals._best_if_used[1] - duals.least_count_costs
        entry[: sub.width] += matings * sub.region.fewest[: sub.width]
        return entry

    def narrowed(self, slack: float, *, unless_large: bool = False) -> Region | None:
        """A region that holds every plan scoring within `slack` of the bound (reduced-cost fixing)."""
        duals, sub = self.duals, self.sub
        region: Region | None = sub.region
        spread = np.inf
        if duals.pooled or not unless_large or sub.cows * sub.width < MANY_MATINGS:
            low, high, spread = self._count_ranges(slack)
            region = sub.region.within(low, high)
            if region and not duals.pooled:
                allowed = np.empty((sub.cows, len(region.columns)), dtype=bool)
                for cows, costs in duals.blocks(sub.region.columns.searchsorted(region.columns)):
                    costs -= self.cheapest[cows, None]
                    np.less_equal(costs, slack, out=allowed[cows])
                    spread += costs[allowed[cows]].sum() if spread < 1 else 0
                region = region.within(region.low, region.high, allowed)
        if region is None:
            return None
        rates = duals.multipliers[: len(sub.weights)] @ sub.weights
        region = replace(region, hint=None if duals.pooled else Hint(rates, sub.region.tallies, duals.prices))
        # Whole totals that differ by less than 1 are equal, so later goals need no row to hold this one.
        if (
            sub.goal.only is not None
            and spread < 0.5
            and not duals.multipliers[1:].any()
            and not sub.discounted
        ):
            return replace(region, settled=region.settled | {sub.goal.only})
        return region

    def _count_ranges(self, slack: float) -> tuple[Ints, Ints, float]:
        """Each tally's counts within the slack, and the most reduced cost that those ranges hold in all."""
        duals, sub, region = self.duals, self.sub, self.sub.region
        floors = np.zeros(len(region.tallies))
        if duals.pooled:
            floors[: sub.width] = duals.column_prices - self.cheapest[region.component]
        low, high = np.zeros((2, len(region.tallies)), dtype=np.int64)
        live, counts, spread = (
            np.flatnonzero(self.entry_costs <= slack),
            np.arange(region.high.max() + 1),
            0.0,
        )
        if not sub.curves:  # Each tally's reduced cost is then a straight line.
            slope = (duals.multipliers @ sub.linear - duals.prices + floors)[live]
            room = (region.high - region.low)[live]
            reach = np.minimum(room, slack / np.maximum(np.abs(slope), 1e-300) + 1e-9).astype(np.int64)
            low[live] = np.where(slope < 0, region.high[live] - reach, region.low[live])
            high[live] = low[live] + reach
            return low, high, float(np.abs(slope) @ reach)
        for some in np.array_split(live, 1 + len(live) * len(counts) // BLOCK):
            reduced = duals.count_costs(some[:, None], counts) + floors[some, None] * counts
            reduced -= duals.least_count_costs[some, None]
            kept = region.admits(some[:, None], counts) & (reduced <= slack)
            low[some] = kept.argmax(axis=1)
            high[some] = (counts[-1] - kept[:, ::-1].argmax(axis=1)) * kept.any(axis=1)
            if spread < 1:
                inside = (counts >= low[some, None]) & (counts <= high[some, None])
                spread += reduced.max(axis=1, where=inside, initial=0).sum()
        return low, high, spread
