"""Branch and bound over which bulls are used, for `max_sires` and `min_cows` on herds of any size."""

import heapq
import math
from dataclasses import dataclass, field, replace

import numpy as np

from optimizer.engine.auction import Sale, auction
from optimizer.engine.bidding import Bids, Market
from optimizer.engine.clock import Clock
from optimizer.engine.closing import Finding, close_gap, round_off
from optimizer.engine.prices import Prices
from optimizer.engine.problem import Mask
from optimizer.engine.region import Region
from optimizer.engine.relaxation import Relaxed, relax
from optimizer.engine.search import EXACT, Attempt
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.twins import eldest_twins, in_birth_order

# A node within the gap is settled, but the next goal must search it again, so it is worth a little more work.
SPARE_VISITS = 100
OVERSHOOT = 0.1  # Steps aimed only at the best score would slow to nothing as the bound nears it.
GOOD_GAIN = 0.3  # of what is left to prove; a node that gains this much is tried again before it is split


def misplaced(relaxed: Relaxed) -> int:
    """How many cows the relaxed plan would have to move to keep `max_sires` and `min_cows`."""
    problem = relaxed.prices.sub.region.problem
    counts = np.sort(np.bincount(relaxed.home))[::-1]
    kept = counts[: problem.max_sires]
    return int(counts[len(kept) :].sum() + np.minimum(kept, problem.min_cows - kept).clip(min=0).sum())


@dataclass(frozen=True, order=True)
class _Node:
    bound: float
    used: Mask = field(compare=False)
    unused: Mask = field(compare=False)
    bids: Bids = field(compare=False)


