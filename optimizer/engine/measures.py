"""What a plan achieves and whether it keeps every limit, worked out without a solver."""

import math
from collections.abc import Mapping

import numpy as np

from optimizer.engine.problem import Budget, Floats, Ints, Objective, Problem
from optimizer.engine.results import PayoffTable, TooLarge

MAX_PAIRS = 30_000_000
# 50 x 1.1 is 55.00000000000001 in binary floating point, and must not order a 56th unit.
ROUNDING_SLACK = 1e-9
FINEST_STEPS = 10_000_000


def check_size(cows: int, sires: int) -> None:
    if cows * sires > MAX_PAIRS:
        raise TooLarge(
            f"{cows:,} cows and {sires:,} bulls make {cows * sires:,} possible matings, and the limit is "
            f"{MAX_PAIRS:,}. Narrow the list to {MAX_PAIRS // cows:,} bulls or fewer: choose by breed, stud "
            "or status, or keep the top bulls by net merit."
        )


def units_needed(cows: int, services: float) -> int:
    return math.ceil(cows * services - ROUNDING_SLACK)


def units_to_buy(budget: Budget, counts: Ints) -> Floats:
    return np.maximum(0.0, np.ceil(counts * budget.services - ROUNDING_SLACK) - budget.in_stock)


def sire_counts(problem: Problem, assignment: Ints) -> Ints:
    return np.bincount(assignment, minlength=len(problem.sires))


def order_cost(budget: Budget, counts: Ints) -> float:
    return math.fsum(budget.price * units_to_buy(budget, counts))


def picked(values: Floats, assignment: Ints) -> Floats:
    """Each cow's entry of a per-sire or per-pair table."""
    return values[assignment] if values.ndim == 1 else values[np.arange(len(assignment)), assignment]


def value_of(objective: Objective, assignment: Ints) -> float:
    return math.fsum(picked(objective.values, assignment).tolist()) / len(assignment) + objective.offset


def evaluate(problem: Problem, assignment: Ints) -> dict[str, float]:
    return {objective.key: value_of(objective, assignment) for objective in problem.objectives}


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
    counts = sire_counts(problem, assignment)
    used = counts[counts > 0]
    budget = problem.budget
    kept = {
        "most": (counts <= problem.most).all(),
        "least": problem.least is None or (counts >= problem.least).all(),
        "allowed": problem.allowed is None or problem.allowed[np.arange(len(assignment)), assignment].all(),
        "mean_limits": _means_kept(problem, assignment),
        "budget": budget is None or order_cost(budget, counts) <= budget.limit * (1 + 1 / FINEST_STEPS),
        "max_sires": problem.max_sires is None or len(used) <= problem.max_sires,
        "min_cows": (used >= problem.min_cows).all(),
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
