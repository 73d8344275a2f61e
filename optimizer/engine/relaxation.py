"""The best plan when cows may be split between bulls, found by column generation over single moves."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.master import Step, solve_master
from optimizer.engine.prices import BLOCK_PAIRS, Prices
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.troops import form_troops

FIRST_PENALTY, LAST_PENALTY = 10.0, 1e7  # for one cow too many, in spans of the score
SPARE_MOVES = 200
MEMORY = 2  # rounds of prices that may keep a move; with the latest alone, the prices zigzag
COLUMNS = 800  # past this many moves, like cows move together


@dataclass(frozen=True, eq=False)
class Relaxed:
    prices: Prices
    bound: float
    home: Ints  # the bull that has most of each cow, as an index into the region's sires


def relax(prices: Prices, start: Ints | None, enough: float, clock: Clock) -> Relaxed:
    """Improve the prices until they are optimal, or their bound reaches `enough`."""
    sub, plan = prices.sub, _SplitPlan(prices, start)
    close = 1e-3 * sub.goal.gap
    best, bound, penalty = prices, -math.inf, FIRST_PENALTY
    step: Step | None = None
    while True:
        clock.tick()
        cheapest, offered, gaining = plan.scan(prices)
        if (latest := prices.bound(cheapest)) > bound:
            best, bound = prices, latest
        if bound > sub.worst_score + 1e-6:
            return Relaxed(best, math.inf, plan.home)
        if bound > enough - close:
            break
        if step and (step.value - bound <= close or plan.has_tried(gaining)):
            if step.feasible or penalty >= LAST_PENALTY:
                break
            penalty *= 100
        step = plan.advance(offered, penalty, clock)
        if step is None:
            break
        prices = step.prices
    return Relaxed(best, bound, plan.home)


class _SplitPlan:
    """Each cow's present bull, and the moves under consideration, each coded as cow * sires + sire."""

    def __init__(self, prices: Prices, start: Ints | None) -> None:
        sub = self._sub = prices.sub
        self.home = sub.region.locate(start)
        if (self.home < 0).any():
            cheapest = np.concatenate([costs.argmin(axis=1) for _, costs in prices.blocks()])
            self.home = np.where(self.home < 0, cheapest, self.home)
        self._moves = np.zeros(0, dtype=np.int64)
        self._partly_made = np.zeros(0, dtype=bool)
        self._recent = deque([prices], maxlen=MEMORY)
        self._value, self._stalled = math.inf, False
        self._troop, self._largest_troop = 1, sub.cows // COLUMNS * 8 + 4
        self._random = np.random.default_rng(0)
        self._noise = self._random.random(2 * min(sub.cows * sub.sires, BLOCK_PAIRS) + sub.sires)

    def scan(self, prices: Prices) -> tuple[Floats, Ints, Ints]:
        """Each cow's cheapest cost; the moves worth a column; and those of them that gain."""
        sub, home = self._sub, self.home
        cheapest, other, change = np.empty(sub.cows), np.empty_like(home), np.empty(sub.cows)
        every = max(2, sub.cows // (10 * sub.sires))
        for cows, costs in prices.blocks():
            each = np.arange(len(costs))
            present = costs[each, home[cows]]
            costs[each, home[cows]] = np.inf
            pick = costs.argmin(axis=1)
            cheapest[cows] = np.minimum(present, costs[each, pick])
            # Like cows would all queue for one bull a round, so some draw lots among the bulls that gain.
            drawing = np.flatnonzero(costs[each, pick] < present)[self._random.integers(every) :: every]
            gains = np.minimum(costs[drawing] - present[drawing, None], 0.0)
            lots = self._noise[self._random.integers(len(self._noise) - gains.size) :][: gains.size]
            pick[drawing] = (gains * lots.reshape(gains.shape)).argmin(axis=1)
            other[cows], change[cows] = pick, costs[each, pick] - present
        moves = np.arange(sub.cows) * sub.sires + other
        promising = _promising(change, sub)
        return cheapest, moves[promising[np.isfinite(change[promising])]], moves[_gains(change, sub)]

    def has_tried(self, moves: Ints) -> bool:
        return self._troop == 1 and bool(np.isin(moves, self._moves).all())

    def advance(self, offered: Ints, penalty: float, clock: Clock) -> Step | None:
        sub = self._sub
        if self._stalled:  # Keeping every move, and splitting the troops, rules out cycling.
            self._largest_troop = self._largest_troop * 3 // 4
        else:
            cow, sire = np.divmod(self._moves, sub.sires)
            for prices in self._recent:
                change = prices.costs(cow, sire) - prices.costs(cow, self.home[cow])
                self._partly_made[_promising(change, sub)] = True
            self._moves = self._moves[self._partly_made]
        self._moves = np.union1d(self._moves, offered)
        self._troop = max(1, min(len(self._moves) // COLUMNS, self._largest_troop))
        cow, sire = np.divmod(self._moves, sub.sires)
        troops = form_troops(self._recent[-1], self.home, cow, sire, self._troop)
        step = solve_master(sub, self.home, troops, penalty, clock)
        if step:
            self._stalled, self._value = step.value > self._value - 1e-9 * sub.spans[0], step.value
            self._recent.append(step.prices)
            self._settle(cow, sire, troops.one_by_one(step.flow))
        return step

    def _settle(self, cow: Ints, sire: Ints, flow: Floats) -> None:
        """Give each cow the bull that has most of her, and turn the move that took her there round."""
        staying = 1 - np.bincount(cow, weights=flow, minlength=len(self.home))
        order = np.lexsort((-flow, cow))
        largest = order[np.flatnonzero(np.diff(cow[order], prepend=-1))]
        made = largest[flow[largest] > staying[cow[largest]]]
        self.home[cow[made]], sire[made] = sire[made], self.home[cow[made]]
        flow[made] = staying[cow[made]]
        self._moves, self._partly_made = cow * self._sub.sires + sire, flow > 1e-9


def _gains(change: Floats, sub: Subproblem) -> Ints:
    return np.flatnonzero(change < -1e-10 * sub.spans[0])


def _promising(change: Floats, sub: Subproblem) -> Ints:
    """The moves that gain, and the nearest of the rest, which keep the next prices from swinging."""
    count = 2 * len(_gains(change, sub)) + SPARE_MOVES + 2 * min(sub.sires, sub.cows)
    return np.argsort(change, kind="stable")[:count]
