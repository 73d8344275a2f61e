"""A local search that moves several cows at a time, for goals with packs. It proves nothing.

With packs of 5 and two straws a cow, only every fifth count wastes nothing, so no move of a single cow leads
from one good plan to another. Here a *move* takes the k cows of least reduced cost from one column to
another. A beam search combines moves that share no cow, with their exact effect on each row's excess x, and
starts again from where it ends (Ahuja, Ergun, Orlin and Punnen 2002). With the relaxation's multipliers m,

    penalised score = max of x over the terms + sum over the ceilings of (2 m_r + a little) x_r^+.

The beam is ranked partly by that and mostly by m . x, since a later move can often even out the rows.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from optimizer.engine.duals import Relaxation
from optimizer.engine.problem import Floats, Ints, Mask

MOVES, MOST_COWS = 1000, 17  # in all, and in one move
WIDTH, DEPTH = 20, 6
EVENNESS = (0.05, 0.15, 0.4)  # the penalised score's share of the rank, round after round


@dataclass(frozen=True, eq=False)
class _Moves:
    old: Ints
    new: Ints
    size: Ints
    cows: Ints  # (moves, MOST_COWS), padded by repeating the last

    def made(self, plan: Ints, chosen: Ints) -> Ints:
        plan = plan.copy()
        plan[self.cows[chosen]] = self.new[chosen, None]
        return plan

    def clashing(self, chosen: Ints) -> Mask:
        """(chosen, moves): whether the two share a cow."""
        taken = np.zeros((self.cows.max() + 1, len(chosen)), dtype=bool)
        taken[self.cows[chosen], np.arange(len(chosen))[:, None]] = True
        return np.asarray(taken[self.cows.T].any(axis=0).T)


def exchanged_plans(relaxed: Relaxation, plan: Ints) -> Iterator[Ints]:
    """The best of each round, without end. They are positions among the region's columns, like `plan`."""
    random = np.random.default_rng(0)
    for evenness in itertools.cycle(EVENNESS):
        moves = _cheap_moves(relaxed, plan, random)
        if not len(moves.size):
            return
        best, onward = _beam_search(relaxed, plan, moves, evenness)
        yield moves.made(plan, best)
        plan = moves.made(plan, onward)


def _cheap_moves(relaxed: Relaxation, plan: Ints, random: np.random.Generator) -> _Moves:
    """Between the columns that this plan or the relaxed one uses. Chance varies them from round to round."""
    sub, duals = relaxed.sub, relaxed.duals
    counts = np.bincount(plan, minlength=sub.width)
    used = np.flatnonzero(counts + np.bincount(relaxed.assignment, minlength=sub.width))
    costs = duals.mating_costs(slice(None), used)
    costs -= costs[np.arange(sub.cows), used.searchsorted(plan), None]
    parts = []
    for place, column in enumerate(used.tolist()):
        own = np.flatnonzero(plan == column)
        order = np.argsort(costs[own], axis=0, kind="stable")[:MOST_COWS]
        sums = np.take_along_axis(costs[own], order, axis=0).cumsum(axis=0)
        sums[:, place] = np.inf
        last, to = np.nonzero(np.isfinite(sums))
        cows = own[order[np.minimum(np.arange(MOST_COWS), last[:, None]), to[:, None]]]
        parts.append((sums[last, to], np.full(len(to), column), used[to], last + 1, cows))
    reduced, old, new, size, cows = (np.concatenate(part) for part in zip(*parts, strict=True))
    kept = np.argsort(reduced * np.exp(random.normal(size=len(size))), kind="stable")[:MOVES]
    return _Moves(old[kept], new[kept], size[kept], cows[kept])


