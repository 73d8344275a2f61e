"""The payoff table: each objective alone, its ties broken by the others in their order."""

import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait

import numpy as np

from optimizer.engine.clock import POLL_SECONDS, Clock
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
    start = any_plan(search, clock)
    plans, proofs = zip(*_rows(search, start, clock.share(time_share)), strict=True)
    rows = [Outcome(plan, evaluate(search.problem, plan)) for plan in plans]
    totals = np.array([search.totals(plan) for plan in plans])
    return PayoffTable(
        rows=dict(zip(keys, rows, strict=True)),
        ideal={key: rows[totals[:, k].argmin()].values[key] for k, key in enumerate(keys)},
        anti_ideal={key: rows[totals[:, k].argmax()].values[key] for k, key in enumerate(keys)},
        status="optimal" if all(proofs) else "time_limit",
    )


def _rows(search: Search, start: Ints, clock: Clock) -> list[tuple[Ints, bool]]:
    """The rows share nothing, so the order in which they finish changes none of them."""
    problem, cancelled = search.problem, threading.Event()

    def heed() -> None:
        if cancelled.is_set():
            raise CancelledError

    # A second thread pays only under limits that keep HiGHS busy, since HiGHS frees the interpreter.
    busy = problem.mean_limits or problem.budget or problem.max_sires is not None or problem.min_cows > 1
    shared = Clock(clock.left(), heed)
    with ThreadPoolExecutor(2 if busy else 1) as pool:
        rows = [pool.submit(_row, search, first, start, shared) for first in range(len(problem.objectives))]
        try:
            while wait(rows, POLL_SECONDS).not_done:
                clock.notify()
        finally:
            cancelled.set()
    return [row.result() for row in rows]


def _row(search: Search, first: int, plan: Ints, clock: Clock) -> tuple[Ints, bool]:
    """The best plan for one objective, and whether every step of it is proven."""
    ceilings, regions, proven = search.ceilings.copy(), None, True
    for index in [first, *(other for other in range(len(search.problem.objectives)) if other != first)]:
        # No step may starve the rest, least of all once the row can no longer be proven.
        allowance = clock.share(0.8 if proven else 0.3)
        attempt = search.minimise(Goal.lowest(index, ceilings.copy()), allowance, [plan], regions)
        plan, regions, ceilings[index] = attempt.plan, attempt.regions, attempt.score
        proven &= attempt.done
    return plan, proven
