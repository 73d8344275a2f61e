"""From the relaxed plan to a good whole one, by a beam search over a few cheap moves. It proves nothing.

A branch-and-bound solver is slow to find the handful of moves whose effects happen to cancel; trying tens of
thousands of combinations at a time finds them in milliseconds. Of the plans that score within the gap, it
prefers the one whose priced terms sum to least, since that one leaves the no-waste step least to do.
"""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.engine.exchanges import Moves
from optimizer.engine.problem import Floats, Ints, Mask
from optimizer.engine.relaxation import Relaxed

WIDTH = 60
PATIENCE = 4  # further moves to try without finding anything better
DEPTH = 40
NO_WASTE = 1e-3  # of the gap


@dataclass(frozen=True, eq=False)
class _Beam:
    made: Mask  # (plans, moves)
    counts: Ints  # (plans, bulls that the moves touch)
    excess: Floats  # (rows, plans): how far each row is over its limit


class Rounding:
    def __init__(self, relaxed: Relaxed, moves: Moves) -> None:
        self._relaxed, self._moves = relaxed, moves
        sub = self._sub = relaxed.prices.sub
        self._good_enough = relaxed.bound + sub.goal.gap
        self._sires = np.unique(np.concatenate([relaxed.home, moves.new, np.flatnonzero(sub.region.low)]))
        self._old, self._new = self._sires.searchsorted(moves.old), self._sires.searchsorted(moves.new)
        self._same_cow = moves.cow[:, None] == moves.cow
        changes = sub.pair_changes(moves.cow, moves.old, moves.new)
        self._effects = sub.rows @ (changes.T + sub.per_sire[:, moves.new] - sub.per_sire[:, moves.old])
        self._per_unit = (sub.rows @ sub.per_unit)[:, self._sires]
        self._penalties = 2 * relaxed.prices.multipliers + 0.2 * sub.spans[0] / sub.spans
        self._signature = np.random.default_rng(0).integers(1 << 40, size=len(self._sires))

    def best_plan(self) -> Ints | None:
        """As indices into the region's sires."""
        sub, home = self._sub, self._relaxed.home
        counts = np.bincount(home, minlength=sub.sires)
        totals = sub.pair_totals(home) + sub.per_sire @ counts + sub.per_unit @ sub.bought(counts, whole=True)
        excess = sub.rows @ totals - sub.limits
        beam = _Beam(np.zeros((1, len(self._old)), dtype=bool), counts[None, self._sires], excess[:, None])
        aim = self._relaxed.bound + sub.goal.gap * (NO_WASTE if sub.terms > 1 else 1)
        best, plan, least_rank, idle = math.inf, None, math.inf, 0
        for _ in range(DEPTH):
            if best <= aim or idle >= PATIENCE or not beam.made.size:
                break
            excess, rank, merit = self._extensions(beam)
            idle = 0 if merit.min() < best or rank.min() < least_rank else idle + 1
            least_rank = min(rank.min(), least_rank)
            if merit.min() < best:
                parent, move = np.unravel_index(merit.argmin(), merit.shape)
                made = np.append(np.flatnonzero(beam.made[parent]), move)
                best, plan = merit.min(), home.copy()
                plan[self._moves.cow[made]] = self._moves.new[made]
            beam = self._keep_best(beam, excess, rank)
        return plan

    def _extensions(self, beam: _Beam) -> tuple[Floats, Floats, Floats]:
        """Each plan with each move added: its rows, its promise, and its merit if it is within limits."""
        sub = self._sub
        counts = beam.counts + np.array([0, -1, 1])[:, None, None]
        excess = beam.excess[:, :, None] + self._effects[:, None, :]
        for row in np.flatnonzero(self._per_unit.any(axis=1)):
            excess[row] += self._change(self._per_unit[row] * sub.bought(counts, self._sires, whole=True))
        penalty = self._misplaced(counts) * 2 * sub.spans[0]
        penalty += np.tensordot(self._penalties[sub.terms :], excess[sub.terms :].clip(min=0), 1)
        penalty[beam.made.astype(np.float32) @ self._same_cow > 0] = np.inf
        score = excess[: sub.terms].max(axis=0)
        priced = np.tensordot(self._relaxed.prices.multipliers[: sub.terms], excess[: sub.terms], 1)
        over = score - self._good_enough
        merit = np.where(penalty > 0, np.inf, np.where(over > 0, score, priced))
        return excess, np.minimum(score, priced + over.clip(min=0)) + penalty, merit

    def _keep_best(self, beam: _Beam, excess: Floats, rank: Floats) -> _Beam:
        """One plan for each set of counts, so that the beam stays varied."""
        flat, few = rank.ravel(), min(10 * WIDTH, rank.size - 1)
        best = np.flatnonzero((flat <= np.partition(flat, few)[few]) & np.isfinite(flat))
        plan, move = np.divmod(best[np.argsort(flat[best], kind="stable")], rank.shape[1])
        keys = (beam.counts @ self._signature)[plan]
        keys += (self._signature[self._new] - self._signature[self._old])[move]
        kept = np.sort(np.unique(keys, return_index=True)[1])[:WIDTH]
        plan, move, each = plan[kept], move[kept], np.arange(len(kept))
        made, counts = beam.made[plan], beam.counts[plan]
        made[each, move] = True
        counts[each, self._old[move]] -= 1
        counts[each, self._new[move]] += 1
        return _Beam(made, counts, excess[:, plan, move])

    def _change(self, table: Floats) -> Floats:
        """(plans, moves), from a figure for each bull as he is, with a cow fewer, and with a cow more."""
        change: Floats = (table[1] - table[0])[:, self._old] + (table[2] - table[0])[:, self._new]
        return change

    def _misplaced(self, counts: Ints) -> Floats:
        """(plans, moves): how far the counts are from those that the bulls may have."""
        region, problem = self._sub.region, self._sub.region.problem
        outside = np.abs(counts - counts.clip(region.low[self._sires], region.high[self._sires]))
        strays = np.maximum(outside, np.minimum(counts, problem.min_cows - counts)).astype(np.float64)
        misplaced: Floats = strays[0].sum(axis=1, keepdims=True) + self._change(strays)
        if region.has_choice and problem.max_sires is not None:
            used = np.sign(counts).astype(np.float64)
            misplaced += (used[0].sum(axis=1, keepdims=True) + self._change(used) - problem.max_sires).clip(
                min=0
            )
        return misplaced
