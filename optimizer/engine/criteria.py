"""Objectives and limits as whole-number totals T_k to keep low, so that ties are exact.

A *tally* t is a count n_t of cows: each column's, and after those, where there are products, each bull's.
A total is a sum over the matings, sum c_ij x_ij, or a function of the tallies, sum f_t(n_t).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.measures import FINEST_STEPS
from optimizer.engine.orders import bought, from_stock, purchase_at, tier_prices
from optimizer.engine.problem import (
    Budget,
    Direction,
    Floats,
    Ints,
    Objective,
    OrderCost,
    Problem,
    SquaredShares,
)

Table = NDArray[np.float32]  # holds every whole number up to FINEST_STEPS exactly

BLOCK = 1 << 16  # values that stay in the processor's cache
_OFF_GRID = 1e-5  # of a step; floating-point noise is far smaller


@dataclass(frozen=True, eq=False)
class PerMating:
    """sum c_ij x_ij: the only kind of total that depends on which cow gets which bull."""

    costs: Table  # (cows, columns)
    dearest: float  # the most that one mating adds

    def total(self, assignment: Ints, tallies: Ints) -> float:
        return float(self.costs[np.arange(len(assignment)), assignment].sum(dtype=np.float64))

    @cached_property
    def column_means(self) -> Floats:
        """Over a sample of the cows, since they only guide the first guess."""
        means: Floats = self.costs[:: 1 + len(self.costs) // 500].mean(axis=0, dtype=np.float64)
        return means


class OfCounts(ABC):
    """sum f_t(n_t), with f_t rising from f_t(0) = 0."""

    concave = False  # if so, over any range of counts f_t is least at one end, whatever line is added to it

    @abstractmethod
    def at(self, tallies: Ints, counts: Ints) -> Floats:
        """f_t(n), for arrays that broadcast together."""

    def total(self, assignment: Ints, tallies: Ints) -> float:
        return float(self.at(np.arange(len(tallies)), tallies).sum())


@dataclass(frozen=True, eq=False)
class PerCow(OfCounts):
    costs: Floats
    concave = True

    def at(self, tallies: Ints, counts: Ints) -> Floats:
        return self.costs[tallies] * counts


@dataclass(frozen=True, eq=False)
class Squares(OfCounts):
    costs: Floats

    def at(self, tallies: Ints, counts: Ints) -> Floats:
        return self.costs[tallies] * counts**2


@dataclass(frozen=True, eq=False)
class BullsUsed(OfCounts):
    first: int  # the first tally that is a bull's
    concave = True

    def at(self, tallies: Ints, counts: Ints) -> Floats:
        return ((tallies >= self.first) & (counts > 0)).astype(np.float64)


@dataclass(frozen=True, eq=False)
class Bill(OfCounts):
    """With discounts the bill is no sum over the columns, and `at` is only a lower bound on it."""

    order: Budget
    prices: Floats  # (1 + tiers, columns)
    stock_prices: Floats

    def at(self, tallies: Ints, counts: Ints) -> Floats:
        is_column = tallies < len(self.stock_prices)
        columns = tallies * is_column
        cost: Floats = self.prices[-1, columns] * is_column * bought(self.order, columns, counts)
        if self.stock_prices.any():
            cost += self.stock_prices[columns] * is_column * from_stock(self.order, columns, counts)
        return cost

    def total(self, assignment: Ints, tallies: Ints) -> float:
        columns = np.arange(len(self.stock_prices))
        paid = purchase_at(self.prices, self.order, tallies[columns]).cost.sum()
        return float(paid + self.stock_prices @ from_stock(self.order, columns, tallies[columns]))


@dataclass(frozen=True, eq=False)
class UnitsBought(OfCounts):
    order: Budget
    counted: Floats  # 1 for each tally that counts

    def at(self, tallies: Ints, counts: Ints) -> Floats:
        return self.counted[tallies] * bought(self.order, tallies * (tallies < len(self.order.price)), counts)


Criterion = PerMating | OfCounts


def criteria_of(problem: Problem) -> tuple[list[Criterion], Floats]:
    """The objectives in their order, then `max_sires`, the mean limits and the budget; and their ceilings."""
    criteria = [_of_objective(problem, objective) for objective in problem.objectives]
    ceilings = [math.inf] * len(criteria)
    if problem.max_sires is not None:
        criteria.append(BullsUsed(len(problem.sires) if problem.products else 0))
        ceilings.append(problem.max_sires)
    for limit in problem.mean_limits:
        sides: dict[Direction, float | None] = {"max": limit.low, "min": limit.high}
        for direction, mean in sides.items():
            if mean is not None:
                costs, best, step = _on_grid(limit.values, direction)
                criteria.append(_per_cow(problem, costs))
                ceilings.append((mean - best) / step * len(problem.cows))
    if problem.budget:
        bill, step = _bill(problem.budget, np.zeros(len(problem.sires)))
        criteria.append(bill)
        ceilings.append(problem.budget.limit / step)
    return criteria, np.floor(np.array(ceilings, dtype=np.float64) + _OFF_GRID)


def _of_objective(problem: Problem, objective: Objective) -> Criterion:
    if isinstance(objective, OrderCost | SquaredShares):
        if objective.direction != "min" or objective.values.min() < 0:
            raise ValueError(f"The objective {objective.key} must be minimised, and have no negative value.")
        if isinstance(objective, OrderCost):
            return _bill(objective.order, objective.values)[0]
        columns = np.zeros(len(problem.sires) if problem.products else 0)
        return Squares(_on_grid(np.concatenate([[0], columns, objective.values]), "min")[0][1:].astype(float))
    costs = _on_grid(objective.values, objective.direction)[0]
    if costs.ndim == 1:
        return _per_cow(problem, costs)
    if (costs[-1] == costs[0]).all() and (costs == costs[0]).all():
        return _per_cow(problem, costs[0])
    return PerMating(costs, float(costs.max()))


def _per_cow(problem: Problem, costs: Table) -> PerCow:
    return PerCow(np.append(costs, np.zeros(len(problem.products.most) if problem.products else 0)))


def _bill(order: Budget, stock_prices: Floats) -> tuple[Bill, float]:
    columns = len(stock_prices)
    prices, _, step = _on_grid(np.vstack([tier_prices(order), stock_prices, np.zeros(columns)]), "min")
    return Bill(order, prices[:-2].astype(float), prices[-2] * (order.in_stock > 0).astype(float)), step


def _on_grid(values: Floats, direction: Direction) -> tuple[Table, float, float]:
    """Whole numbers from 0, the best value and the step, such that a value is best + step x number."""
    low, high = float(values.min()), float(values.max())
    if not math.isfinite(high - low):
        raise ValueError("Every value of an objective or a limit must be a finite number.")
    best, worst = (low, high) if direction == "min" else (high, low)
    if high - low <= 1e-12 * abs(high):
        return np.zeros(values.shape[-1], np.float32), best, 1.0 if direction == "min" else -1.0
    flat, costs = values.ravel(), np.empty(values.size, np.float32)
    steps, start = 1, 0
    # Look for the coarsest grid that holds every value, or else take the finest that a solver can tell apart.
    while start < len(flat):
        scaled = np.subtract(flat[start : start + BLOCK], best, dtype=np.float64)
        scaled *= steps / (worst - best)
        costs[start : start + BLOCK] = whole = np.rint(scaled)
        scaled -= whole
        off = max(scaled.max(), -scaled.min())
        if steps == FINEST_STEPS or off <= _OFF_GRID * steps / FINEST_STEPS * 100:
            start += BLOCK
        else:
            finer = Fraction(off).limit_denominator(FINEST_STEPS // steps).denominator
            steps, start = FINEST_STEPS if finer == 1 else steps * finer, 0
    return costs.reshape(values.shape), best, (worst - best) / steps
