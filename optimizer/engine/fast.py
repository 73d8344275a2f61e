"""The fast path: prices give the bound, and only what they leave open goes to the integer solver."""

import math

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.closing import Finding, close_gap, round_off
from optimizer.engine.prices import Prices
from optimizer.engine.problem import Floats, Ints, Problem
from optimizer.engine.region import Region
from optimizer.engine.relaxation import Relaxed, relax
from optimizer.engine.search import Attempt, Search
from optimizer.engine.selection import Selection, misplaced
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.twins import dealt, eldest_twins, shared_out

FEW_COWS = 0.005  # of the herd; so few can be put right by the integer core alone


class Fast(Search):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        # Limits on the order count bulls singly, so under them no bull can stand for another.
        singly = problem.budget or problem.max_sires is not None or problem.min_cows > 1
        names = np.arange(len(problem.sires)) * bool(singly)
        self._eldest = eldest_twins(
            [names, problem.allowed, *(criterion.costs for criterion in self.criteria)]
        )
        self._low = np.zeros_like(problem.most) if problem.least is None else problem.least.clip(min=0)
        self._high = problem.most.clip(0, len(problem.cows))
        possible = (self.ceilings >= 0).all() and (self._low <= self._high).all()
        whole = Region.whole(problem, self._eldest, self._low, self._high) if possible else None
        self._whole = [whole] if whole else []

    def completed(self, assignment: Ints) -> Ints:
        return shared_out(assignment, self._eldest, self._low, self._high)

    def improve(self, attempt: Attempt, clock: Clock) -> None:
        regions = self._whole if attempt.regions is None else attempt.regions
        findings: list[Finding] = []
        for region in regions:
            relaxed = _relax(Subproblem(self.criteria, attempt.goal, region), attempt, clock)
            if len(regions) == 1:
                attempt.prove(relaxed.bound)
            if not attempt.settles(relaxed.bound) and misplaced(relaxed) > FEW_COWS * len(self.problem.cows):
                findings += Selection(relaxed, attempt, clock).run()
            else:
                round_off(relaxed, attempt)
                findings.append(close_gap(relaxed, attempt, clock))
        attempt.prove(min((finding.bound for finding in findings), default=math.inf))
        attempt.regions = [left for finding in findings if (left := finding.up_to(attempt.score))]


def _relax(sub: Subproblem, attempt: Attempt, clock: Clock) -> Relaxed:
    """Start as if every cow were the average cow: fill the best bulls, and toll them until they tie."""
    region, plain = sub.region, Prices.plain(sub)
    average: Floats = plain.tolls + sum(
        plain.rates[k] * table.mean(axis=0) for k, table in sub.per_pair.items()
    )
    order = np.lexsort((-region.high, region.low == 0, average))
    counts = np.empty_like(order)
    counts[order] = dealt(sub.cows, region.low[order], region.high[order])
    filled = np.repeat(region.sires, counts)
    attempt.offer(filled)
    level = average[counts > region.low].max(initial=average.min())
    tolls = plain.tolls + np.where(counts > 0, level - average, 0.0)
    start = filled if attempt.assignment is None else attempt.assignment
    return relax(Prices(sub, plain.multipliers, tolls), start, attempt.score, clock)
