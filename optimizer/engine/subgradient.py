"""Raising the bound of `facility` by a deflected subgradient method (Camerini, Fratta and Maffioli 1975).

With g the subgradient, each round sets d = MEMORY d + g, and moves the duals by Polyak's step,
size x (aim - bound) / |d|^2, along d. The bound is valid wherever the rounds stop.
"""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.facility import BullChoice, CowDuals, FacilityBound, FacilityData
from optimizer.engine.problem import Floats, Ints, Mask

ROUNDS = 36
CORE, REVIEWS = 30, 3  # Of many bulls, the rounds see only the most promising; all are reviewed so often.
MEMORY = 0.8
PATIENCE = 7  # rounds without a better bound before the step shrinks
PACE = 6.0  # of the multipliers, against that of the cows' prices
SHRINK = 0.6
REBOUND = 6.0  # less than an ascent without progress shrinks the step


@dataclass(frozen=True, eq=False)
class Ascent:
    """Arrays run over the bulls."""

    duals: CowDuals
    bound: float
    chosen: Mask
    if_used: Floats  # the bound on plans that use the bull
    if_unused: Floats
    share: Floats  # how often he was chosen of late


def ascend(
    data: FacilityData, duals: CowDuals, used: Mask, unused: Mask, aim: float, enough: float, clock: Clock
) -> Ascent:
    """Step towards a bound of `aim`, and stop early above `enough`."""
    alive = np.flatnonzero(~unused)
    exact, steps = FacilityBound(data, alive, used, np.float64), _Stepper(data, duals, len(used))
    best = duals
    if len(alive) <= 2 * CORE:
        best = steps.take(ROUNDS, alive, used, aim, enough, clock)
    else:
        screen, in_core = FacilityBound(data, alive, used, np.float32), used[alive]
        latest = screen.at(duals)
        bound = latest.bound
        for _ in range(REVIEWS):
            in_core[np.argsort(latest.worth, kind="stable")[:CORE]] = True
            found = steps.take(ROUNDS // REVIEWS, alive[in_core | latest.chosen], used, aim, enough, clock)
            if (latest := screen.at(found)).bound > bound:
                best, bound = found, latest.bound
            if bound > enough:
                break
            steps.bound = bound  # The core's own bounds were too high if they missed a bull.
    choice = exact.at(best)
    table = np.zeros((3, len(used)))
    table[:, alive] = (choice.chosen, *_bounds_either_way(choice, used[alive], exact.places))
    duals = replace(best, step_size=min(1.0, steps.size * REBOUND))
    return Ascent(duals, choice.bound, table[0] > 0, table[1], table[2], steps.share)


class _Stepper:
    def __init__(self, data: FacilityData, duals: CowDuals, bulls: int) -> None:
        self._data, self._duals, self._best = data, duals, duals
        self.size, self.bound, self.share = duals.step_size, -np.inf, np.zeros(bulls)
        self._in_cows, self._in_rows = np.zeros(data.sub.cows), np.zeros(len(data.sub.limits))
        # A multiplier touches every cow, so it moves more slowly than one cow's price.
        self._pace = PACE / (data.row_spread**2 * data.sub.cows)
        self._rounds = self._idle = 0

    def take(self, rounds: int, bulls: Ints, used: Mask, aim: float, enough: float, clock: Clock) -> CowDuals:
        """The best duals so far, after so many rounds with only these bulls."""
        rough, terms, pace = (
            FacilityBound(self._data, bulls, used, np.float32),
            self._data.sub.terms,
            self._pace,
        )
        for _ in range(rounds):
            clock.tick()
            duals = self._duals
            choice = rough.at(duals)
            self._rounds, self._idle = self._rounds + 1, self._idle + 1
            self.share[bulls] += (choice.chosen - self.share[bulls]) * max(1 / self._rounds, 0.1)
            if choice.bound > self.bound:
                self._best, self.bound, self._idle = duals, choice.bound, 0
            elif self._idle >= PATIENCE:
                self.size, self._idle = self.size * SHRINK, 0
            if choice.bound > enough:
                break
            self._in_cows = MEMORY * self._in_cows + choice.unplaced
            self._in_rows = MEMORY * self._in_rows + choice.excess
            slope = _projected(self._in_rows, duals.multipliers, pace, terms)
            if (length := self._in_cows @ self._in_cows + slope**2 @ pace) < 1e-12:
                break
            step = self.size * (aim - choice.bound) / length
            multipliers = np.maximum(duals.multipliers + step * slope * pace, 0.0)
            multipliers[:terms] /= multipliers[:terms].sum()
            self._duals = CowDuals(duals.cows + step * self._in_cows, multipliers)
        return self._best


def _projected(slope: Floats, multipliers: Floats, pace: Floats, terms: int) -> Floats:
    """The part of a slope that leaves no multiplier negative, and those of the terms summing to 1."""
    slope = slope.copy()
    free = (multipliers[:terms] > 0) | (slope[:terms] > multipliers[:terms] @ slope[:terms])
    weights = pace[:terms] * free
    slope[:terms] = (slope[:terms] - slope[:terms] @ weights / weights.sum()) * free
    return np.where((multipliers > 0) | (slope > 0), slope, 0.0)


def _bounds_either_way(choice: BullChoice, must: Mask, places: int) -> tuple[Floats, Floats]:
    """A bull brought in displaces the worst one chosen; a bull taken out makes room for the runner-up."""
    bound, chosen, worth = choice.bound, choice.chosen, choice.worth
    if bound == np.inf:
        return np.full(len(worth), bound), np.full(len(worth), bound)
    optional = worth[chosen & ~must]
    displaced = optional.max() if len(optional) == places > 0 else 0.0
    runner_up = worth[~chosen].min(initial=0.0)
    if_used = np.where(chosen, bound, bound + worth - displaced)
    return if_used, np.where(chosen, bound - worth + runner_up, bound)
