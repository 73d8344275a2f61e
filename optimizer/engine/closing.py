"""Closing the gap between a region's relaxation and its best whole plan."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock, OutOfWork, Steps
from optimizer.engine.counts import CountSearch
from optimizer.engine.duals import Relaxation
from optimizer.engine.exchange import exchanged_plans
from optimizer.engine.knapsack import Knapsacks
from optimizer.engine.region import Region
from optimizer.engine.relaxation import relax_near
from optimizer.engine.rounding import rounded_plan
from optimizer.engine.solver import EXACT, Incumbent

# The work that enumeration may spend before HiGHS takes over. HiGHS is far the slower on counts alone.
WORK_ON_COUNTS, WORK_WITH_PAIRS = 400_000_000, 20_000_000
BRIEF_WORK, BRIEF_CHOICES = 4_000_000, 150  # the latter in matings beyond one a cow, for HiGHS
LEAF_GAP = 0.1  # of the gap. A leaf aims closer than it must, since its score prunes the other leaves.
NEAR = 3  # cows more or fewer than the relaxation gives a bull
PACK_TURNS, EXCHANGES = 5, 6
FIRST_CORE = 60  # cows with a choice


@dataclass(frozen=True, eq=False)
class Explored:
    """What is proven about one region."""

    bound: float
    region: Region
    relaxed: Relaxation | None = None

    def up_to(self, score: float) -> Region | None:
        """What is left of the region for plans that score no more than this."""
        if self.bound > score + EXACT or self.bound == math.inf:
            return None
        if self.relaxed is None or score == math.inf:
            return self.region
        sub = self.relaxed.sub
        slack = max(0.0, score - self.relaxed.bound) + 1e-12 * sub.spans[0]
        # Narrowing a large herd would take longer than the no-waste step, which seldom looks at it twice.
        return self.relaxed.narrowed(slack, unless_large=sub.goal.only is None)


class Closing:
    def __init__(self, relaxed: Relaxation, incumbent: Incumbent, clock: Clock) -> None:
        self.relaxed, self._incumbent, self._clock = relaxed, incumbent, clock
        # With two sums over the matings, the counts no longer decide the best pairing.
        self._counts = CountSearch(relaxed, incumbent, clock) if len(relaxed.sub.pairs) < 2 else None
        self._core_bound, self._core_slack = relaxed.bound, 0.0

    @property
    def bound(self) -> float:
        return max(self._core_bound, self._counts.bound if self._counts else -math.inf)

    @property
    def done(self) -> bool:
        return self._incumbent.settles(self.bound)

    @property
    def has_cuts(self) -> bool:
        return bool(self._counts and self._counts.judge.cuts)

    def dive(self, *, is_leaf: bool = False) -> None:
        """Offer good plans that lie near the relaxed one."""
        if self.relaxed.bound < self._incumbent.score:
            self._incumbent.offer(self.relaxed.sub.region.columns[self.relaxed.assignment])
        sub = self.relaxed.sub
        aim = sub.goal.gap * (LEAF_GAP if is_leaf else 0.99)
        wanted = sub.pairs and (sub.goal.only is None or not self._counts)
        if not self.done and self.relaxed.duals.prices_whole_units:
            self._fill_packs()
        elif (
            wanted
            and self._incumbent.score > self.bound + aim
            and (plan := rounded_plan(self.relaxed, aim)) is not None
        ):
            self._incumbent.offer(sub.region.columns[plan])
        if self._counts:
            self._counts.dive()
        elif not self.done:
            self._fix_counts_and_pair()

    def _fill_packs(self) -> None:
        """Raise the bound and improve the plan by turns, until they meet or the turns are spent."""
        relaxed, incumbent, columns = self.relaxed, self._incumbent, self.relaxed.sub.region.columns
        knapsacks, best = Knapsacks(relaxed), math.inf
        for turn in range(PACK_TURNS):
            if turn:
                knapsacks.ascend(self._clock)
            if (bound := knapsacks.bound()) > self.bound:
                self._core_bound = bound
                if self._counts:
                    self._counts.start_from(bound, knapsacks.cow_prices)
            if self.done:
                return
            plan = knapsacks.plan(self._clock)
            # The best plan so far is as good a start now and then, and one that keeps every ceiling.
            if turn == 2 and incumbent.assignment is not None:
                plan = own if (own := relaxed.sub.region.locate(incumbent.assignment)).min() >= 0 else plan
            plans = exchanged_plans(relaxed, plan)
            for _ in range(EXCHANGES * (turn > 0)):
                self._clock.tick()
                incumbent.offer(columns[next(plans, plan)])
                if self.done:
                    return
            if turn > 1 and incumbent.score == best and incumbent.cutoff - self.bound > relaxed.sub.goal.gap:
                return  # The plan has stopped improving, and the bound is far off.
            best = incumbent.score

    def _fix_counts_and_pair(self) -> None:
        """With whole counts fixed, the relaxation splits only a few cows, and a small core settles those."""
        relaxed, incumbent, region = self.relaxed, self._incumbent, self.relaxed.sub.region
        rounded = region.tallied(np.bincount(relaxed.assignment, minlength=relaxed.sub.width))
        if (near := region.within(rounded - NEAR, (rounded + NEAR) * (rounded > 0))) is None:
            return
        relaxed = relax_near(relaxed, near, incumbent.score, self._clock)
        if relaxed.bound >= incumbent.score:
            return
        counts = CountSearch(relaxed, incumbent, self._clock).promising_counts()
        if counts is not None and (fixed := near.within(near.tallied(counts), near.tallied(counts))):
            paired = Closing(relax_near(relaxed, fixed, incumbent.score, self._clock), incumbent, self._clock)
            incumbent.offer(fixed.columns[paired.relaxed.assignment])
            if not self.done and not paired.done:
                paired._widen_core()

    def enumerate(self, work: float) -> Steps[None]:
        if self._counts:
            yield from self._counts.prove(work)

    def finish(self) -> Steps[Explored]:
        sub = self.relaxed.sub
        yield from self.enumerate(
            BRIEF_WORK if sub.goal.brief else WORK_WITH_PAIRS if sub.pairs else WORK_ON_COUNTS
        )
        while not self.done:
            yield
            if not self._widen_core():
                break
        return self.explored()

    def explored(self) -> Explored:
        region, ties = self.relaxed.sub.region, self._counts.ties if self._counts else None
        if ties is None:
            return Explored(self.bound, region, self.relaxed)
        listing = region.listing(ties) if len(ties) else None
        return (
            Explored(min(self.bound, self._incumbent.score), listing)
            if listing
            else Explored(self.bound, region)
        )

    def _widen_core(self) -> bool:
        """Give HiGHS the choices of least reduced cost, more each time. Says whether any are left."""
        relaxed, incumbent = self.relaxed, self._incumbent
        whole = min(incumbent.cutoff, relaxed.sub.worst_score + relaxed.sub.spans[0]) - relaxed.bound
        if relaxed.sub.goal.brief and _choices(relaxed.narrowed(whole)) > BRIEF_CHOICES:
            raise OutOfWork
        # PuLP is slow to import, and most plans have no need of it.
        from optimizer.engine.milp import solve_region

        slack = max(4 * self._core_slack, 4 * (self.bound - relaxed.bound)) or self._first_slack()
        slack = self._core_slack = whole if 2 * slack > whole else slack
        core = relaxed.narrowed(slack)
        bound = (
            solve_region(relaxed.sub.within(core, by_tiers=False), incumbent, self._clock, self.bound)
            if core
            else math.inf
        )
        if bound <= relaxed.sub.worst_score or slack < whole or incumbent.assignment is not None:
            bound = min(bound, relaxed.bound + slack)
        self._core_bound = max(self._core_bound, bound)
        return slack < whole

    def _first_slack(self) -> float:
        relaxed, sub = self.relaxed, self.relaxed.sub
        if relaxed.duals.pooled or sub.width == 1:
            return float(sub.spans[0])
        second = np.concatenate([np.partition(costs, 1, axis=1)[:, 1] for _, costs in relaxed.duals.blocks()])
        leads = np.sort(second - relaxed.cheapest)
        return float(np.clip(leads[min(FIRST_CORE, len(leads) - 1)], 1e-4 * sub.spans[0], sub.spans[0]))


def _choices(region: Region | None) -> int:
    if region is None:
        return 0
    cows = len(region.problem.cows)
    return (cows * len(region.columns) if region.allowed is None else int(region.allowed.sum())) - cows
