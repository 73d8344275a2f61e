"""A bound that respects `max_sires` and `min_cows`, as in capacitated facility location.

Relax "each cow has one bull" with a price u_i, and the rows with multipliers m (Cornuéjols, Sridharan and
Thizy 1991). Each bull b then chooses alone how many of his cheapest cows to take, and his *worth* is

    v_b = min over his counts n of  m . F_b(n) + the sum of his n least (sum_k (m . a_k) c^k_ib - u_i).

No plan scores below  sum_i u_i - m . b + the least sum of worths that `max_sires` bulls can have.
A bull's products count at their least cost for one cow, and each cow brings the product that she is allowed.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.duals import FLOAT_ERROR, Relaxation
from optimizer.engine.problem import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class CowDuals:
    cows: Floats
    multipliers: Floats
    step_size: float = 1.0  # for the next subgradient step from here


@dataclass(frozen=True, eq=False)
class BullChoice:
    bound: float
    chosen: Mask
    worth: Floats
    unplaced: Floats  # 1 less the number of bulls that took each cow: the subgradient in u
    excess: Floats  # how far each row is over its limit: the subgradient in m


class FacilityData:
    """Costs count from those of a relaxed plan, so that no multiplier shifts every cow's price at once."""

    def __init__(self, relaxed: Relaxation) -> None:
        sub = self.sub = relaxed.sub
        region, cows = sub.region, np.arange(sub.cows)
        bulls = np.arange(len(region.tallies))[region.bulls]
        self.sizes = np.arange(region.high.max() + 1)
        self.linear = sub.linear[:, bulls]
        self.curves = [
            (weights, curve.at(region.tallies[bulls, None], self.sizes)) for weights, curve in sub.curves
        ]
        fits = region.admits(bulls[:, None], self.sizes) & (self.sizes > 0)
        self.unfit = np.where(fits, 0.0, np.inf)
        self.column_of: Ints | None = None  # (bulls, cows), where there are products
        self.per_product = np.zeros((len(sub.limits), sub.width))
        tables = [table.T for table in sub.pair_costs]
        barred = np.zeros((sub.width, sub.cows), dtype=bool) if sub.allowed is None else ~sub.allowed.T
        if region.problem.products:
            column_of = np.full((len(bulls), sub.cows), -1)
            column, cow = np.nonzero(~barred)
            column_of[region.owner[column] - sub.width, cow] = column
            self.column_of, barred = column_of.clip(min=0), column_of < 0
            by_product, tables = tables, [table[self.column_of, cows] for table in tables]
            self.per_product += sub.linear[:, : sub.width]
            for weights, curve in sub.curves:
                per_cow = curve.at(region.columns[:, None], self.sizes[1:]) / self.sizes[1:]
                self.per_product += weights[:, None] * per_cow.min(axis=1)
            stand_in = self.column_of[region.owner[column] - sub.width, cow]
            if (other := stand_in != column).any():  # A cow with several of his products pays the least.
                column, cow, stand_in = column[other], cow[other], stand_in[other]
                np.minimum.at(self.per_product.T, stand_in, self.per_product.T[column])
                for table, own in zip(tables, by_product, strict=True):
                    np.minimum.at(table, (region.owner[column] - sub.width, cow), own[column, cow])
        self.barred = np.where(barred, np.float32(np.inf), np.float32(0)).copy("C")

        self._present = [table[cows, relaxed.assignment] for table in sub.pair_costs]
        self.tables = [np.subtract(t, now, order="C") for t, now in zip(tables, self._present, strict=True)]
        counts = region.tallied(np.bincount(relaxed.assignment, minlength=sub.width))
        used = np.flatnonzero(counts)
        activity = sub.activity(used, counts[used])
        per_cow = np.zeros((len(sub.limits), len(counts)))
        per_cow[:, used] = activity / counts[used]
        if region.problem.products:
            per_cow = per_cow[:, : sub.width] + per_cow[:, region.owner]
        # (rows, components): what the average cow of each adds to each row.
        shares = counts[: sub.width, None] * np.eye(len(region.components.cows))[region.component]
        self._per_cow = per_cow @ shares / region.components.cows
        usual = self._per_cow[:, region.component]
        if region.problem.products:
            self.per_product -= usual
        else:
            self.linear = self.linear - usual
        pair_totals = [now.sum(dtype=np.float64) for now in self._present]
        self.excess = sub.pair_weights @ pair_totals + activity.sum(axis=1) - sub.limits
        # How much the matings in use differ on each row, which scales its steps.
        spread = (per_cow - usual)[:, used[used < sub.width]].std(axis=1)
        possible = ~barred & (counts[bulls, None] > 0)
        spread += sub.pair_weights @ [table[possible].std() for table in self.tables]
        self.row_spread: Floats = np.maximum(spread, 1e-3 * sub.spans)

    def first_duals(self, relaxed: Relaxation) -> CowDuals:
        """Each cow priced at her cheapest mating in a relaxation of the same goal."""
        duals, component = relaxed.duals, self.sub.region.components.of_cow
        cheapest = relaxed.cheapest[component] if duals.pooled else relaxed.cheapest
        prices = cheapest - (duals.multipliers @ self._per_cow)[component]
        for rate, now in zip(duals.pair_rates, self._present, strict=True):
            prices = prices - rate * now.astype(np.float64)
        return CowDuals(prices, duals.multipliers)


