"""The moves that the integer core may make, grouped by the bull left and the bull taken.

Between two bulls, the cheapest few moves stand alone. The rest are pooled at the cost of their cheapest,
which can only flatter a plan: the core's bound stays valid, and it is exact when no pool is drawn on.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.problem import Floats, Ints
from optimizer.engine.relaxation import Relaxed

FIRST_MOVES = 150
FIRST_DEPTH = 6


@dataclass(frozen=True, eq=False)
class Moves:
    cow: Ints  # of a pool, its cheapest
    old: Ints
    new: Ints
    size: Ints  # above 1 for a pool
    changes: Floats  # (moves, criteria), for each cow moved
    beyond: float  # a plan that needs any other move scores at least this much above the bound


class Exchanges:
    """A route is a pair of bulls, coded as old * sires + new. A move's extra is what it adds to the bound."""

    def __init__(self, relaxed: Relaxed, slack: float) -> None:
        self._prices, self._sub, self._home = relaxed.prices, relaxed.prices.sub, relaxed.home
        self._depth: dict[int, int] = {}
        self._cheapest = np.empty(self._sub.cows)
        homes, row = np.unique(self._home, return_inverse=True)
        least = np.full((len(homes), self._sub.sires), np.inf)
        for cows, costs in self._prices.blocks():
            self._cheapest[cows] = costs.min(axis=1)
            costs -= self._cheapest[cows, None]
            order = np.argsort(row[cows])
            rows, starts = np.unique(row[cows][order], return_index=True)
            least[rows] = np.minimum(least[rows], np.minimum.reduceat(costs[order], starts))
        least[np.arange(len(homes)), homes] = np.inf
        old, new = np.nonzero(np.isfinite(least) & (least <= slack))
        order = np.argsort(least[old, new], kind="stable")
        self._routes, self._least_extra = (homes[old] * self._sub.sires + new)[order], least[old, new][order]
        self.routes = len(order)

    def _along(self, routes: Ints, slack: float) -> tuple[Ints, Ints, Floats]:
        """The cow, route and extra of every move along these routes."""
        old, new = np.divmod(routes, self._sub.sires)
        counts = np.bincount(self._home)
        each = np.repeat(np.arange(len(routes)), counts[old])
        shift = counts.cumsum()[old] - counts[old].cumsum()
        cow = np.argsort(self._home, kind="stable")[np.arange(len(each)) + shift[each]]
        extra = self._prices.costs(cow, new[each]) - self._cheapest[cow]
        kept = extra <= slack
        if self._sub.region.allowed is not None:
            kept &= self._sub.region.allowed[cow, new[each]]
        return cow[kept], routes[each[kept]], extra[kept]

    def moves(self, routes: int, slack: float) -> Moves:
        """The moves along the cheapest so many routes whose extra is no more than `slack`."""
        sub = self._sub
        cow, route, extra = self._along(self._routes[:routes][self._least_extra[:routes] <= slack], slack)
        changes = sub.pair_changes(cow, *np.divmod(route, sub.sires))
        order = np.lexsort((changes.sum(axis=1), route))
        cow, route, changes, extra = cow[order], route[order], changes[order], extra[order]

        starts = np.flatnonzero(np.diff(route, prepend=-1))
        sizes = np.diff(starts, append=len(route))
        cheap = np.partition(extra, FIRST_MOVES)[FIRST_MOVES] if len(extra) > FIRST_MOVES else np.inf
        near = np.add.reduceat(extra <= cheap, starts).clip(max=FIRST_DEPTH if sub.per_pair else 0)
        depth = np.maximum(near, [self._depth.get(key, 0) for key in route[starts].tolist()])
        place = np.arange(len(route)) - np.repeat(starts + depth, sizes)
        heads = np.flatnonzero(place <= 0)
        size = np.diff(heads, append=len(route))
        beyond = self._least_extra[routes] if routes < self.routes else np.inf
        old, new = np.divmod(route[heads], sub.sires)
        return Moves(cow[heads], old, new, size, np.minimum.reduceat(changes, heads), float(beyond))

    def deepen(self, moves: Moves, flow: Floats) -> bool:
        """Let more moves stand alone wherever a pool was drawn on, and say whether one was."""
        route = moves.old * self._sub.sires + moves.new
        drawn = np.flatnonzero((moves.size > 1) & (flow > 1e-7))
        for pool in drawn:
            alone = np.count_nonzero(route == route[pool]) - 1
            self._depth[int(route[pool])] = int(2 * (alone + flow[pool])) + 2
        return len(drawn) > 0