def _beam_search(relaxed: Relaxation, plan: Ints, moves: _Moves, evenness: float) -> tuple[Ints, Ints]:
    """The sets of moves with the best penalised score and with the best rank."""
    sub, rows = relaxed.sub, _Rows(relaxed, plan, moves)
    multipliers = np.append(relaxed.duals.multipliers, 0)
    penalties = np.append(2 * multipliers[:-1] + 0.05 * sub.spans[0] / sub.spans, sub.spans[0])[sub.terms :]

    def judged(excess: Floats) -> tuple[Floats, Floats]:
        penalty = penalties @ excess[sub.terms :].clip(min=0)
        score = excess[: sub.terms].max(axis=0) + penalty
        return np.where(penalty > 0, np.inf, score), evenness * score + (1 - evenness) * multipliers @ excess

    made, barred = np.zeros((1, 0), dtype=np.int64), np.zeros((1, len(moves.size)), dtype=bool)
    excess, best = rows.excess[:, None], [made[0], made[0]]
    least = [float(values[0]) for values in judged(excess)]
    for _ in range(DEPTH):
        extended = (excess[:, :, None] + rows.effects(made)).reshape(len(excess), -1)
        score, rank = judged(extended)
        score[barred.ravel()] = rank[barred.ravel()] = np.inf
        for which, values in enumerate((score, rank)):
            if values.min() < least[which]:
                state, move = divmod(int(values.argmin()), len(moves.size))
                least[which], best[which] = values.min(), np.append(made[state], move)
        top = np.flatnonzero(
            rank < np.partition(np.append(rank, np.inf), last := min(4 * WIDTH, len(rank)))[last]
        )
        if not len(top):
            break
        # The same moves in another order have the same rank, and are kept once.
        top = top[np.unique((rank[top] / sub.spans[0]).round(9), return_index=True)[1][:WIDTH]]
        states, chosen = np.divmod(top, len(moves.size))
        made, excess = np.column_stack([made[states], chosen]), extended[:, top]
        barred = barred[states] | moves.clashing(chosen)
    return best[0], best[1]


class _Rows:
    """The subproblem's rows around a plan, and a last one that counts the tallies out of their ranges."""

    def __init__(self, relaxed: Relaxation, plan: Ints, moves: _Moves) -> None:
        sub, region = relaxed.sub, relaxed.sub.region
        self._moves, tallies = moves, region.tallied(np.bincount(plan, minlength=sub.width))

        def activity(tally: Ints, count: Ints) -> Floats:
            return np.vstack([sub.activity(tally, count), ~region.admits(tally, count)])

        weights, cows = np.vstack([sub.pair_weights, np.zeros(len(sub.pairs))]), moves.cows
        totals = [table[np.arange(sub.cows), plan].sum(dtype=np.float64) for table in sub.pair_costs]
        self.excess = activity(np.arange(len(tallies)), tallies).sum(axis=1) + weights @ totals
        self.excess[:-1] -= sub.limits
        counted = np.arange(MOST_COWS) < moves.size[:, None]
        changes = (table[cows, moves.new[:, None]] - table[cows, plan[cows]] for table in sub.pair_costs)
        self._of_pairs = weights @ [own.sum(axis=1, dtype=np.float64, where=counted) for own in changes]

        # Many moves make the same change to the same column, so its effect is worked out once.
        shape, leaves_bull = (
            (sub.width, 2 * MOST_COWS + 1, 2),
            region.owner[moves.old] != region.owner[moves.new],
        )
        ends = [
            np.ravel_multi_index((column, MOST_COWS + step, leaves_bull * 1), shape)
            for column, step in ((moves.old, -moves.size), (moves.new, moves.size))
        ]
        codes, place = np.unique(ends, return_inverse=True)
        columns, steps, of_bull = np.unravel_index(codes, shape)
        own = [columns, region.owner[columns]] if region.problem.products else [columns]
        self._ends = place.reshape(2, -1)
        self._steps = np.array([steps - MOST_COWS, (steps - MOST_COWS) * of_bull])[: len(own)]
        touched, place = np.unique(own, return_inverse=True)
        self._tallies, reach = (
            place.reshape(len(own), -1),
            np.arange(-DEPTH * MOST_COWS, DEPTH * MOST_COWS + 1),
        )
        counts = (tallies[touched, None] + reach).clip(min=0)
        self._table = activity(touched.repeat(len(reach)), counts.ravel())
        self._origins = np.arange(len(touched)) * len(reach) + DEPTH * MOST_COWS

    def effects(self, made: Ints) -> Floats:
        """(rows, states, moves): what each move adds to each row, after the moves that a state has made."""
        entries, changes = np.tile(self._origins, (len(made), 1)), np.hstack(list(self._ends[:, made]))
        for tallies, steps in zip(self._tallies, self._steps, strict=True):
            np.add.at(entries, (np.arange(len(made))[:, None], tallies[changes]), steps[changes])
        now, table = entries[:, self._tallies], self._table
        by_change = (table.take(now + self._steps, axis=1) - table.take(now, axis=1)).sum(axis=2)
        effects: Floats = by_change.take(self._ends[0], axis=2) + by_change.take(self._ends[1], axis=2)
        effects += self._of_pairs[:, None]
        return effects
