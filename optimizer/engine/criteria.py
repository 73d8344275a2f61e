"""Objectives, mean limits and the budget as whole-number totals to keep low, so that ties are exact."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from optimizer.engine.measures import FINEST_STEPS, picked, units_to_buy
from optimizer.engine.problem import Budget, Direction, Floats, Ints, Problem

_OFF_GRID = 1e-5  # of a step; floating-point noise is far smaller
_BLOCK = 1 << 16


@dataclass(frozen=True, eq=False)
class Criterion:
    """A total over the matings, in which each counts for `base + step * costs`."""

    costs: Floats  # whole numbers from 0; (sires,) or (cows, sires)
    base: float
    step: float  # negative where more is better
    order: Budget | None = None  # set where `costs` are prices, paid for each unit bought

    def total(self, assignment: Ints) -> float:
        if self.order is None:
            return float(picked(self.costs, assignment).sum())
        counts = np.bincount(assignment, minlength=len(self.costs))
        return float(self.costs @ units_to_buy(self.order, counts))

    @cached_property
    def dearest(self) -> float:
        """The most that one mating adds to the total."""
        return float(self.costs.max()) * (self.order.services if self.order else 1.0)

    def total_at(self, mean: float, cows: int) -> float:
        return (mean - self.base) / self.step * cows


@dataclass(frozen=True, eq=False)
class Goal:
    """Minimise the largest of `terms @ totals + constants`, with no total above its ceiling."""

    terms: Floats  # (terms, criteria), none negative
    constants: Floats
    ceilings: Floats
    gap: float
    only: int | None = None  # set where the score is simply this criterion's total

    def score(self, totals: Floats) -> float:
        return float((self.terms @ totals + self.constants).max())

    @classmethod
    def lowest(cls, index: int, ceilings: Floats) -> "Goal":
        """Totals are whole, so a gap below 1 is exact."""
        return cls(np.eye(len(ceilings))[[index]], np.zeros(1), ceilings, gap=0.9, only=index)


def criteria_of(problem: Problem) -> tuple[list[Criterion], Floats]:
    """The objectives in their order, then the mean limits, then the budget; and the ceiling of each."""
    criteria = [_criterion(objective.values, objective.direction) for objective in problem.objectives]
    ceilings = [math.inf] * len(criteria)
    for limit in problem.mean_limits:
        sides: dict[Direction, float | None] = {"max": limit.low, "min": limit.high}
        for direction, mean in sides.items():
            if mean is not None:
                criteria.append(_criterion(limit.values, direction))
                ceilings.append(criteria[-1].total_at(mean, len(problem.cows)))
    if budget := problem.budget:
        prices = _criterion(np.append(budget.price, 0.0), "min")
        criteria.append(replace(prices, costs=prices.costs[:-1], order=budget))
        ceilings.append(budget.limit / prices.step)
    return criteria, np.floor(np.array(ceilings) + _OFF_GRID)


def _criterion(values: Floats, direction: Direction) -> Criterion:
    low, high = float(values.min()), float(values.max())
    if not math.isfinite(high - low):
        raise ValueError("Every value of an objective or a limit must be a finite number.")
    best, worst = (low, high) if direction == "min" else (high, low)
    if high - low <= 1e-12 * abs(high):
        return Criterion(np.zeros(values.shape[-1]), best, 1.0 if direction == "min" else -1.0)
    costs = np.subtract(values, best, dtype=np.float64, order="C")
    costs /= worst - best
    steps = _steps(costs.ravel())
    costs *= steps
    return Criterion(np.rint(costs, out=costs), best, (worst - best) / steps)


def _steps(fractions: Floats) -> int:
    """The coarsest grid over 0..1 that holds every value, or else the finest that a solver can tell apart."""
    steps = 1
    for start in range(0, len(fractions), _BLOCK):
        while True:
            scaled = fractions[start : start + _BLOCK] * steps
            off = np.abs(scaled - np.rint(scaled))
            if off.max() <= _OFF_GRID * steps / FINEST_STEPS * 100:
                break
            finer = Fraction(off.max()).limit_denominator(FINEST_STEPS // steps).denominator
            if finer == 1:
                return FINEST_STEPS
            steps *= finer
    return steps
