"""The programme as the paper prints it, a binary for each pair: the reference for tests and benchmarks."""

import math

import numpy as np
import pulp

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import Criterion
from optimizer.engine.problem import Budget, Floats, Problem
from optimizer.engine.search import Attempt, Search
from optimizer.engine.solver import Verdict, linear, run_highs


class Direct(Search):
    def improve(self, attempt: Attempt, clock: Clock) -> None:
        clock.tick()
        problem, goal = self.problem, attempt.goal
        if attempt.done:
            return
        if problem.allowed is not None and not problem.allowed.any(axis=1).all():
            attempt.prove(math.inf)
            return
        printed = _Printed(problem)
        model = printed.model
        for criterion, ceiling in zip(self.criteria, goal.ceilings.tolist(), strict=True):
            if ceiling < math.inf:
                model += printed.total(criterion) <= ceiling

        scale = 1 / (float(goal.terms.max(initial=0)) or 1)
        terms = [
            pulp.lpSum(
                weight * printed.total(c) for weight, c in zip(term, self.criteria, strict=True) if weight
            )
            for term in (goal.terms * scale).tolist()
        ]
        if len(terms) == 1:
            model.setObjective(terms[0] if goal.terms.any() else printed.sum(np.zeros(len(problem.sires))))
            constant = float(goal.constants[0])
        else:
            level, constant = model.add_variable("level"), 0.0
            for term, offset in zip(terms, (goal.constants * scale).tolist(), strict=True):
                model += term + offset <= level
            model.setObjective(linear([(level, 1.0)]))

        verdict = self.run(model, 0.99 * goal.gap * scale, clock)
        if verdict.found:
            attempt.offer(printed.sire[[mating.varValue > 0.5 for mating in printed.matings]])
        attempt.prove(verdict.bound / scale + constant)

    def run(self, model: pulp.LpProblem, gap: float, clock: Clock) -> Verdict:
        # The default tolerance, times an inbreeding counted in millionths, would blur a tie.
        return run_highs(model, gap, clock, {"mip_feasibility_tolerance": 1e-8})


class _Printed:
    def __init__(self, problem: Problem) -> None:
        shape = len(problem.cows), len(problem.sires)
        self.model = model = pulp.LpProblem("matings")
        self.cow, self.sire = np.nonzero(np.ones(shape) if problem.allowed is None else problem.allowed)
        self.matings = [model.add_variable(f"x{k}", 0, 1, "Integer") for k in range(len(self.cow))]
        for cow in range(shape[0]):
            model += (
                linear((self.matings[k], 1.0) for k in range(*self.cow.searchsorted([cow, cow + 1]))) == 1
            )
        self._counts = [
            linear(
                [(self.matings[k], 1.0) for k in np.flatnonzero(self.sire == sire)]
                or [(self.matings[0], 0.0)]
            )
            for sire in range(shape[1])
        ]
        for sire, count in enumerate(self._counts):
            model += count <= int(problem.most[sire])
            if problem.least is not None and problem.least[sire]:
                model += count >= int(problem.least[sire])
        if problem.max_sires is not None or problem.min_cows > 1:
            self._add_choice(problem)
        self._bought = self._add_order(problem.budget) if problem.budget else []

    def sum(self, costs: Floats) -> pulp.LpAffineExpression:
        each = costs[self.sire] if costs.ndim == 1 else costs[self.cow, self.sire]
        return linear(zip(self.matings, each.tolist(), strict=True))

    def total(self, criterion: Criterion) -> pulp.LpAffineExpression:
        if criterion.order:
            return linear(zip(self._bought, criterion.costs.tolist(), strict=True))
        return self.sum(criterion.costs)

    def _add_choice(self, problem: Problem) -> None:
        used = [self.model.add_variable(f"used{sire}", 0, 1, "Integer") for sire in range(len(self._counts))]
        for count, flag, most in zip(self._counts, used, problem.most.tolist(), strict=True):
            self.model += count <= min(most, len(problem.cows)) * flag
            self.model += count >= problem.min_cows * flag
        if problem.max_sires is not None:
            self.model += pulp.lpSum(used) <= problem.max_sires

    def _add_order(self, budget: Budget) -> list[pulp.LpVariable]:
        bought = [
            self.model.add_variable(f"buy{sire}", 0, None, "Integer") for sire in range(len(self._counts))
        ]
        for count, units, stock in zip(self._counts, bought, budget.in_stock.tolist(), strict=True):
            self.model += count * budget.services <= units + stock
        return bought
