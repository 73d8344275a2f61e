"""On herds too large to enumerate, the fast path agrees with the model as printed."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer import engine
from optimizer.engine.milp import Printed
from tests.optimizer.engine.herds import problem_of, random_problem, random_weights, some_limits


def assert_agree(problem, weights):
    try:
        reference = engine.solve(problem, weights, search=Printed)
    except engine.Infeasible:
        with pytest.raises(engine.Infeasible):
            engine.solve(problem, weights)
        return
    plan = engine.solve(problem, weights)
    assert plan.status == reference.status == "optimal"
    for key, row in reference.payoff.rows.items():
        assert plan.payoff.rows[key].values == pytest.approx(row.values, abs=1e-9)
    assert plan.bound <= reference.score + 1e-9
    assert reference.bound <= plan.score + 1e-9
    assert plan.score - plan.bound <= max(1e-4, 0.05 / len(problem.cows)) + 1e-9


@pytest.mark.parametrize("batch", range(2))
def test_random_herds_agree_with_the_reference(batch):
    for index in range(20):
        rng = np.random.default_rng([batch, index])
        limits = some_limits(rng) if index % 4 == 0 else ()
        problem = random_problem(rng, int(rng.integers(8, 13)), int(rng.integers(5, 8)), limits)
        assert_agree(problem, random_weights(rng, problem))


def herd(cows=30, sires=12, most=6):
    rng = np.random.default_rng(1)
    merit = rng.integers(200, 700, sires)
    price = (merit // 20 + rng.integers(0, 10, sires)) * 2
    inbreeding = rng.integers(40_000, 160_000, (cows, sires)) / 10_000
    return problem_of(cows, ("max", merit / 2), ("min", inbreeding), ("min", price), most=most)


def with_values(problem, change):
    return replace(problem, objectives=tuple(replace(o, values=change(o)) for o in problem.objectives))


EVEN = {"a": 0.4, "b": 0.35, "c": 0.25}


@pytest.mark.parametrize("limits", [{}, {"max_sires": 6}, {"least": np.arange(12) % 3}])
def test_full_brothers_of_equal_merit_and_price_agree_with_the_reference(limits):
    brothers = with_values(herd(cows=20, most=4), lambda objective: objective.values[..., np.arange(12) // 3])
    assert_agree(replace(brothers, **limits), EVEN)


def test_a_herd_with_no_pedigree_agrees_with_the_reference():
    assert_agree(with_values(herd(), lambda objective: objective.values * (objective.key != "b")), EVEN)


def test_a_share_limit_that_fills_every_bull_agrees_with_the_reference():
    assert_agree(herd(cows=36, most=3), EVEN)


@pytest.mark.parametrize("favourite", "abc")
def test_lopsided_weights_agree_with_the_reference(favourite):
    assert_agree(herd(), dict.fromkeys("abc", 0.01) | {favourite: 0.98})


@pytest.mark.parametrize("limits", [{"max_sires": 4}, {"min_cows": 11}])
def test_a_search_over_the_choice_of_bulls_finds_the_references_least_inbreeding(limits):
    problem = replace(herd(cows=45, most=15), **limits)
    alone = replace(problem, objectives=problem.objectives[1:2])
    reference = engine.solve(alone, {"b": 1}, search=Printed)
    assert engine.best_alone(problem, problem.objectives[1]).values["b"] == pytest.approx(
        reference.values["b"], abs=1e-9
    )
