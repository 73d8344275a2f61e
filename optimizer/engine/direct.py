"""The programme as the paper prints it, a binary for each pair: the reference for tests and benchmarks."""

import math

import numpy as np
import pulp

from optimizer.engine.clock import Clock
from optimizer.engine.problem import Problem
from optimizer.engine.search import Attempt, Search


class Direct(Search):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)

    def improve(self, attempt: Attempt, clock: Clock) -> None:
        problem, goal = self.problem, attempt.goal
        cows, sires = len(problem.cows), len(problem.sires)
        allowed = np.ones((cows, sires), dtype=bool) if problem.allowed is None else problem.allowed
        if not allowed.any(axis=1).all():
            attempt.prove(math.inf)
            return
        model = pulp.LpProblem("matings")
        cow, sire = np.nonzero(allowed)
        x = [model.add_variable(f"x{k}", 0, 1, "Integer") for k in range(len(cow))]
        n = [model.add_variable(f"n{j}", 0, int(problem.most[j])) for j in range(sires)]
        for i in range(cows):
            model += pulp.lpSum(x[k] for k in np.flatnonzero(cow == i)) == 1
        used = [model.add_variable(f"u{j}", 0, 1, "Integer") for j in range(sires)]
        for j in range(sires):
            model += pulp.lpSum(x[k] for k in np.flatnonzero(sire == j)) == n[j]
            if problem.least is not None:
                model += n[j] >= int(problem.least[j])
            model += n[j] <= int(problem.most[j]) * used[j]
            model += n[j] >= problem.min_cows * used[j]
        model += pulp.lpSum(used) <= (sires if problem.max_sires is None else problem.max_sires)
        totals = []
        for c, ceiling in zip(self.criteria, goal.ceilings, strict=True):
            if c.order:
                b = [model.add_variable(f"b{j}", 0, None, "Integer") for j in range(sires)]
                for j in range(sires):
                    model += b[j] >= c.order.services * n[j] - int(c.order.in_stock[j])
                total = pulp.lpDot(c.costs.tolist(), b)
            elif c.costs.ndim == 1:
                total = pulp.lpDot(c.costs.tolist(), n)
            else:
                total = pulp.lpDot(c.costs[cow, sire].tolist(), x)
            totals.append(total)
            if ceiling < 0:
                attempt.prove(math.inf)
                return
            if ceiling < math.inf:
                model += total <= float(ceiling)
        level = model.add_variable("level")
        scale = 1 / (goal.terms.max(initial=0) or 1)
        for term, constant in zip(goal.terms * scale, goal.constants * scale, strict=True):
            model += pulp.lpDot(term.tolist(), totals) + float(constant) <= level
        model += level
        model.solve(pulp.HiGHS(msg=False, gapRel=0, gapAbs=goal.gap * scale * 0.99, timeLimit=clock.left()))
        highs = model.solverModel
        if highs.getModelStatus().name == "kInfeasible":
            attempt.prove(math.inf)
            return
        chosen = np.array([(v.varValue or 0) > 0.5 for v in x])
        ok = attempt.offer(sire[chosen])
        attempt.prove(highs.getInfo().mip_dual_bound / scale)
        if ok and highs.getModelStatus().name == "kOptimal":
            attempt.prove(attempt.score - goal.gap)