class FacilityBound:
    """Over some of the bulls. Single precision is twice as quick, but its bounds are only a guide."""

    def __init__(self, data: FacilityData, alive: Ints, used: Mask, precision: type[np.floating]) -> None:
        self._data, self._must, self._precision = data, used[alive], precision
        self.places = data.sub.region.places(used)
        self._tables = [table[alive].astype(precision, copy=False) for table in data.tables]
        self._barred = data.barred[alive]
        self._column_of = None if data.column_of is None else data.column_of[alive]
        self._linear, self._unfit = data.linear[:, alive], data.unfit[alive]
        self._curves = [(weights, values[alive]) for weights, values in data.curves]

    def at(self, duals: CowDuals) -> BullChoice:
        data, multipliers, most = self._data, duals.multipliers, len(self._data.sizes) - 1
        rates = (multipliers @ data.sub.pair_weights).tolist()
        costs: NDArray[np.floating] = self._barred - duals.cows.astype(self._precision)
        for rate, table in zip(rates, self._tables, strict=True):
            costs += rate * table
        if self._column_of is not None:
            costs += (multipliers @ data.per_product).astype(self._precision)[self._column_of]
        ranked = np.sort(costs, axis=1)[:, :most]  # Partitioning first is far slower where many costs tie.
        by_size = self._unfit + (multipliers @ self._linear)[:, None] * data.sizes
        for weights, values in self._curves:
            if rate := multipliers @ weights:
                by_size += rate * values
        by_size[:, 1:] += ranked.cumsum(axis=1, dtype=np.float64)
        sizes = by_size.argmin(axis=1)
        worth = by_size[np.arange(len(sizes)), sizes]

        chosen = self._must.copy()
        best = np.argsort(np.where(chosen, np.inf, worth), kind="stable")[: self.places]
        chosen[best[worth[best] < 0]] = True
        parts = np.concatenate([duals.cows, worth[chosen], multipliers * data.excess])
        bound = float(parts.sum() - 100 * FLOAT_ERROR * np.abs(parts[np.isfinite(parts)]).sum())

        sizes = sizes[chosen]
        taken = _cheapest(costs[chosen], ranked[chosen, sizes - 1], sizes)
        excess = data.excess + self._linear[:, chosen] @ sizes
        excess += data.sub.pair_weights @ [np.vdot(table[chosen], taken) for table in self._tables]
        for weights, values in self._curves:
            excess += weights * values[chosen, sizes].sum()
        if self._column_of is not None:
            excess += data.per_product @ np.bincount(
                self._column_of[chosen].ravel(), taken.ravel(), data.sub.width
            )
        return BullChoice(bound, chosen, worth, 1.0 - taken.sum(axis=0), excess)


def _cheapest(costs: NDArray[np.floating], last: NDArray[np.floating], sizes: Ints) -> Floats:
    """How much of each cow each bull takes; cows that tie for his last places share them."""
    taken: Floats = (costs <= last[:, None]).astype(costs.dtype)
    if (surplus := taken.sum(axis=1) - sizes).any():
        tied = costs == last[:, None]
        taken -= tied * (surplus / tied.sum(axis=1).clip(min=1)).astype(costs.dtype)[:, None]
    return taken
