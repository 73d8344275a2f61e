"""The pricing step of column generation: which moves of cows the master should see next.

At the master's duals, a move of cow i from her present column to j has the reduced cost c'_ij - c'_i,present,
where c' is `Duals.mating_costs`. Each cow offers her best move. The master takes those that gain and the
nearest of the rest, and forgets those that have stopped being promising.
"""

import math
from collections import deque

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.duals import Duals
from optimizer.engine.master import Master, MasterSolution, break_even
from optimizer.engine.problem import Floats, Ints, Mask
from optimizer.engine.region import filled_in_order
from optimizer.engine.subproblem import Subproblem

SPARE_MOVES = 200
MEMORY = 2  # rounds of duals that may keep a move; with the latest alone, they zigzag
MOST_GAINING = 1500  # moves that join in one round, times 2; more would slow the master too much
ENTERING = 12  # columns that join the pooled programme in one round


def plain_duals(sub: Subproblem) -> Duals:
    """The terms weighed alike, no price on any ceiling, and each tally at its break-even price."""
    multipliers = (np.arange(len(sub.limits)) < sub.terms) / sub.terms
    return Duals(sub, multipliers, break_even(sub, multipliers)[0])


class PooledCows:
    """Every cow taken as the average cow, so that only the counts are left to choose."""

    def __init__(self, sub: Subproblem) -> None:
        self._sub, region, duals = sub, sub.region, plain_duals(sub)
        low, high = region.low[: sub.width], region.high[: sub.width]
        costs = self._costs(duals)
        self._members = [
            np.flatnonzero(region.component == part) for part in range(len(region.components.cows))
        ]
        self._counts = np.zeros(sub.width)
        for own, cows in zip(self._members, region.components.cows.tolist(), strict=True):
            order = own[np.lexsort((-high[own], low[own] == 0, costs[own]))]
            self._counts[order] = counts = filled_in_order(cows, low[order], high[order])
            level = costs[order][counts > low[order]].max(initial=costs[own].min())
            duals.prices[order] += np.where(counts > 0, level - costs[order], 0.0)
        self.first_duals = Duals(sub, duals.multipliers, duals.prices, pooled=True)
        self._columns = self._counts > 0

    def start_from(self, duals: Duals, columns: Ints) -> None:
        self.first_duals, self._columns[columns] = duals, True

    def _costs(self, duals: Duals) -> Floats:
        costs = duals.column_prices
        for rate, pair in zip(duals.pair_rates, self._sub.pairs, strict=True):
            costs = costs + rate * pair.column_means[self._sub.region.columns]
        return costs

    def price(self, duals: Duals) -> tuple[Floats, bool]:
        costs, exhausted = self._costs(duals), True
        for own in self._members:
            outside, best = own[~self._columns[own]], costs[own[self._columns[own]]].min()
            exhausted &= not (costs[outside] < best - 1e-10 * self._sub.spans[0]).any()
            self._columns[outside[np.argsort(costs[outside], kind="stable")[:ENTERING]]] = True
        return np.array([costs[own].min() for own in self._members]), exhausted

    def advance(self, master: Master, duals: Duals, penalty: float, clock: Clock) -> MasterSolution | None:
        columns = np.flatnonzero(self._columns)
        if solution := master.solve(None, columns, columns, duals, penalty, clock):
            self._counts[columns] = solution.flow
        return solution

    def assignment(self) -> Ints:
        """The counts rounded by largest remainders, with the cows in any order."""
        assignment, of_cow = np.empty(self._sub.herd, dtype=np.int64), self._sub.region.components.of_cow
        for part, own in enumerate(self._members):
            cows, counts = np.flatnonzero(of_cow == part), np.floor(self._counts[own] + 1e-6).astype(np.int64)
            counts[np.argsort(counts - self._counts[own], kind="stable")[: len(cows) - counts.sum()]] += 1
            assignment[cows] = np.repeat(own, counts)
        return assignment


