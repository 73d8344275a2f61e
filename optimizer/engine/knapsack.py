"""A bound that sees what whole packs waste, which the linear relaxation averages away.

A plan scores at least L + sum r_ij x_ij + sum r_j(n_j), in the reduced costs r of `duals`. Relax "each cow
has one column" with a price u_i, as for the generalised assignment problem (Fisher, Jaikumar and Van
Wassenhove 1986). With n cows, column j then costs

    v_j(n) = r_j(n) + the sum of its n least (r_ij - u_i),

and no plan scores below  L + sum_i u_i + min sum_j v_j(n_j),  over counts that add up to the cows. That
minimum is a multiple-choice knapsack problem, solved by dynamic programming, and its counts make a good plan.
The volume algorithm (Barahona and Anbil 2000) finds the prices. Each component of the herd is on its own.
"""

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.duals import Relaxation
from optimizer.engine.measures import FINEST_STEPS
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.transportation import transport

ROUNDS, PATIENCE = 60, 8  # of one ascent, and without a better bound before the step shrinks
MEMORY, SHRINK, GROWTH = 0.95, 0.66, 1.1
SPARE_COLUMNS = 15  # that an ascent sees, besides those in use
# Costs here are in spans of the score.
REACH, FLOAT_ERROR = 0.3, 1e-9


class Knapsacks:
    def __init__(self, relaxed: Relaxation) -> None:
        self._relaxed = relaxed
        parts = range(len(relaxed.sub.region.components.cows))
        self._components = [_Component(relaxed, part) for part in parts]

    def bound(self) -> float:
        """At the present prices."""
        least = sum(component.least_cost() for component in self._components)
        return float(self._relaxed.bound + max(0.0, least - FLOAT_ERROR) * self._relaxed.sub.spans[0])

    def plan(self, clock: Clock) -> Ints:
        """With the counts of the last `bound`. It may break limits."""
        plan = self._relaxed.assignment.copy()
        for component in self._components:
            if (columns := component.paired(clock)) is not None:
                plan[component.cows] = columns
        return plan

    def ascend(self, clock: Clock) -> None:
        """Improve the prices, aiming at the cost of the best `plan` so far."""
        for component in self._components:
            component.ascend(clock)

    @property
    def cow_prices(self) -> Floats:
        """u, in the terms of `Relaxation.cheapest`."""
        prices = self._relaxed.cheapest.copy()
        for component in self._components:
            prices[component.cows] += component.prices * self._relaxed.sub.spans[0]
        return prices


