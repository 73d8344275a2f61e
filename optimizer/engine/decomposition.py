"""The fast path: bound each region by its relaxation, then close the gap by the cheapest means that will do.

1. A region whose counts are listed needs only those judged (`benders`).
2. Otherwise relax it (`relaxation`), and decide the tiers of any volume discounts (`tiers`).
3. If the relaxed plan all but keeps `max_sires` and `min_cows`, or the pairing has no price, look for whole
   counts near it (`closing`).
4. If that is not so, or takes too long, branch on which bulls are used, and close each leaf in the same way.

What is left of the regions at the end is all that the next goal has to search.
"""

from functools import partial

import numpy as np

from optimizer.engine.benders import CountJudge
from optimizer.engine.branching import BullBranching
from optimizer.engine.clock import Clock, Steps
from optimizer.engine.closing import Closing, Explored
from optimizer.engine.duals import Relaxation
from optimizer.engine.linear_branching import branch_on_relaxations
from optimizer.engine.relaxation import greedy_plan, relax
from optimizer.engine.solver import EXACT, TIE, Incumbent, Solver
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.tiers import branch_on_tiers

FEW_COWS = 0.005  # of the herd; so few misplaced cows can be put right without branching on bulls
WORK_BEFORE_BRANCHING = 2_000_000


class Decomposition(Solver):
    def improve(self, incumbent: Incumbent, clock: Clock) -> Steps[None]:
        whole = [self.whole] if self.whole else []
        regions = whole if incumbent.regions is None else list(incumbent.regions)
        incumbent.regions, explored = regions, list[Explored]()
        for region in regions:
            sub = self.subproblem(incumbent.goal, region)
            if incumbent.assignment is None:  # Even with no time at all, this may give a plan.
                incumbent.offer(region.columns[greedy_plan(sub)])
            clock.tick()
            explored += yield from _explore(sub, incumbent, clock, alone=len(regions) == 1)
        incumbent.prove(min([incumbent.worth, *(part.bound for part in explored)]))
        explored.sort(key=lambda part: part.bound)
        incumbent.regions = (left for part in explored if (left := part.up_to(incumbent.score)))


def _explore(sub: Subproblem, incumbent: Incumbent, clock: Clock, *, alone: bool) -> Steps[list[Explored]]:
    region = sub.region
    listed = region.low[None, : sub.width] if (region.low == region.high).all() else region.listed
    if listed is not None and len(sub.pairs) < 2:
        bounds = CountJudge(sub, incumbent, clock).judge(listed, np.arange(sub.width))
        kept = bounds <= incumbent.score + (EXACT if sub.goal.only is None else TIE)
        left = region if kept.all() else region.listing(listed[kept]) if kept.any() else None
        return [Explored(min(bounds.min(), incumbent.score), left)] if left else []

    relaxed = relax(sub, incumbent.assignment, incumbent.worth, clock)
    if alone:
        incumbent.prove(relaxed.bound)
    if sub.discounted:
        explore = partial(_close, incumbent=incumbent, clock=clock, alone=False)
        return (yield from branch_on_tiers(relaxed, incumbent, clock, explore, alone=alone))
    return (yield from _close(relaxed, incumbent, clock, alone=alone))


def _close(relaxed: Relaxation, incumbent: Incumbent, clock: Clock, *, alone: bool) -> Steps[list[Explored]]:
    """`alone` says that the region holds every plan."""
    sub, region = relaxed.sub, relaxed.sub.region
    closing = Closing(relaxed, incumbent, clock)
    # Where the relaxed plan keeps those limits as it is, the gap lies in the counts and not in the choice.
    may_branch = region.has_choice and (relaxed.misplaced > 0 or not relaxed.duals.pair_rates.any())
    if not may_branch or not relaxed.duals.pair_rates.any() or relaxed.misplaced <= FEW_COWS * sub.cows:
        closing.dive()
        if not closing.done:
            yield
        if not may_branch:
            return [(yield from closing.finish())]
        yield from closing.enumerate(WORK_BEFORE_BRANCHING)
    if closing.done:
        return [closing.explored()]
    if relaxed.duals.pooled and relaxed.misplaced and not closing.has_cuts:
        return (yield from branch_on_relaxations(relaxed, incumbent, clock))
    if relaxed.duals.pooled and not closing.has_cuts:
        return [(yield from closing.finish())]
    return (yield from BullBranching(relaxed, incumbent, clock).run(alone=alone))
