"""The linear relaxation, in which cows may be split between bulls, by column generation.

Solve the master over a few moves and options; at its duals, each cow looks for a cheaper column and each
tally for a cheaper count; repeat until none finds one (Desrosiers and Lübbecke 2005). That is quick only from
good duals, so they come from smaller programmes: first with the cows pooled, then with a sample of them.
"""

import math
from dataclasses import replace

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.duals import Duals, Relaxation
from optimizer.engine.master import Master, MasterSolution, break_even
from optimizer.engine.pricing import PooledCows, SplitCows, plain_duals
from optimizer.engine.problem import Ints
from optimizer.engine.region import Region
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.transportation import transport

FIRST_PENALTY, LAST_PENALTY = 10.0, 1e7  # for one cow too many, in spans of the score
SAMPLE_ABOVE, STRIDE = 1200, 5  # cows
# How near the bound must come to the master's value, in gaps. What is left the no-waste step would magnify.
CLOSE = 1e-5
MOST_SCALE = 30.0  # of inherited duals, in spans of the score


def relax(sub: Subproblem, plan: Ints | None, enough: float, clock: Clock) -> Relaxation:
    """Improve the duals until they are optimal, or their bound reaches `enough`. `plan` is the best known."""
    if plan is not None and sub.pairs and (duals := _hinted(sub)):
        return _generate(SplitCows(duals, sub.region.locate(plan)), enough, clock)
    if plan is not None and sub.region.hint and not sub.pairs:
        # The last goal left few matings, so pooling would mislead.
        return _generate(SplitCows(plain_duals(sub), sub.region.locate(plan)), enough, clock)
    return _from_pooled(PooledCows(sub), enough, clock)


def _from_pooled(cows: PooledCows, enough: float, clock: Clock) -> Relaxation:
    """The pooled programme is the answer if only counts matter and its counts can be paired."""
    sub = cows.first_duals.sub
    pooled = _generate(cows, math.inf if sub.pairs else enough, clock)
    if not sub.pairs:
        if sub.allowed is None or pooled.bound >= enough:
            return pooled
        if sub.allowed[np.arange(sub.cows), pooled.assignment].all():
            return pooled
        counts = np.bincount(pooled.assignment, minlength=sub.width)
        pairing = transport(None, sub.allowed, counts, clock)
        pooled = replace(pooled, assignment=pairing.assignment)
        if pairing.stuck is None:
            return pooled
    duals = replace(pooled.duals, pooled=False)
    if not pooled.bound < math.inf:  # Its multipliers are penalties, and no guide.
        duals = plain_duals(sub)
    return _from_samples(duals, pooled.assignment, enough, clock)


def relax_near(near: Relaxation, region: Region, enough: float, clock: Clock) -> Relaxation:
    """The same goal in another region, starting from the duals and plan of `near`."""
    sub, before = near.sub.within(region), near.sub.region
    prices = break_even(sub, near.duals.multipliers)[0]
    _, new, old = np.intersect1d(region.tallies, before.tallies, assume_unique=True, return_indices=True)
    prices[new] = near.duals.prices[old]
    duals = Duals(sub, near.duals.multipliers, prices, near.duals.pooled)
    start = region.locate(before.columns[near.assignment])
    if duals.pooled:
        cows = PooledCows(sub)
        cows.start_from(duals, start[start >= 0])
        return _from_pooled(cows, enough, clock)
    return _generate(SplitCows(duals, start), enough, clock)


def greedy_plan(sub: Subproblem) -> Ints:
    """The columns that suit the average cow, filled in order. It ignores most limits."""
    return PooledCows(sub).assignment()


def _hinted(sub: Subproblem) -> Duals | None:
    """The last goal's duals, scaled up to cover this goal's one term and still price its ceilings."""
    hint, term = sub.region.hint, sub.weights[0]
    if hint is None or sub.terms > 1 or sub.goal.capped_sum or len(hint.rates) != len(term):
        return None
    held = sub.weights[1:].any(axis=0) & (hint.rates > 0)
    if not any(held[sub.criteria.index(pair)] for pair in sub.pairs):
        return None
    most = MOST_SCALE * sub.spans[0] / (hint.rates @ sub.dearest)
    scale = min(most, (term[held] / hint.rates[held]).max()) if held[term > 0].all() else most
    multipliers = np.zeros(len(sub.limits))
    multipliers[0] = 1
    multipliers[1 : len(sub.weights)] = sub.weights[1:] @ (scale * hint.rates - term).clip(min=0)
    return Duals(sub, multipliers, scale * hint.prices[hint.tallies.searchsorted(sub.region.tallies)])


def _from_samples(duals: Duals, start: Ints, enough: float, clock: Clock) -> Relaxation:
    sub = duals.sub
    if sub.cows <= SAMPLE_ABOVE:
        return _generate(SplitCows(duals, _if_allowed(sub, start)), enough, clock)
    rough = _from_samples(replace(duals, sub=sub.sample(STRIDE)), start[::STRIDE], math.inf, clock)
    if rough.bound == math.inf:  # The sample may be infeasible where the herd is not.
        return _generate(SplitCows(duals, _if_allowed(sub, start)), enough, clock)
    duals, guess = replace(rough.duals, sub=sub), rough.assignment.repeat(STRIDE)[: sub.cows]
    return _generate(SplitCows(duals, _if_allowed(sub, guess), trusted=True), enough, clock)


def _if_allowed(sub: Subproblem, start: Ints) -> Ints:
    return start if sub.allowed is None else np.where(sub.allowed[np.arange(sub.cows), start], start, -1)


def _generate(cows: PooledCows | SplitCows, enough: float, clock: Clock) -> Relaxation:
    """The loop itself. The penalty on broken rows rises until they are kept or the bound is infinite."""
    duals = cows.first_duals
    sub, master = duals.sub, Master(duals.sub)
    close = min(CLOSE * sub.goal.gap, 0.1 * sub.spans[0]) if sub.cows == sub.herd else 0.1 * sub.spans[0]
    best, bound, best_cheapest, penalty = duals, -math.inf, np.zeros(0), FIRST_PENALTY
    solution: MasterSolution | None = None
    while True:
        clock.tick()
        cheapest, exhausted = cows.price(duals)
        if (latest := duals.bound(cheapest)) > bound:
            best, bound, best_cheapest = duals, latest, cheapest
        if bound > sub.worst_score + 1e-6 * sub.spans[0]:
            bound = math.inf
        if bound >= enough - close * (not sub.goal.last):
            break
        gaining = np.flatnonzero((duals.least_count_costs < 0) | (sub.region.low > 0))
        exhausted &= not master.add_options(gaining, duals.best_counts_if_used[gaining])
        if solution and (solution.value - bound <= close or exhausted):
            if solution.feasible or penalty >= LAST_PENALTY:
                break
            penalty *= 100
        if (solution := cows.advance(master, duals, penalty, clock)) is None:
            break  # The solver failed, which costs a sharper bound and nothing else.
        duals = solution.duals
    return Relaxation(best, bound, cows.assignment(), best_cheapest)
