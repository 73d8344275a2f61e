"""The payoff table: each objective alone, its ties broken by the others in their order.

Row k is the lexicographic minimum of (T_k, T_1, T_2, ...). Each step holds the totals before it at their
optimum, and searches only the regions that the step before left open. Every row gets a good plan first. Then
the unfinished rows take turns, so that none starves the others and none keeps time that it does not need.
"""

import time
from contextlib import suppress

import numpy as np

from optimizer.engine.clock import Clock, OutOfTime, Steps
from optimizer.engine.criteria import PerMating
from optimizer.engine.goal import Goal
from optimizer.engine.measures import column_counts, evaluate
from optimizer.engine.problem import Ints
from optimizer.engine.results import Outcome, PayoffTable, Status
from optimizer.engine.solver import Incumbent, Solver
from optimizer.engine.transportation import transport

PAIRING_GRACE = 0.2  # seconds past the deadline, to break the ties of all unfinished rows


class _PayoffRow:
    def __init__(self, solver: Solver, first: int, known: list[Ints], clock: Clock) -> None:
        self._solver, self._clock = solver, clock
        self._order = _tie_order(solver, first)
        self.incumbent: Incumbent = solver.start(Goal.lowest(first, solver.ceilings), known)
        self.proven, self.finished, self.seconds = False, False, 0.0
        self._steps = self._solve()

    def take_turn(self) -> None:
        started = time.perf_counter()
        self.finished = True  # It stays so if time runs out.
        self.finished = next(self._steps, True) is True
        self.seconds += time.perf_counter() - started

    def _solve(self) -> Steps[None]:
        ceilings, proven = self._solver.ceilings.copy(), True
        for step, index in enumerate(self._order):
            if step:
                before = self.incumbent
                self.incumbent = self._solver.start(
                    Goal.lowest(index, ceilings), [before.plan], before.regions
                )
            yield from self._solver.improve(self.incumbent, self._clock)
            ceilings[index] = self.incumbent.score
            proven &= self.incumbent.done
        self.proven = proven


def build_payoff(solver: Solver, clock: Clock, time_share: float = 1.0) -> PayoffTable:
    """The table takes at most `time_share` of the time, or all of it while there is no plan at all."""
    rows: list[_PayoffRow] = []
    clock = clock.share(time_share, unless=lambda: rows[0].incumbent.assignment is None)
    rows.append(_PayoffRow(solver, 0, [], clock))
    count = len(solver.problem.objectives)
    with suppress(OutOfTime):
        rows[0].take_turn()
        while rows[0].incumbent.assignment is None and not rows[0].finished:
            rows[0].take_turn()
        for first in range(1, count):
            rows.append(_PayoffRow(solver, first, [row.incumbent.plan for row in rows], clock))
            rows[-1].take_turn()
        while waiting := [row for row in rows if not row.finished]:
            min(waiting, key=lambda row: row.seconds).take_turn()
    plans = [row.incumbent.plan for row in rows]
    if len(rows) == count and all(row.proven for row in rows):
        return _table(solver, plans, "optimal")
    grace = Clock(PAIRING_GRACE)
    with suppress(OutOfTime):
        for row in rows:
            plans += [] if row.proven else _best_pairing(solver, row.incumbent.plan, grace)
    return table_of_best(solver, plans)


def table_of_best(solver: Solver, plans: list[Ints]) -> PayoffTable:
    """An unproven table, in which each row is the best of these plans, so that none beats an ideal."""
    totals = np.array([solver.totals(plan) for plan in plans])
    orders = (_tie_order(solver, first) for first in range(len(solver.problem.objectives)))
    return _table(solver, [plans[np.lexsort(totals.T[order[::-1]])[0]] for order in orders], "time_limit")


def _tie_order(solver: Solver, first: int) -> list[int]:
    return [first, *(other for other in range(len(solver.problem.objectives)) if other != first)]


def _best_pairing(solver: Solver, plan: Ints, clock: Clock) -> list[Ints]:
    """The same counts, with the cows paired for the first objective that cares."""
    pairs = [criterion for criterion in solver.criteria if isinstance(criterion, PerMating)]
    counts = column_counts(solver.problem, plan)
    return [transport(pair.costs, solver.problem.allowed, counts, clock).assignment for pair in pairs[:1]]


def _table(solver: Solver, plans: list[Ints], status: Status) -> PayoffTable:
    keys = [objective.key for objective in solver.problem.objectives]
    rows = [Outcome(plan, evaluate(solver.problem, plan)) for plan in plans]
    totals = np.array([solver.totals(plan) for plan in plans])
    return PayoffTable(
        rows=dict(zip(keys, rows, strict=True)),
        ideal={key: rows[totals[:, k].argmin()].values[key] for k, key in enumerate(keys)},
        anti_ideal={key: rows[totals[:, k].argmax()].values[key] for k, key in enumerate(keys)},
        status=status,
    )
