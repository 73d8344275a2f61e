"""What a plan achieves and whether it keeps every limit, worked out without a solver."""

import math
from collections.abc import Mapping

import numpy as np

from declared.size import size_fault
from optimizer.engine.orders import ROUNDING_SLACK, from_stock, purchase
from optimizer.engine.problem import Budget, Ints, Objective, OrderCost, Problem, SquaredShares
from optimizer.engine.results import PayoffTable, TooLarge

FINEST_STEPS = 10_000_000


def check_size(cows: int, sires: int) -> None:
    if fault := size_fault(cows, sires):
        raise TooLarge(fault)


def column_counts(problem: Problem, assignment: Ints) -> Ints:
    return np.bincount(assignment, minlength=len(problem.sires))


def bull_counts(problem: Problem, assignment: Ints) -> Ints:
    if problem.products is None:
        return column_counts(problem, assignment)
    return np.bincount(problem.products.bull[assignment], minlength=len(problem.products.most))


def min_cows_of_bulls(problem: Problem) -> Ints:
    products = problem.products
    fewest = np.full(len(products.most if products else problem.sires), max(1, problem.min_cows))
    return fewest if products is None or products.exempt is None else np.where(products.exempt, 1, fewest)


def order_cost(budget: Budget, counts: Ints) -> float:
    return math.fsum(purchase(budget, counts).cost)


def value_of(problem: Problem, objective: Objective, assignment: Ints) -> float:
    values, cows = objective.values, len(assignment)
    if isinstance(objective, SquaredShares):
        parts = values * bull_counts(problem, assignment) ** 2 / cows
    elif isinstance(objective, OrderCost):
        counts = column_counts(problem, assignment)
        parts = purchase(objective.order, counts).cost
        parts += values * from_stock(objective.order, np.arange(len(counts)), counts)
    else:
        parts = values[assignment] if values.ndim == 1 else values[np.arange(cows), assignment]
    return math.fsum(parts.tolist()) / cows + objective.offset


def evaluate(problem: Problem, assignment: Ints) -> dict[str, float]:
    return {objective.key: value_of(problem, objective, assignment) for objective in problem.objectives}


def distances(values: Mapping[str, float], payoff: PayoffTable) -> dict[str, float]:
    """0 at the ideal and 1 at the anti-ideal; 0 where the two coincide."""
    spans = {key: payoff.anti_ideal[key] - ideal for key, ideal in payoff.ideal.items()}
    return {
        key: (values[key] - payoff.ideal[key]) / span + 0.0 if span else 0.0 for key, span in spans.items()
    }


def broken_limits(problem: Problem, assignment: Ints) -> list[str]:
    """The names of the problem's limits that a plan breaks."""
    if assignment.shape != (len(problem.cows),) or not 0 <= assignment.min() <= assignment.max() < len(
        problem.sires
    ):
        return ["one sire for each cow"]
    counts, by_bull = column_counts(problem, assignment), bull_counts(problem, assignment)
    used = by_bull[by_bull > 0]
    budget = problem.budget
    kept = {
        "most": (counts <= problem.most).all(),
        "products": problem.products is None or (by_bull <= problem.products.most).all(),
        "least": problem.least is None or (counts >= problem.least).all(),
        "allowed": problem.allowed is None or problem.allowed[np.arange(len(assignment)), assignment].all(),
        "mean_limits": _means_kept(problem, assignment),
        "budget": budget is None or order_cost(budget, counts) <= budget.limit * (1 + 1 / FINEST_STEPS),
        "max_sires": problem.max_sires is None or len(used) <= problem.max_sires,
        "min_cows": ((by_bull == 0) | (by_bull >= min_cows_of_bulls(problem))).all(),
    }
    return [name for name, ok in kept.items() if not ok]


def _means_kept(problem: Problem, assignment: Ints) -> bool:
    for limit in problem.mean_limits:
        mean = limit.values[assignment].mean()
        slack = np.ptp(limit.values) / FINEST_STEPS + ROUNDING_SLACK
        if (limit.low is not None and mean < limit.low - slack) or (
            limit.high is not None and mean > limit.high + slack
        ):
            return False
    return True
