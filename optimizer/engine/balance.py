"""MINIMAX or MINISUM over the distances from the ideals, then the no-waste step."""

import math
from collections.abc import Mapping

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import Goal
from optimizer.engine.measures import evaluate
from optimizer.engine.problem import Method, Problem
from optimizer.engine.results import PayoffTable, Plan
from optimizer.engine.search import Search


def default_gap(cows: int) -> float:
    return max(1e-4, 0.05 / cows)


def scaled_weights(problem: Problem, weights: Mapping[str, float]) -> dict[str, float]:
    """A weight for every objective, summing to 1; one that is not named gets 0."""
    keys = [objective.key for objective in problem.objectives]
    if unknown := sorted(set(weights) - set(keys)):
        raise ValueError(f"There is no objective named {', '.join(unknown)}.")
    total = math.fsum(weights.values())
    if not 0 < total < math.inf or min(weights.values()) < 0:
        raise ValueError("Weights must be 0 or more, and at least one must be above 0.")
    return {key: weights.get(key, 0.0) / total for key in keys}


def balance(
    search: Search, payoff: PayoffTable, weights: dict[str, float], method: Method, gap: float, clock: Clock
) -> Plan:
    count = len(weights)
    known = [row.assignment for row in payoff.rows.values()]
    table = np.array([search.totals(plan) for plan in known])
    ideal, span = table.min(axis=0), np.ptp(table, axis=0)[:count]
    ceilings = search.ceilings.copy()
    ceilings[:count] = np.where(span > 0, math.inf, ideal[:count])
    distances = np.eye(count, len(ideal)) * np.divide(1, span, out=np.zeros(count), where=span > 0)[:, None]

    terms = distances * np.array(list(weights.values()))[:, None]
    if method == "minisum":
        terms = terms.sum(axis=0, keepdims=True)
    terms = terms[terms.any(axis=1)] if terms.any() else terms[:1]
    goal = Goal(terms, -terms @ ideal, ceilings, gap)
    first = search.minimise(goal, clock.share(0.85), known)
    if payoff.status == "optimal":
        first.prove(0.0)  # No plan is better than an ideal.

    ceilings = ceilings.copy()
    ceilings[:count] = search.totals(first.plan)[:count]
    waste = distances.sum(axis=0, keepdims=True)
    second = search.minimise(Goal(waste, -waste @ ideal, ceilings, gap), clock, [first.plan], first.regions)

    score = goal.score(search.totals(second.plan))
    proven = first.done and second.done and payoff.status == "optimal"
    return Plan(
        status="optimal" if proven else "time_limit",
        assignment=second.plan,
        values=evaluate(search.problem, second.plan),
        weights=weights,
        score=score,
        bound=min(score, first.bound),
        payoff=payoff,
    )
