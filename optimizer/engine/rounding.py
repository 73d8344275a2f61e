"""From the relaxed plan to a whole one, by a beam search over moves of single cows. It proves nothing.

Rounding the few split cows leaves each row a little over or under its limit. Among the moves of least reduced
cost, some handful has effects e that cancel that. The beam ranks a set of moves, with x = excess + sum e, by

    m . x over the terms + 2 max(0, score - bound - gap) + sum over the ceilings of (2 m_r + a little) x_r^+.

So of the plans within the gap it prefers the least reduced cost, which leaves the no-waste step least to do.

In a large herd this nearly always meets the gap, and unlike a Benders cut it knows each move's exact effect.
"""

import numpy as np

from optimizer.engine.duals import Relaxation
from optimizer.engine.problem import Floats, Ints

MOVES, PER_ROUTE = 300, 3  # in all, and between any two columns
WIDTH, DEPTH = 100, 5


def rounded_plan(relaxed: Relaxation, gap: float) -> Ints | None:
    """As positions among the region's columns. With curves it may break a limit, so it must be checked."""
    sub, present = relaxed.sub, relaxed.assignment
    tallies = sub.region.tallied(np.bincount(present, minlength=sub.width))
    cow, new = _cheapest_moves(relaxed, tallies)
    if not len(cow):
        return None
    effects, used = _effects(relaxed, tallies, cow, new), np.flatnonzero(tallies)
    totals = [table[np.arange(sub.cows), present].sum(dtype=np.float64) for table in sub.pair_costs]
    excess = (sub.activity(used, tallies[used]).sum(axis=1) + sub.pair_weights @ totals - sub.limits)[:, None]
    penalties = (2 * relaxed.duals.multipliers + 0.05 * sub.spans[0] / sub.spans)[sub.terms :]
    made, best, least = np.zeros((1, 0), dtype=np.int64), None, np.inf
    for _ in range(DEPTH):
        extended = excess[:, :, None] + effects[:, None, :]
        penalty = np.tensordot(penalties, extended[sub.terms :].clip(min=0), 1)
        np.put_along_axis(penalty, made, np.inf, axis=1)
        priced = np.tensordot(relaxed.duals.multipliers[: sub.terms], extended[: sub.terms], 1)
        over = (extended[: sub.terms].max(axis=0) - relaxed.bound - gap).clip(min=0)
        rank = (priced + 2 * over + penalty).ravel()
        scores = np.where(penalty > 0, np.inf, np.where(over > 0, over + relaxed.bound + gap, priced)).ravel()
        if scores.min() < least:
            plan, move = divmod(int(scores.argmin()), len(cow))
            best, least = np.append(made[plan], move), scores.min()
        # The same moves in another order have the same rank, and are kept once.
        top = np.flatnonzero(
            rank <= np.partition(rank, min(4 * WIDTH, len(rank) - 1))[min(4 * WIDTH, len(rank) - 1)]
        )
        top = top[np.unique((rank[top] / sub.spans[0]).round(9), return_index=True)[1][:WIDTH]]
        plans, moves = np.divmod(top, len(cow))
        made, excess = np.column_stack([made[plans], moves]), extended[:, plans, moves]
    if best is None:
        return None
    assignment = present.copy()
    assignment[cow[best]] = new[best]
    return assignment


def _cheapest_moves(relaxed: Relaxation, tallies: Ints) -> tuple[Ints, Ints]:
    """At most one for each cow, and only between columns whose counts are well inside their ranges."""
    sub, region, present = relaxed.sub, relaxed.sub.region, relaxed.assignment
    may_lose, may_gain = tallies - DEPTH >= region.fewest, (tallies > 0) & (tallies + DEPTH <= region.high)
    columns = np.flatnonzero(may_gain[: sub.width] & may_gain[region.owner])
    if not len(columns):
        return columns, columns
    new, reduced = np.empty_like(present), np.empty(sub.cows)
    for cows, costs in relaxed.duals.blocks(columns):
        costs[present[cows, None] == columns] = np.inf
        new[cows], reduced[cows] = columns[costs.argmin(axis=1)], costs.min(axis=1) - relaxed.cheapest[cows]
    cow = np.flatnonzero((may_lose[: sub.width] & may_lose[region.owner])[present] & np.isfinite(reduced))
    cow = cow[np.lexsort((reduced[cow], new[cow], present[cow]))]
    route = present[cow] * sub.width + new[cow]
    cow = cow[np.arange(len(cow)) - route.searchsorted(route) < PER_ROUTE]
    cow = cow[np.argsort(reduced[cow], kind="stable")[:MOVES]]
    return cow, new[cow]


def _effects(relaxed: Relaxation, tallies: Ints, cow: Ints, new: Ints) -> Floats:
    """(rows, moves): what each move adds to each row, if it is made alone."""
    sub, old = relaxed.sub, relaxed.assignment[cow]
    effects: Floats = sub.pair_weights @ [table[cow, new] - table[cow, old] for table in sub.pair_costs]
    changes = [(new, 1), (old, -1)]
    if sub.region.problem.products:
        changes += [(sub.region.owner[columns], step) for columns, step in changes]
    for tally, step in changes:
        effects += sub.activity(tally, tallies[tally] + step) - sub.activity(tally, tallies[tally])
    return effects
