"""Branch and bound over which bulls are used (Land and Doig 1960), for `max_sires` and `min_cows`.

A node has bulls that must be used and bulls that must not. Its bound comes from `facility`, which also fixes
any bull whose use, or absence, would pass the incumbent. A node with no choice left goes to `closing`.
"""

import heapq
import math
from dataclasses import dataclass, field, replace

import numpy as np

from optimizer.engine.clock import Clock, Steps
from optimizer.engine.closing import Closing, Explored
from optimizer.engine.duals import Relaxation
from optimizer.engine.facility import CowDuals, FacilityData
from optimizer.engine.problem import Ints, Mask
from optimizer.engine.region import Region
from optimizer.engine.relaxation import relax_near
from optimizer.engine.solver import EXACT, Incumbent
from optimizer.engine.subgradient import Ascent, ascend
from optimizer.engine.symmetry import earlier_first, first_equals

# A node within the gap is settled, but the next goal must search it again, so it is worth a little more work.
SPARE_VISITS = 100
OVERSHOOT = 0.1  # Steps aimed only at the best score would slow to nothing as the bound nears it.
GOOD_GAIN = 0.3  # of what is left to prove; a node that gains this much is tried again before it is split


@dataclass(frozen=True, order=True)
class _Node:
    bound: float
    used: Mask = field(compare=False)
    unused: Mask = field(compare=False)
    duals: CowDuals = field(compare=False)


