"""The engine's entry points."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from optimizer.engine.balance import balance, default_gap, scaled_weights
from optimizer.engine.clock import Clock, Tick
from optimizer.engine.criteria import Goal
from optimizer.engine.fast import Fast
from optimizer.engine.measures import evaluate, order_cost, sire_counts, value_of
from optimizer.engine.payoff import any_plan, build_payoff
from optimizer.engine.problem import Ints, Method, Objective, Problem
from optimizer.engine.results import Outcome, PayoffTable, Plan
from optimizer.engine.search import Search

TIME_LIMIT = 300.0
PAYOFF_SHARE = 0.75  # of the time, so that a slow payoff table still leaves some for the balance


def payoff_table(
    problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None
) -> PayoffTable:
    clock = Clock(time_limit, on_tick)
    return build_payoff(Fast(problem), clock)


def solve(
    problem: Problem,
    weights: Mapping[str, float],
    *,
    method: Method = "minimax",
    gap: float | None = None,
    time_limit: float = TIME_LIMIT,
    payoff: PayoffTable | None = None,
    on_stage: Callable[[str], None] | None = None,
    on_tick: Tick | None = None,
    search: Callable[[Problem], Search] = Fast,
) -> Plan:
    """The plan that best balances the objectives. `on_tick` is called often, and may raise to cancel."""
    clock = Clock(time_limit, on_tick)
    if gap is not None and not 0 <= gap < math.inf:
        raise ValueError("The gap must be 0 or more.")
    scaled = scaled_weights(problem, weights)
    if on_stage:
        on_stage("ideals")
    searcher = search(problem)
    if payoff is None:
        payoff = build_payoff(searcher, clock, PAYOFF_SHARE)
    if on_stage:
        on_stage("balancing")
    return balance(
        searcher, payoff, scaled, method, default_gap(len(problem.cows)) if gap is None else gap, clock
    )


def find_plan(problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None) -> Ints:
    """Any plan within the limits."""
    clock = Clock(time_limit, on_tick)
    return any_plan(Fast(replace(problem, objectives=())), clock)


def best_alone(
    problem: Problem, objective: Objective, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None
) -> Outcome:
    """The best plan for one objective, which need not be among the problem's own."""
    clock = Clock(time_limit, on_tick)
    search = Fast(replace(problem, objectives=(objective,)))
    plan = search.minimise(Goal.lowest(0, search.ceilings), clock, []).proven_plan
    return Outcome(plan, evaluate(problem, plan) | {objective.key: value_of(objective, plan)})


def cheapest_order(problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None) -> float:
    """The least cost by the formula of the problem's budget, whose limit is ignored."""
    if problem.budget is None:
        raise ValueError("The problem has no budget to take prices from.")
    clock = Clock(time_limit, on_tick)
    search = Fast(replace(problem, objectives=(), budget=replace(problem.budget, limit=math.inf)))
    plan = search.minimise(Goal.lowest(len(search.criteria) - 1, search.ceilings), clock, []).proven_plan
    return order_cost(problem.budget, sire_counts(problem, plan))
