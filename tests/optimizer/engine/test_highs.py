import threading

import numpy as np
import pulp
import pytest

from optimizer.engine import highs
from optimizer.engine.clock import Clock, OutOfTime


def market_split():
    """Cornuéjols and Dawande's tiny problem, which takes branch and bound for ever."""
    model = pulp.LpProblem("split")
    shares = [model.add_variable(f"x{k}", 0, 1, "Integer") for k in range(50)]
    for row in np.random.default_rng(0).integers(0, 100, (6, 50)).tolist():
        model += highs.linear(zip(shares, row, strict=True)) == sum(row) // 2
    model.setObjective(pulp.lpSum(shares))
    return model


def test_a_stopped_solve_gives_its_bound_and_is_not_called_infeasible():
    verdict = highs.run_highs(market_split(), 0, Clock(0.2), {})

    assert not verdict.found
    assert verdict.bound < 50


def test_cancelling_stops_the_solver():
    ticks, before = [], threading.active_count()

    def tick():
        ticks.append(None)
        if len(ticks) == 3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        highs.run_highs(market_split(), 0, Clock(600, tick), {})
    assert threading.active_count() == before


def test_a_solver_that_overruns_its_time_is_left_behind(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(highs, "GRACE_SECONDS", 0.01)
    monkeypatch.setattr(pulp.LpProblem, "solve", lambda *_: release.wait(30))

    with pytest.raises(OutOfTime):
        highs.run_highs(market_split(), 0, Clock(0.05), {})
    release.set()