class BullBranching:
    """Masks run over the bulls of the root's region."""

    def __init__(self, root: Relaxation, incumbent: Incumbent, clock: Clock) -> None:
        self._root, self._incumbent, self._clock = root, incumbent, clock
        self._sub, self._region = root.sub, root.sub.region
        self._bulls = self._region.tallies[self._region.bulls]
        self._queue: list[_Node] = []
        self._tried: set[bytes] = set()
        self._explored: list[Explored] = []
        self._leaves: list[Closing] = []
        self._latest = root  # of the best plan so far, and so a good start for the next relaxation
        self._spare_visits = SPARE_VISITS
        self._first_equals = first_equals(self._sub)

    def run(self, *, alone: bool) -> Steps[list[Explored]]:
        """`alone` says that the root holds every plan, so that its bound is the incumbent's."""
        root, incumbent = self._root, self._incumbent
        self._dive()
        yield
        data = FacilityData(root)
        unused = root.entry_costs[self._region.bulls] > incumbent.worth - root.bound + EXACT
        self._queue.append(_Node(root.bound, self._must(), unused, data.first_duals(self._latest)))
        while self._queue:
            self._visit(heapq.heappop(self._queue), data)
            if alone:
                parts: list[_Node | Closing | Explored] = [*self._queue[:1], *self._leaves, *self._explored]
                incumbent.prove(min([incumbent.worth, *(part.bound for part in parts)]))
            yield
        for leaf in sorted(self._leaves, key=lambda leaf: leaf.bound):
            self._explored.append((yield from leaf.finish()))
        return self._with_equals()

    def _must(self) -> Mask:
        return self._region.low[self._region.bulls] > 0

    def _counts(self, relaxed: Relaxation) -> Ints:
        region = relaxed.sub.region
        bull = self._bulls.searchsorted(region.tallies[region.owner])
        return np.bincount(bull[relaxed.assignment], minlength=len(self._bulls))

    def _relax(self, region: Region, near: Relaxation) -> Relaxation:
        return relax_near(near, region, self._incumbent.worth, self._clock)

    def _dive(self) -> None:
        """Find a good plan early, by dropping the least used bulls a few at a time."""
        region, relaxed, must = self._region, self._root, self._must()
        while relaxed.bound < self._incumbent.worth:
            counts = self._counts(relaxed)
            kept = (counts > 0) | must
            optional = np.flatnonzero(kept & ~must)
            short = int(np.count_nonzero(counts[optional] < region.problem.min_cows / 2))
            surplus = max(short, len(optional) - region.places(must))
            if not surplus:
                self._try(kept, ~kept, relaxed)
                return
            kept[optional[np.argsort(counts[optional], kind="stable")[: math.ceil(surplus * 0.6)]]] = False
            if (smaller := region.using(must, ~kept)) is None:
                return
            relaxed = self._relax(smaller, relaxed)

    def _try(self, used: Mask, unused: Mask, near: Relaxation) -> None:
        """Relax and round a node that leaves no choice of bulls to make."""
        if (key := used.tobytes() + unused.tobytes()) not in self._tried:
            self._tried.add(key)
            if region := self._region.using(used, unused):
                self._add_leaf(self._relax(region, near))

    def _add_leaf(self, relaxed: Relaxation) -> None:
        """Its proof waits, since a better choice of bulls may yet spare it that."""
        score = self._incumbent.worth
        if relaxed.bound <= score + EXACT:
            self._leaves.append(Closing(relaxed, self._incumbent, self._clock))
            self._leaves[-1].dive(is_leaf=True)
        if self._incumbent.worth < score:
            self._latest = relaxed

    def _visit(self, node: _Node, data: FacilityData) -> None:
        incumbent, sub = self._incumbent, self._sub
        used, unused = earlier_first(self._first_equals, node.used, node.unused)
        if node.bound > incumbent.worth + EXACT or (region := self._region.using(used, unused)) is None:
            return
        unused = ~np.isin(self._bulls, region.tallies)
        undecided = ~used & ~unused
        if not region.has_choice:
            self._try(used, unused, self._latest)
            return
        self._spare_visits -= incumbent.settles(node.bound)
        if incumbent.settles(node.bound) and (
            self._spare_visits < 0 or node.bound >= incumbent.worth - EXACT
        ):
            self._explored.append(Explored(node.bound, region))
            return
        target = min(incumbent.worth, sub.worst_score + sub.spans[0])
        aim = target + max(OVERSHOOT * (target - node.bound), min(sub.goal.gap, sub.spans[0]))
        ascent = ascend(data, node.duals, used, unused, aim, target, self._clock)
        bound = max(node.bound, ascent.bound)
        if bound > min(incumbent.worth, sub.worst_score) + EXACT:
            return
        if not incumbent.settles(bound):
            self._try(ascent.chosen, ~ascent.chosen, self._latest)
        needed = undecided & (ascent.if_unused > incumbent.worth + EXACT)
        useless = undecided & (ascent.if_used > incumbent.worth + EXACT)
        undecided &= ~needed & ~useless
        child = _Node(bound, used | needed, unused | useless, ascent.duals)
        if bound - node.bound > GOOD_GAIN * (target - node.bound) or not undecided.any():
            heapq.heappush(self._queue, child)
        else:
            self._branch(child, ascent, undecided)

    def _branch(self, node: _Node, ascent: Ascent, undecided: Mask) -> None:
        certainty = np.where(undecided, np.abs(ascent.share - 0.5), np.inf)
        region = self._region.using(node.used, node.unused)
        if region and np.count_nonzero(undecided) <= region.places(node.used):
            # Only `min_cows` is at stake, and the relaxation shows exactly which bulls fall short of it.
            relaxed, fewest = self._relax(region, self._latest), region.problem.min_cows
            if relaxed.bound > self._incumbent.worth or not relaxed.misplaced:
                self._add_leaf(relaxed)
                return
            certainty += np.abs(self._counts(relaxed).clip(max=fewest) / fewest - 0.5) * 2
            node = replace(node, bound=max(node.bound, relaxed.bound))
        bull = certainty.argmin()
        one = np.arange(len(undecided)) == bull
        for bound, used, unused in (
            (ascent.if_used[bull], node.used | one, node.unused),
            (ascent.if_unused[bull], node.used, node.unused | one),
        ):
            heapq.heappush(self._queue, _Node(max(node.bound, float(bound)), used, unused, node.duals))

    def _with_equals(self) -> list[Explored]:
        """Bulls left out for symmetry come back in, since the next goal may tell them apart."""
        left = [part for part in self._explored if part.bound <= self._incumbent.worth + EXACT]
        first = self._first_equals
        single = np.bincount(first)[first] == 1
        alive = np.array([np.isin(self._bulls, part.region.tallies) for part in left])
        if not left or single[alive.any(axis=0)].all():
            return left
        musts = [np.isin(self._bulls, part.region.tallies[part.region.low > 0]) for part in left]
        hull = self._region.using(np.all(musts, axis=0) & single, ~np.isin(first, first[alive.any(axis=0)]))
        return [Explored(min(part.bound for part in left), hull or self._region)]