class _Component:
    def __init__(self, relaxed: Relaxation, part: int) -> None:
        duals, region, span = relaxed.duals, relaxed.sub.region, relaxed.sub.spans[0]
        self.cows = np.flatnonzero(region.components.of_cow == part)
        self._columns = columns = np.flatnonzero(region.component == part)
        self._matings = (duals.mating_costs(self.cows, columns).T - relaxed.cheapest[self.cows]).copy() / span
        counts, tallies = np.arange(min(len(self.cows), region.high[columns].max()) + 1), columns[:, None]
        self._count_costs = (duals.count_costs(tallies, counts) - duals.least_count_costs[tallies]) / span
        self._count_costs[~region.admits(tallies, counts)] = np.inf
        # Halfway to her second choice, so that a column pays for losing a cow as well as for gaining one.
        second = np.sort(self._matings, axis=0)[min(1, len(columns) - 1)]
        self.prices: Floats = np.minimum(second / 2, np.median(second).clip(max=1))
        self._aim, self._step, self._direction = np.inf, 0.3, np.zeros(0)
        self._counts: Ints | None = None
        self._core = np.zeros(len(columns), dtype=bool)

    def least_cost(self) -> float:
        """A bound on the reduced cost of these cows."""
        values = _by_count(self._count_costs, np.sort(self._matings - self.prices, axis=1))
        if not np.isfinite(values.min(axis=1)).all():
            return np.inf
        least, self._counts = cheapest_counts(values, len(self.cows), REACH)
        entry = values[:, 1:].min(axis=1) - values[:, 0]
        self._core[np.argsort(entry, kind="stable")[: np.count_nonzero(entry < 0) + SPARE_COLUMNS]] = True
        return max(0.0, float(least + self.prices.sum()))

    def paired(self, clock: Clock) -> Ints | None:
        if (counts := self._counts) is None:
            return None
        self._core |= counts > 0
        allowed = np.isfinite(self._matings.T)
        table = np.rint(np.where(allowed, self._matings.T, 0) * FINEST_STEPS).astype(np.float32)
        if (pairing := transport(table, allowed, counts, clock)).stuck is not None:
            return None
        cost = self._matings[pairing.assignment, np.arange(len(self.cows))].sum()
        self._aim = min(self._aim, cost + self._count_costs[np.arange(len(counts)), counts].sum())
        return self._columns[pairing.assignment]

    def ascend(self, clock: Clock) -> None:
        """In single precision and over the likeliest columns, since `least_cost` checks the prices."""
        matings, counts = (
            table[self._core].astype(np.float32) for table in (self._matings, self._count_costs)
        )

        def at(prices: Floats) -> tuple[float, Floats]:
            costs = matings - prices.astype(np.float32)
            ranked = np.sort(costs, axis=1)
            values = _by_count(counts, ranked)
            sizes, each = values.argmin(axis=1), np.arange(len(values))
            taken = (costs <= np.where(sizes > 0, ranked[each, sizes - 1], -np.inf)[:, None]).sum(axis=0)
            return float(prices.sum() + values[each, sizes].sum(dtype=np.float64)), 1.0 - taken

        (best, slope), idle = at(self.prices), 0
        direction = self._direction if len(self._direction) else slope
        aim = self._aim if self._aim < np.inf else max(best, 0) + 0.5
        for _ in range(ROUNDS):
            clock.tick()
            if best >= aim - FLOAT_ERROR or not direction.any():
                break
            step = self._step * (aim - best) / max(float(direction @ direction), 1e-3)
            prices = self.prices + step * direction
            bound, slope = at(prices)
            direction, idle = MEMORY * direction + (1 - MEMORY) * slope, idle + 1
            if bound > best:
                best, self.prices, idle = bound, prices, 0
                self._step = min(2.0, self._step * GROWTH) if slope @ direction > 0 else self._step
            elif idle >= PATIENCE:
                self._step, idle = self._step * SHRINK, 0
        self._direction = direction


def _by_count(counts: Floats, ranked: Floats) -> Floats:
    """v, as (columns, counts from 0)."""
    values = counts.copy()
    values[:, 1:] += ranked[:, : counts.shape[1] - 1].cumsum(axis=1)
    return values


def cheapest_counts(values: Floats, total: int, reach: float) -> tuple[float, Ints | None]:
    """The least sum of one value from each row whose places add up to `total`, and those places.

    It looks only so far above the sum of the rows' minima. If there is nothing that near, that is the bound.
    """
    floors = values.min(axis=1)
    costs, first, trail = np.zeros(1), 0, []  # costs[k] is the least for `first` + k cows so far
    values = values - floors[:, None]
    in_reach = values <= reach
    lows, highs = in_reach.argmax(axis=1), values.shape[1] - 1 - in_reach[:, ::-1].argmax(axis=1)
    rows = np.flatnonzero(highs)
    for row, low, high in zip(values[rows], lows[rows].tolist(), highs[rows].tolist(), strict=True):
        padding = np.full(high - low, np.inf)
        windows = np.arange(min(len(costs) + high - low, total - first - low + 1))[:, None]
        sums = np.concatenate([padding, costs, padding])[windows + np.arange(high - low + 1)]
        sums += row[low : high + 1][::-1]
        best = sums.argmin(axis=1)
        costs = sums[np.arange(len(best)), best]
        if not len(near := np.flatnonzero(costs <= reach)):
            return float(floors.sum() + reach), None
        kept = slice(near[0], near[-1] + 1)
        costs, first = costs[kept], first + low + int(near[0])
        trail.append((first, high - best[kept]))
    if total - first >= len(costs) or costs[total - first] > reach:
        return float(floors.sum() + reach), None
    least, counts = float(floors.sum() + costs[total - first]), np.zeros(len(values), dtype=np.int64)
    for place, (first, chosen) in zip(rows[::-1], reversed(trail), strict=True):
        counts[place] = chosen[total - first]
        total -= int(counts[place])
    return least, counts
