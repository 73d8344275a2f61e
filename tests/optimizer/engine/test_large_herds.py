"""Where the reference is too slow, SciPy's assignment solver gives an independent payoff table."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from optimizer import engine
from optimizer.engine import relaxation
from optimizer.engine.measures import broken_limits
from tests.optimizer.engine.herds import LIMITS, problem_of, random_problem


def best_assignment(costs, most):
    """Each bull becomes one column for each cow that he may get."""
    return linear_sum_assignment(np.repeat(costs, most, axis=1))[1] // most


@pytest.mark.parametrize(("sires", "most", "related"), [(12, 100, 1.0), (20, 20, 1.0), (20, 30, 0.3)])
def test_the_payoff_table_of_400_cows_matches_an_assignment_solver(sires, most, related, monkeypatch):
    monkeypatch.setattr(relaxation, "SAMPLE_ABOVE", 50)
    rng, cows = np.random.default_rng(sires), 400
    losses = [
        rng.integers(0, 8, sires),
        rng.integers(0, 30, (cows, sires)) * (rng.random((cows, sires)) < related),
        rng.integers(0, 8, sires),
    ]
    allowed = rng.random((cows, sires)) < 0.8
    problem = problem_of(cows, *(("min", loss / 10) for loss in losses), most=most, allowed=allowed)

    table = engine.payoff_table(problem)

    assert table.status == "optimal"
    for first, key in enumerate("abc"):
        order = [first, *(other for other in range(3) if other != first)]
        costs = sum(losses[k] * weight for k, weight in zip(order, (2.0**32, 2.0**16, 1.0), strict=True))
        expected = best_assignment(np.where(allowed, costs, np.inf), most)
        assert table.rows[key].values == pytest.approx(engine.evaluate(problem, expected), abs=1e-9)


def test_the_best_few_bulls_for_300_cows_match_a_trial_of_every_set():
    rng, cows, sires, most = np.random.default_rng(3), 300, 9, 120
    inbreeding = rng.integers(0, 100_000, (cows, sires)) / 10_000
    problem = problem_of(cows, ("min", inbreeding), most=most, max_sires=3)
    sets = (inbreeding[:, chosen] for chosen in itertools.combinations(range(sires), 3))
    least = min(costs[np.arange(cows), best_assignment(costs, most)].mean() for costs in sets)

    assert engine.payoff_table(problem).ideal["a"] == pytest.approx(least, abs=1e-9)


def test_a_plan_for_400_cows_keeps_every_limit_and_is_proven():
    problem = replace(random_problem(np.random.default_rng(2), 400, 14, LIMITS), max_sires=8, min_cows=10)

    plan = engine.solve(problem, {"a": 0.5, "b": 0.3, "c": 0.2})

    assert plan.status == "optimal"
    assert broken_limits(problem, plan.assignment) == []
    assert 0 <= plan.score - plan.bound <= 0.05 / 400 + 1e-9
