"""The engine's entry points."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from optimizer.engine.balance import Preferences, balance, default_gap, scaled_weights
from optimizer.engine.clock import Clock, Tick
from optimizer.engine.decomposition import Decomposition
from optimizer.engine.goal import Goal
from optimizer.engine.measures import column_counts, evaluate, order_cost, value_of
from optimizer.engine.payoff import build_payoff
from optimizer.engine.problem import Ints, Method, Objective, OrderCost, Problem
from optimizer.engine.results import Outcome, PayoffTable, Plan
from optimizer.engine.solver import Solver

TIME_LIMIT = 300.0
PAYOFF_SHARE = 0.7  # of the time, so that a slow payoff table still leaves some for the balance


def payoff_table(
    problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None
) -> PayoffTable:
    clock = Clock(time_limit, on_tick)
    return build_payoff(Decomposition(problem), clock)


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
    search: Callable[[Problem], Solver] = Decomposition,
    previous: Ints | None = None,
    keep_within: float = 0.01,
) -> Plan:
    """The plan that best balances the objectives. `on_tick` is called often, and may raise to cancel.

    With `previous` (each cow's earlier column, or -1), it is the plan that changes the fewest cows among
    those that score within `keep_within` of the best.
    """
    clock = Clock(time_limit, on_tick)
    if gap is not None and not 0 <= gap < math.inf:
        raise ValueError("The gap must be 0 or more.")
    if not 0 <= keep_within < math.inf:
        raise ValueError("The tolerance for keeping an earlier plan must be 0 or more.")
    if previous is not None and (
        previous.shape != (len(problem.cows),) or (previous >= len(problem.sires)).any()
    ):
        raise ValueError("The earlier plan must give each cow one of the sires, or -1.")
    scaled = scaled_weights(problem, weights)
    if on_stage:
        on_stage("ideals")
    solver = search(problem)
    if payoff is None:
        payoff = build_payoff(solver, clock, PAYOFF_SHARE)
    if on_stage:
        on_stage("balancing")
    may_cut_short = gap is None and any(isinstance(own, OrderCost) for own in problem.objectives)
    gap = default_gap(len(problem.cows)) if gap is None else gap
    return balance(
        solver, payoff, Preferences(scaled, method, gap, previous, keep_within, may_cut_short), clock
    )


def find_plan(problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None) -> Ints:
    """Any plan within the limits."""
    clock = Clock(time_limit, on_tick)
    # With nothing to prefer, every count would tie and none could be ruled out.
    by_position = Objective("position", "", "min", np.arange(len(problem.sires), dtype=np.float64))
    solver = Decomposition(replace(problem, objectives=(by_position,)))
    return solver.minimise(replace(Goal.lowest(0, solver.ceilings), gap=math.inf, last=True), clock).plan


def best_alone(
    problem: Problem, objective: Objective, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None
) -> Outcome:
    """The best plan for one objective, which need not be among the problem's own."""
    clock = Clock(time_limit, on_tick)
    solver = Decomposition(replace(problem, objectives=(objective,)))
    plan = solver.minimise(replace(Goal.lowest(0, solver.ceilings), last=True), clock).proven_plan
    return Outcome(plan, evaluate(problem, plan) | {objective.key: value_of(problem, objective, plan)})


def cheapest_order(problem: Problem, *, time_limit: float = TIME_LIMIT, on_tick: Tick | None = None) -> float:
    """The least cost by the formula of the problem's budget, whose limit is ignored."""
    if problem.budget is None:
        raise ValueError("The problem has no budget to take prices from.")
    clock = Clock(time_limit, on_tick)
    solver = Decomposition(replace(problem, objectives=(), budget=replace(problem.budget, limit=math.inf)))
    plan = solver.minimise(Goal.lowest(len(solver.criteria) - 1, solver.ceilings), clock).proven_plan
    return order_cost(problem.budget, column_counts(problem, plan))
