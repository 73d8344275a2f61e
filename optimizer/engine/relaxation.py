"""The linear relaxation, in which cows may be split between bulls, by column generation.

Solve the master over a few moves and options; at its duals, each cow looks for a cheaper column and each
tally for a cheaper count; repeat until none finds one (Desrosiers and Lübbecke 2005). That is quick only from
good duals, so they come from smaller programmes: first with the cows pooled, then with a sample of them.
"""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.duals import Duals, Relaxation
from optimizer.engine.master import Master, MasterSolution, break_even
from optimizer.engine.problem import Floats, Ints, Mask
from optimizer.engine.region import Region, filled_in_order
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.transportation import transport

FIRST_PENALTY, LAST_PENALTY = 10.0, 1e7  # for one cow too many, in spans of the score
SPARE_MOVES = 200
MEMORY = 2  # rounds of duals that may keep a move; with the latest alone, they zigzag
SAMPLE_ABOVE, STRIDE = 1200, 5  # cows
CLOSE = 0.01  # of the gap
MOST_SCALE = 30.0
MOST_GAINING = 1500  # moves that join in one round, times 2; more would slow the master too much
ENTERING = 12  # columns that join the pooled programme in one round


def relax(sub: Subproblem, plan: Ints | None, enough: float, clock: Clock) -> Relaxation:
    """Improve the duals until they are optimal, or their bound reaches `enough`. `plan` is the best known."""
    if plan is not None and sub.pairs and (duals := _hinted(sub)):
        return _generate(_SplitCows(duals, sub.region.locate(plan)), enough, clock)
    if (
        plan is not None and sub.region.hint and not sub.pairs
    ):  # Few matings are left, so pooling would mislead.
        return _generate(_SplitCows(_first_duals(sub), sub.region.locate(plan)), enough, clock)
    return _from_pooled(_PooledCows(sub), enough, clock)


def _from_pooled(cows: "_PooledCows", enough: float, clock: Clock) -> Relaxation:
    sub = cows.first_duals.sub
    pooled = _generate(cows, math.inf if sub.pairs else enough, clock)
    if not sub.pairs:
        if sub.allowed is None or pooled.bound >= enough:
            return pooled
        if sub.allowed[np.arange(sub.cows), pooled.assignment].all():
            return pooled
        counts = np.bincount(pooled.assignment, minlength=sub.width)
        pairing = transport(None, sub.allowed, counts, clock)
        pooled = replace(pooled, assignment=pairing.assignment)
        if pairing.stuck is None:
            return pooled
    duals = replace(pooled.duals, pooled=False)
    if not pooled.bound < math.inf:  # Its multipliers are penalties, and no guide.
        duals = _first_duals(sub)
    return _from_samples(duals, pooled.assignment, enough, clock)


def relax_near(near: Relaxation, region: Region, enough: float, clock: Clock) -> Relaxation:
    """The same goal in another region, starting from the duals and plan of `near`."""
    sub, before = near.sub.within(region), near.sub.region
    prices = break_even(sub, near.duals.multipliers)[0]
    _, new, old = np.intersect1d(region.tallies, before.tallies, assume_unique=True, return_indices=True)
    prices[new] = near.duals.prices[old]
    duals = Duals(sub, near.duals.multipliers, prices, near.duals.pooled)
    start = region.locate(before.columns[near.assignment])
    if duals.pooled:
        cows = _PooledCows(sub)
        cows.start_from(duals, start[start >= 0])
        return _from_pooled(cows, enough, clock)
    return _generate(_SplitCows(duals, start), enough, clock)


def greedy_plan(sub: Subproblem) -> Ints:
    """The columns that suit the average cow, filled in order. It ignores most limits."""
    return _PooledCows(sub).assignment()


def _first_duals(sub: Subproblem) -> Duals:
    multipliers = (np.arange(len(sub.limits)) < sub.terms) / sub.terms
    return Duals(sub, multipliers, break_even(sub, multipliers)[0])


def _hinted(sub: Subproblem) -> Duals | None:
    """The last goal's duals, scaled up to cover this goal's one term and still price its ceilings."""
    hint, term = sub.region.hint, sub.weights[0]
    if hint is None or sub.terms > 1 or sub.goal.capped_sum or len(hint.rates) != len(term):
        return None
    held = sub.weights[1:].any(axis=0) & (hint.rates > 0)
    if not any(held[sub.criteria.index(pair)] for pair in sub.pairs):
        return None
    most = MOST_SCALE * sub.spans[0] / (hint.rates @ sub.dearest)
    scale = min(most, (term[held] / hint.rates[held]).max()) if held[term > 0].all() else most
    multipliers = np.zeros(len(sub.limits))
    multipliers[0], multipliers[1 : len(sub.weights)] = (
        1,
        sub.weights[1:] @ (scale * hint.rates - term).clip(min=0),
    )
    return Duals(sub, multipliers, scale * hint.prices[hint.tallies.searchsorted(sub.region.tallies)])


def _from_samples(duals: Duals, start: Ints, enough: float, clock: Clock) -> Relaxation:
    sub = duals.sub
    if sub.cows <= SAMPLE_ABOVE:
        return _generate(_SplitCows(duals, _if_allowed(sub, start)), enough, clock)
    rough = _from_samples(replace(duals, sub=sub.sample(STRIDE)), start[::STRIDE], math.inf, clock)
    if rough.bound == math.inf:  # The sample may be infeasible where the herd is not.
        return _generate(_SplitCows(duals, _if_allowed(sub, start)), enough, clock)
    duals, guess = replace(rough.duals, sub=sub), rough.assignment.repeat(STRIDE)[: sub.cows]
    return _generate(_SplitCows(duals, _if_allowed(sub, guess), trusted=True), enough, clock)


def _if_allowed(sub: Subproblem, start: Ints) -> Ints:
    return start if sub.allowed is None else np.where(sub.allowed[np.arange(sub.cows), start], start, -1)


def _generate(cows: "_PooledCows | _SplitCows", enough: float, clock: Clock) -> Relaxation:
    duals = cows.first_duals
    sub, master = duals.sub, Master(duals.sub)
    close = min(CLOSE * sub.goal.gap, 0.1 * sub.spans[0]) if sub.cows == sub.herd else 0.1 * sub.spans[0]
    best, bound, best_cheapest, penalty = duals, -math.inf, np.zeros(0), FIRST_PENALTY
    solution: MasterSolution | None = None
    while True:
        clock.tick()
        cheapest, exhausted = cows.price(duals)
        if (latest := duals.bound(cheapest)) > bound:
            best, bound, best_cheapest = duals, latest, cheapest
        if bound > sub.worst_score + 1e-6 * sub.spans[0]:
            bound = math.inf
        if bound >= enough - close * (not sub.goal.last):
            break
        gaining = np.flatnonzero((duals.least_count_costs < 0) | (sub.region.low > 0))
        exhausted &= not master.add_options(gaining, duals.best_counts_if_used[gaining])
        if solution and (solution.value - bound <= close or exhausted):
            if solution.feasible or penalty >= LAST_PENALTY:
                break
            penalty *= 100
        if (solution := cows.advance(master, duals, penalty, clock)) is None:
            break  # The solver failed, which costs a sharper bound and nothing else.
        duals = solution.duals
    return Relaxation(best, bound, cows.assignment(), best_cheapest)


class _PooledCows:
    """Every cow taken as the average cow, so that only the counts are left to choose."""

    def __init__(self, sub: Subproblem) -> None:
        self._sub, region, duals = sub, sub.region, _first_duals(sub)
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


class _SplitCows:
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