class Selection:
    def __init__(self, root: Relaxed, attempt: Attempt, clock: Clock) -> None:
        self._root, self._attempt, self._clock = root, attempt, clock
        self._sub = root.prices.sub
        self._queue: list[_Node] = []
        self._tried: set[bytes] = set()
        self._findings: list[Finding] = []
        self._waiting: list[Relaxed] = []
        self._latest = root
        self._spare_visits = SPARE_VISITS
        sub, region = self._sub, self._sub.region
        figures = (sub.per_sire, sub.per_unit, sub.stock, *sub.per_pair.values())
        self._eldest = eldest_twins([region.low, region.high, region.allowed, *figures])

    def run(self) -> list[Finding]:
        self._dive()
        if not any(self._root.prices.rates[k] for k in self._sub.per_pair):
            # Only the counts matter, so the integer core is small however many cows must move.
            return [close_gap(self._root, self._attempt, self._clock)]
        region = self._sub.region
        market = Market(self._root)
        bids = market.opening_bids(self._latest.prices)
        self._queue.append(_Node(self._root.bound, region.low > 0, region.high == 0, bids))
        while self._queue:
            self._visit(heapq.heappop(self._queue), market)
        self._waiting.sort(key=lambda relaxed: relaxed.bound)
        self._findings += [close_gap(relaxed, self._attempt, self._clock) for relaxed in self._waiting]
        return self._gathered()

    def _gathered(self) -> list[Finding]:
        """Twins that this goal left out come back in, since the next goal may tell them apart."""
        left = [finding for finding in self._findings if finding.bound <= self._attempt.score + EXACT]
        root, single = self._sub.region, np.bincount(self._eldest)[self._eldest] == 1
        alive = np.array([np.isin(root.sires, finding.region.sires) for finding in left])
        if not left or single[alive.any(axis=0)].all():
            return left
        musts = [np.isin(root.sires, finding.region.sires[finding.region.low > 0]) for finding in left]
        unused = ~np.isin(self._eldest, self._eldest[alive.any(axis=0)])
        hull = root.using(np.all(musts, axis=0) & single, unused)
        return [Finding(min(finding.bound for finding in left), hull or root, None)]

    def _dive(self) -> None:
        """Find a good plan early, by dropping the least used bulls a few at a time."""
        region, relaxed = self._sub.region, self._root
        problem = region.problem
        while relaxed.bound < self._attempt.score:
            sires = relaxed.prices.sub.region.sires
            counts = np.bincount(sires[relaxed.home], minlength=len(problem.sires))[region.sires]
            kept = (counts > 0) | (region.low > 0)
            optional = np.flatnonzero(kept & (region.low == 0))
            short = int(np.count_nonzero(counts[optional] < problem.min_cows / 2))
            surplus = max(short, len(optional) - region.places(region.low))
            if not surplus:
                self._try(kept, ~kept)
                return
            kept[optional[np.argsort(counts[optional], kind="stable")[: math.ceil(surplus * 0.6)]]] = False
            if (smaller := region.using(region.low > 0, ~kept)) is None:
                return
            relaxed = self._relax(smaller, relaxed)

    def _relax(self, region: Region, near: Relaxed) -> Relaxed:
        sub, before = Subproblem(self._sub.criteria, self._sub.goal, region), near.prices.sub.region
        prices = Prices.plain(sub, near.prices.multipliers)
        _, new, old = np.intersect1d(region.sires, before.sires, return_indices=True)
        prices.tolls[new] = near.prices.tolls[old]
        return relax(prices, before.sires[near.home], self._attempt.score, self._clock)

    def _try(self, used: Mask, unused: Mask) -> None:
        """Settle the plans of a node that leaves no choice of bulls to make."""
        if (key := used.tobytes() + unused.tobytes()) in self._tried:
            return
        self._tried.add(key)
        if region := self._sub.region.using(used, unused):
            self._finish(self._relax(region, self._latest))

    def _finish(self, relaxed: Relaxed) -> None:
        score = self._attempt.score
        round_off(relaxed, self._attempt)
        if self._attempt.score - relaxed.bound > self._sub.spans[0]:
            self._findings.append(close_gap(relaxed, self._attempt, self._clock))
        else:  # A better choice of bulls may yet spare this one its integer solve.
            self._waiting.append(relaxed)
        if self._attempt.score < score:
            self._latest = relaxed

    def _visit(self, node: _Node, market: Market) -> None:
        attempt = self._attempt
        used, unused = in_birth_order(self._eldest, node.used, node.unused)
        if node.bound > attempt.score or (region := self._sub.region.using(used, unused)) is None:
            return
        unused = ~np.isin(self._sub.region.sires, region.sires)
        undecided = ~used & ~unused
        if not region.has_choice:
            self._try(used, unused)
            return
        self._spare_visits -= attempt.settles(node.bound)
        if attempt.settles(node.bound) and (self._spare_visits < 0 or node.bound >= attempt.score - EXACT):
            self._findings.append(Finding(node.bound, region, None))
            return
        target = min(attempt.score, self._sub.worst_score + self._sub.spans[0])
        aim = target + max(OVERSHOOT * (target - node.bound), self._sub.goal.gap)
        sale = auction(market, node.bids, used, unused, aim, target, self._clock)
        bound = max(node.bound, sale.bound)
        if bound > min(attempt.score, self._sub.worst_score):
            return
        if not attempt.settles(bound):
            self._try(sale.chosen, ~sale.chosen)
        needed = undecided & (sale.if_unused > attempt.score)
        useless = undecided & (sale.if_used > attempt.score)
        used, unused, undecided = used | needed, unused | useless, undecided & ~needed & ~useless
        gaining = bound - node.bound > GOOD_GAIN * (target - node.bound)
        if gaining or not undecided.any():
            heapq.heappush(self._queue, _Node(bound, used, unused, sale.bids))
        else:
            self._branch(_Node(bound, used, unused, sale.bids), sale, undecided)

    def _branch(self, node: _Node, sale: Sale, undecided: Mask) -> None:
        root, doubt = self._sub.region, np.where(undecided, np.abs(sale.share - 0.5), np.inf)
        region = root.using(node.used, node.unused)
        if region and np.count_nonzero(undecided) <= root.places(node.used.astype(np.int64)):
            # Only `min_cows` is at stake, and the relaxation shows exactly which bulls fall short of it.
            relaxed = self._relax(region, self._latest)
            if relaxed.bound > self._attempt.score or not misplaced(relaxed):
                self._finish(relaxed)
                return
            counts = np.bincount(root.locate(region.sires[relaxed.home]), minlength=len(doubt))
            doubt += np.abs(counts.clip(max=root.problem.min_cows) / root.problem.min_cows - 0.5) * 2
            node = replace(node, bound=max(node.bound, relaxed.bound))
        sire = doubt.argmin()
        one = np.arange(len(undecided)) == sire
        for bound, used, unused in (
            (sale.if_used[sire], node.used | one, node.unused),
            (sale.if_unused[sire], node.used, node.unused | one),
        ):
            heapq.heappush(self._queue, _Node(max(node.bound, float(bound)), used, unused, node.bids))
