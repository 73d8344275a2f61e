"""The boundary to PuLP and HiGHS: one integer solve, under a deadline that does not rest on the solver."""

import math
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import highspy
import pulp

from optimizer.engine.clock import POLL_SECONDS, Clock, OutOfTime

GRACE_SECONDS = 1.0


@dataclass(frozen=True)
class Verdict:
    found: bool  # the variables hold a solution
    bound: float  # infinite where there is proven to be none


def linear(terms: Iterable[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
    """Each variable at most once. PuLP 4 takes a list by a class method, PuLP 3 by the constructor."""
    return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(list(terms))


def run_highs(model: pulp.LpProblem, gap: float, clock: Clock, options: Mapping[str, float | str]) -> Verdict:
    """HiGHS runs in a thread of its own, so that this one can keep ticking and can leave it behind."""
    stop = threading.Event()
    failures: list[Exception] = []

    def interrupt(*event: highspy.cb.HighsCallbackInput) -> None:
        event[3].user_interrupt = stop.is_set()

    solver = pulp.HiGHS(
        msg=False,
        gapRel=0,
        gapAbs=gap,
        threads=1,
        timeLimit=clock.left(),
        callbackTuple=(interrupt, None),
        callbacksToActivate=[highspy.cb.HighsCallbackType.kCallbackMipInterrupt],
        **options,
    )

    def work() -> None:
        try:
            model.solve(solver)
        except Exception as error:
            failures.append(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            clock.tick()
            thread.join(POLL_SECONDS)
    except OutOfTime:
        pass
    finally:
        stop.set()
        thread.join(GRACE_SECONDS)
    if thread.is_alive():
        raise OutOfTime
    if failures:
        raise failures[0]
    return _verdict(model.solverModel)


def _verdict(highs: highspy.Highs) -> Verdict:
    """PuLP calls a stopped solve optimal, so ask HiGHS itself."""
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status == "kInfeasible":
        return Verdict(found=False, bound=math.inf)
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    trusted = status in ("kOptimal", "kTimeLimit", "kInterrupt", "kObjectiveTarget")
    return Verdict(found, info.mip_dual_bound if trusted else -math.inf)
