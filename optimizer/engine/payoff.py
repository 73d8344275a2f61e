"""The payoff table: each objective alone, its ties broken by the others in their order."""

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import Goal
from optimizer.engine.measures import evaluate
from optimizer.engine.problem import Ints
from optimizer.engine.results import Outcome, PayoffTable
from optimizer.engine.search import Search


def any_plan(search: Search, clock: Clock) -> Ints:
    goal = Goal(np.zeros((1, len(search.criteria))), np.zeros(1), search.ceilings, gap=0.9)
    return search.minimise(goal, clock, []).plan


def build_payoff(search: Search, clock: Clock, time_share: float = 1.0) -> PayoffTable:
    keys = [objective.key for objective in search.problem.objectives]
    known = [any_plan(search, clock)]
    clock, proven = clock.share(time_share), True
    for first in range(len(keys)):
        ceilings = search.ceilings.copy()
        regions = None
        for index in [first, *(other for other in range(len(keys)) if other != first)]:
            # No step may starve the rest, least of all once the table can no longer be proven.
            allowance = clock.share(0.7 if proven else 0.3)
            attempt = search.minimise(Goal.lowest(index, ceilings.copy()), allowance, known, regions)
            regions = attempt.regions
            known = [*known[:first], attempt.plan]
            ceilings[index] = attempt.score
            proven &= attempt.done
    rows = [Outcome(plan, evaluate(search.problem, plan)) for plan in known]
    totals = np.array([search.totals(plan) for plan in known])
    return PayoffTable(
        rows=dict(zip(keys, rows, strict=True)),
        ideal={key: rows[totals[:, k].argmin()].values[key] for k, key in enumerate(keys)},
        anti_ideal={key: rows[totals[:, k].argmax()].values[key] for k, key in enumerate(keys)},
        status="optimal" if proven else "time_limit",
    )
