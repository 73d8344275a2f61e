"""The best pairing for given counts: minimise sum c_ij x_ij, with one column a cow and n_j cows a column.

This is Hitchcock's transportation problem, so its optimum is whole. It is solved by successive shortest paths
(Ahuja, Magnanti and Orlin 1993, section 9.7) on a graph with a node for each column, in which the arc a -> b
costs the least that a cow of a's adds by moving to b. Each cow starts on her cheapest column at some prices,
and cows are then passed along shortest paths from columns with too many to columns with too few.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import Table
from optimizer.engine.problem import Floats, Ints, Mask

_FAR = 2.0**40  # above any difference of costs, and exact in sums of them


@dataclass(frozen=True, eq=False)
class Pairing:
    assignment: Ints
    prices: Floats  # at which each cow's column is her cheapest of those in use
    stuck: Mask | None  # if there is no pairing: cows whose allowed columns have too few places (Hall 1935)


def transport(
    table: Table | None, allowed: Mask | None, counts: Ints, clock: Clock, prices: Floats | None = None
) -> Pairing:
    """`table` holds whole numbers, or is None where any pairing will do. `prices` are a first guess."""
    used, cows = np.flatnonzero(counts), int(counts.sum())
    wanted, start = counts[used], np.repeat(np.arange(len(used)), counts[used])
    prices = np.zeros(len(counts)) if prices is None else prices.copy()
    if table is None and allowed is None:
        return Pairing(used[start], prices, None)
    costs = np.zeros((len(used), cows)) if table is None else table.T[used].astype(np.float64, order="C")
    if allowed is not None:
        costs[~allowed.T[used]] = np.inf
        if (stuck := np.isinf(costs.min(axis=0))).any():
            return Pairing(used[start], prices, stuck)
    guess = np.rint(prices[used] - prices[used].min()).clip(max=_FAR)
    if table is None or len(used) == 1:
        present = np.where(costs[start, np.arange(cows)] < np.inf, start, costs.argmin(axis=0))
    else:
        present = _nearly_balanced(costs, wanted, guess, clock)

    surplus = np.bincount(present, minlength=len(used)) - wanted
    members = [np.flatnonzero(present == column) for column in range(len(used))]
    changes = [costs[:, own] - costs[column, own] for column, own in enumerate(members)]
    arcs = np.array([change.min(axis=1, initial=np.inf) for change in changes])
    while surplus.any():
        clock.tick()
        distance, before = _shortest_paths(arcs, np.where(surplus > 0, 0.0, np.inf))
        sink = int(np.where(surplus < 0, distance, np.inf).argmin())
        if surplus[sink] >= 0 or distance[sink] == np.inf:
            return Pairing(used[present], prices, np.isfinite(distance)[present])
        path = [sink]
        while before[path[0]] >= 0:
            path.insert(0, int(before[path[0]]))
        movers = [members[a][changes[a][b] == arcs[a, b]] for a, b in pairwise(path)]
        amount = min(surplus[path[0]], -surplus[sink], *map(len, movers))
        for column, cow in zip(path[1:], movers, strict=True):
            present[cow[:amount]] = column
        surplus[path[0]] -= amount
        surplus[sink] += amount
        for column in path:
            own = members[column] = np.flatnonzero(present == column)
            changes[column] = costs[:, own] - costs[column, own]
            arcs[column] = changes[column].min(axis=1, initial=np.inf)
    # Valid prices have p_a <= arc_ab + p_b. Those midway between two extremes make the better cut.
    prices[used] = (_shortest_paths(arcs.T, guess)[0] - _shortest_paths(arcs, -guess)[0]) / 2
    return Pairing(used[present], prices, None)


def _shortest_paths(arcs: Floats, distance: Floats) -> tuple[Floats, Ints]:
    """Bellman and Ford's method: each node's distance, and the node before it or -1."""
    before = np.full(len(arcs), -1)
    while True:
        through = distance[:, None] + arcs
        nearest = through.min(axis=0)
        if not (better := nearest < distance).any():
            return distance, before
        before[better] = through.argmin(axis=0)[better]
        distance = np.minimum(distance, nearest)


def _nearly_balanced(costs: Floats, wanted: Ints, prices: Floats, clock: Clock) -> Ints:
    """Each cow's cheapest column, after moving `prices` so that few cows are left for the paths to move.

    This is coordinate ascent on the dual: a set of columns changes its price just enough to hold its count.
    """
    priced, left = costs + prices[:, None], np.inf
    while True:
        clock.tick()
        present: Ints = priced.argmin(axis=0)
        surplus = np.bincount(present, minlength=len(wanted)) - wanted
        left, before = surplus.clip(min=0).sum(), left
        if left <= len(wanted) or left > 0.9 * before:
            return present
        singles = np.eye(len(wanted), dtype=bool)[np.argsort(-np.abs(surplus), kind="stable")[:12]]
        for chosen in (surplus > 0, *singles):
            count = int(wanted[chosen].sum())
            regret = priced[chosen].min(axis=0) - priced[~chosen].min(axis=0)
            edge = np.partition(regret, count)
            if (
                np.isfinite(middle := max(edge[:count].max(), -_FAR) + min(edge[count], _FAR))
                and abs(middle) < _FAR / 2
            ):
                priced[chosen] -= middle // 2
                prices[chosen] -= middle // 2