class SplitCows:
    """Each cow's present column, and the moves under consideration, each coded as cow * width + column."""

    def __init__(self, duals: Duals, start: Ints, *, trusted: bool = False) -> None:
        """A cow whose `start` is -1 takes her cheapest column, as all do if the duals are `trusted`."""
        sub = self._sub = duals.sub
        self.first_duals, self._present = duals, start.copy()
        self._moves, self._offered = np.zeros((2, 0), dtype=np.int64)
        self._partly_made = np.zeros(0, dtype=bool)
        self._recent = deque([duals], maxlen=MEMORY)
        self._value, self._stalled, self._trusted = math.inf, False, trusted
        self._spare = SPARE_MOVES + 2 * min(sub.width, sub.cows) + trusted * int(20 * math.sqrt(sub.cows))
        self._random = np.random.default_rng(0)

    def assignment(self) -> Ints:
        return self._present

    def price(self, duals: Duals) -> tuple[Floats, bool]:
        """Each cow's cheapest cost, and whether every move that gains is in the master already."""
        sub, present = self._sub, self._present
        cheapest, other, change = np.empty(sub.cows), np.empty_like(present), np.empty(sub.cows)
        every = max(2, sub.cows // (10 * sub.width))
        for cows, costs in duals.blocks():
            each, own = np.arange(len(costs)), present[cows]
            if self._trusted or own.min() < 0:
                pick = costs.argmin(axis=1)
                gains = self._gains(costs[each, pick] - costs[each, own]) & self._trusted
                np.copyto(own, pick, where=gains | (own < 0))
            now = costs[each, own]
            costs[each, own] = np.inf
            pick = costs.argmin(axis=1)
            cheapest[cows] = np.minimum(now, costs[each, pick])
            # Like cows would all queue for one bull a round, so some pick at random among those that gain.
            if len(drawing := np.flatnonzero(costs[each, pick] < now)[self._random.integers(every) :: every]):
                savings = np.minimum(costs[drawing] - now[drawing, None], 0.0)
                pick[drawing] = (savings * self._random.random(savings.shape, np.float32)).argmin(axis=1)
            other[cows], change[cows] = pick, costs[each, pick] - now
        self._trusted = False
        moves, promising = np.arange(sub.cows) * sub.width + other, self._promising(change)
        self._offered = moves[promising[np.isfinite(change[promising])]]
        gaining = moves[self._gains(change)]
        return cheapest, len(gaining) <= len(self._moves) and set(self._moves.tolist()) >= set(
            gaining.tolist()
        )

    def advance(self, master: Master, duals: Duals, penalty: float, clock: Clock) -> MasterSolution | None:
        sub = self._sub
        if not self._stalled:  # Keeping every move while there is no progress rules out cycling.
            cow, new = np.divmod(self._moves, sub.width)
            for recent in self._recent:
                change = recent.cost_of(cow, new) - recent.cost_of(cow, self._present[cow])
                self._partly_made[self._promising(change)] = True
            self._moves = self._moves[self._partly_made]
        moves = np.sort(np.concatenate([self._moves, self._offered]))
        cow, new = np.divmod(moves[np.diff(moves, prepend=-1) > 0], sub.width)
        if solution := master.solve(self._present, cow, new, duals, penalty, clock):
            self._stalled, self._value = solution.value > self._value - 1e-9 * sub.spans[0], solution.value
            self._recent.append(solution.duals)
            self._make(cow, new, solution.flow)
        return solution

    def _make(self, cow: Ints, new: Ints, flow: Floats) -> None:
        """Give each cow the column that has most of her, and turn the move that took her there round."""
        staying = 1 - np.bincount(cow, weights=flow, minlength=len(self._present))
        order = np.lexsort((-flow, cow))
        largest = order[np.flatnonzero(np.diff(cow[order], prepend=-1))]
        made = largest[flow[largest] > staying[cow[largest]]]
        self._present[cow[made]], new[made] = new[made], self._present[cow[made]]
        flow[made] = staying[cow[made]]
        self._moves, self._partly_made = cow * self._sub.width + new, flow > 1e-9

    def _gains(self, change: Floats) -> Mask:
        return change < -1e-10 * float(self._sub.spans[0])

    def _promising(self, change: Floats) -> Ints:
        """The moves that gain, and the nearest of the rest, which keep the next duals from swinging."""
        count = 2 * min(MOST_GAINING, int(np.count_nonzero(self._gains(change)))) + self._spare
        if count >= len(change):
            return np.arange(len(change))
        last = np.partition(change, count)[count]
        return np.concatenate([np.flatnonzero(change < last), np.flatnonzero(change == last)])[:count]
