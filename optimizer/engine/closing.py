"""From the relaxation to a whole plan and its proof, by integer cores that widen until the bound is met."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import Goal
from optimizer.engine.exchanges import Exchanges, Moves
from optimizer.engine.prices import Prices
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Region
from optimizer.engine.relaxation import Relaxed, relax
from optimizer.engine.rounding import Rounding
from optimizer.engine.search import EXACT, Attempt
from optimizer.engine.subproblem import Subproblem

FIRST_ROUTES = 60
ROUNDING_ROUTES = 200


@dataclass(frozen=True, eq=False)
class Finding:
    bound: float  # on the plans in `region`
    region: Region
    relaxed: Relaxed | None

    def up_to(self, score: float) -> Region | None:
        """What is left of the region for plans that score no more than this."""
        if self.bound > score + EXACT or self.bound == math.inf:
            return None
        if self.relaxed is None or score == math.inf:
            return self.region
        return self.relaxed.prices.narrowed(max(0.0, score - self.relaxed.bound))


def round_off(relaxed: Relaxed, attempt: Attempt) -> None:
    """Offer whole plans that lie near the relaxed one."""
    sub = relaxed.prices.sub
    if relaxed.bound < attempt.score:
        attempt.offer(sub.region.sires[relaxed.home])
    if not attempt.settles(relaxed.bound):
        slack = min(attempt.score - relaxed.bound, sub.spans[0])
        moves = Exchanges(relaxed, slack).moves(ROUNDING_ROUTES, slack)
        if (plan := Rounding(relaxed, moves).best_plan()) is not None:
            attempt.offer(sub.region.sires[plan])


def close_gap(relaxed: Relaxed, attempt: Attempt, clock: Clock) -> Finding:
    """Offer the region's best plan, and prove a bound on the region."""
    sub, bound = relaxed.prices.sub, relaxed.bound
    if attempt.settles(bound):
        return Finding(bound, sub.region, relaxed)
    # PuLP is slow to import, and a plan that the relaxation settles has no need of it.
    from optimizer.engine.core import Core

    exchanges = Exchanges(relaxed, attempt.cutoff - relaxed.bound)
    routes = FIRST_ROUTES if exchanges.routes > 4 * FIRST_ROUTES else exchanges.routes
    while not attempt.settles(bound):
        clock.tick()
        cutoff = attempt.cutoff
        moves = exchanges.moves(routes, cutoff - relaxed.bound)
        core = Core(sub, relaxed.home, moves, *relaxed.prices.count_range(cutoff - relaxed.bound))
        answer = core.solve(cutoff, 0.9 * sub.goal.gap, bound + 0.9 * sub.goal.gap, clock)
        bound = max(bound, min(answer.bound, relaxed.bound + moves.beyond))
        if answer.flow is not None:
            _offer_moves(relaxed, moves, answer.flow, attempt, clock)
            if not attempt.settles(answer.bound) and exchanges.deepen(moves, answer.flow):
                continue
        if attempt.cutoff < cutoff:  # A good plan rules out most routes, so take all the rest.
            routes = exchanges.routes
        elif not attempt.settles(relaxed.bound + moves.beyond):
            routes *= 4
        else:  # The solver stopped early, or its plan failed the check: the bound stays as it is.
            break
    return Finding(bound, sub.region, relaxed)


def _offer_moves(relaxed: Relaxed, moves: Moves, flow: Floats, attempt: Attempt, clock: Clock) -> None:
    sub, plan = relaxed.prices.sub, relaxed.home.copy()
    made = (flow > 0.5) & (moves.size == 1)
    plan[moves.cow[made]] = moves.new[made]
    attempt.offer(sub.region.sires[plan])
    if np.abs(flow - made).max(initial=0) > 1e-6:
        gains = np.bincount(moves.new, flow, sub.sires) - np.bincount(moves.old, flow, sub.sires)
        counts = np.bincount(relaxed.home, minlength=sub.sires) + np.rint(gains).astype(np.int64)
        if (paired := _pair(relaxed.prices, counts, sub.region.sires[plan], clock)) is not None:
            attempt.offer(paired)


def _pair(prices: Prices, counts: Ints, start: Ints, clock: Clock) -> Ints | None:
    """The best pairing that gives each bull exactly his count: a transportation problem."""
    sub = prices.sub
    region = sub.region.within(counts, counts)
    if region is None:
        return None
    term = np.zeros((1, len(sub.criteria)))
    term[0, list(sub.per_pair)] = 1.0
    pairing = Subproblem(sub.criteria, Goal(term, np.zeros(1), np.full(term.size, math.inf), 0.9), region)
    rate = float(term[0] @ prices.rates)
    tolls = prices.tolls[counts > 0] / rate if rate > 0 else np.zeros(pairing.sires)
    return region.sires[relax(Prices(pairing, np.ones(1), tolls), start, math.inf, clock).home]
