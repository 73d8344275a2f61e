"""On herds too large to enumerate, the fast path agrees with the model as printed."""

from dataclasses import replace

import numpy as np
import pytest

from optimizer import engine
from optimizer.engine import counts, decomposition
from optimizer.engine.milp import Printed
from tests.optimizer.engine.herds import problem_of, random_problem, random_weights, some_limits, with_buying


def assert_agree(problem, weights, reference=None):
    try:
        reference = reference or engine.solve(problem, weights, search=Printed)
    except engine.Infeasible:
        with pytest.raises(engine.Infeasible):
            engine.solve(problem, weights)
        return None
    plan = engine.solve(problem, weights)
    assert plan.status == reference.status == "optimal"
    for key, row in reference.payoff.rows.items():
        assert plan.payoff.rows[key].values == pytest.approx(row.values, abs=1e-9)
    assert plan.bound <= reference.score + 1e-9
    assert reference.bound <= plan.score + 1e-9
    assert plan.score - plan.bound <= max(1e-4, 0.05 / len(problem.cows)) + 1e-9
    return reference


def test_random_herds_agree_with_the_reference():
    for index in range(12):
        rng = np.random.default_rng([0, index])
        limits = some_limits(rng) if index % 2 == 0 else ()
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


def test_a_binding_budget_at_fractional_services_agrees_with_the_reference(monkeypatch):
    problem = herd(cows=26, sires=8, most=8)
    budget = engine.Budget(problem.objectives[2].values / 2, np.zeros(8, int), 2.3, 1600)
    problem = replace(problem, budget=budget, max_sires=4)
    assert (
        engine.payoff_table(problem).ideal["a"]
        < engine.payoff_table(replace(problem, budget=None)).ideal["a"]
    )

    reference = assert_agree(problem, EVEN)
    monkeypatch.setattr(decomposition, "WORK_BEFORE_BRANCHING", 0)
    monkeypatch.setattr(counts, "BEAMS", 0)
    assert_agree(problem, EVEN, reference)


def test_products_packs_and_team_risk_agree_with_the_reference():
    problem = with_buying(
        np.random.default_rng(0), herd(cows=20, sires=7), ["products", "packs", "team_risk"]
    )

    assert assert_agree(replace(problem, max_sires=3), EVEN | {"risk": 0.2})
