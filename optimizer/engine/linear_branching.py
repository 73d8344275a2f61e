"""Branch and bound over which bulls are used, with the linear relaxation as the bound (Dakin 1965).

This is for goals in the counts alone. Their relaxation charges a bull with half his most cows only half a
place of `max_sires`, and ignores `min_cows`, so the gap can be too wide for enumeration until such bulls are
decided.
"""

import heapq
import itertools
import math

import numpy as np

from optimizer.engine.clock import Clock, Steps
from optimizer.engine.closing import Closing, Explored
from optimizer.engine.duals import Relaxation
from optimizer.engine.relaxation import relax_near
from optimizer.engine.solver import EXACT, Incumbent

MOST_BRANCHINGS = 200  # Many near-equal bulls make a bushy tree, which enumeration gets through faster.


def branch_on_relaxations(root: Relaxation, incumbent: Incumbent, clock: Clock) -> Steps[list[Explored]]:
    """It goes depth first to its first leaf, and from then on takes the lowest bound first."""
    number = itertools.count()
    queue, leaves, branchings = [(root.bound, next(number), root)], list[Closing](), 0
    while queue:
        relaxed = (heapq.heappop(queue) if leaves else queue.pop())[-1]
        if relaxed.bound > incumbent.worth + EXACT or relaxed.bound == math.inf:
            continue
        if incumbent.settles(relaxed.bound) or branchings >= MOST_BRANCHINGS or not relaxed.misplaced:
            heapq.heapify(queue)
            leaves.append(Closing(relaxed, incumbent, clock))
            leaves[-1].dive()
            if queue or not leaves[-1].done:
                yield
            continue
        branchings += 1
        for child in sorted(_children(relaxed, incumbent, clock), key=lambda child: -child.bound):
            queue.append((child.bound, next(number), child))
        if leaves:
            heapq.heapify(queue)
    explored = []
    for leaf in sorted(leaves, key=lambda leaf: leaf.bound):
        explored.append((yield from leaf.finish()))
    return explored


def _children(relaxed: Relaxation, incumbent: Incumbent, clock: Clock) -> list[Relaxation]:
    """With and without the optional bull who is nearest to half of `min_cows`, or else of his most."""
    region = relaxed.sub.region
    counts = region.tallied(np.bincount(relaxed.assignment, minlength=relaxed.sub.width))[region.bulls]
    used = region.low[region.bulls] > 0
    unused = relaxed.entry_costs[region.bulls] > incumbent.worth - relaxed.bound + EXACT
    fewest, optional = region.min_cows, (counts > 0) & ~used
    short = optional & (counts < fewest)
    doubtful, share = (
        (short, counts / fewest) if short.any() else (optional, counts / region.high[region.bulls])
    )
    one = np.arange(len(used)) == np.where(doubtful, np.abs(share - 0.5), np.inf).argmin()
    regions = region.using(used | one, unused), region.using(used, unused | one)
    return [relax_near(relaxed, child, incumbent.worth, clock) for child in regions if child]
