"""On herds small enough to list every plan, the engine's answers at gap 0 are exactly the best."""

import os
from dataclasses import replace

import numpy as np
import pytest

from optimizer import engine
from optimizer.engine import (
    branching,
    closing,
    counts,
    decomposition,
    levels,
    pricing,
    relaxation,
    subgradient,
)
from optimizer.engine.milp import Printed
from tests.optimizer.engine.enumeration import Enumeration
from tests.optimizer.engine.herds import (
    BUYING,
    LIMITS,
    random_problem,
    random_weights,
    some_limits,
    with_buying,
)

EFFORT = int(os.environ.get("SIREWEB_TEST_EFFORT", 1))  # times as many problems, after a change to the engine
SHAPES = [(1, 3), (4, 6), (5, 5), (6, 4), (7, 4), (8, 3), (6, 5), (3, 1)]


def tiny_problems(count, seed, limits=some_limits, traits=0):
    for index in range(count * EFFORT):
        rng = np.random.default_rng([seed, index])
        problem = random_problem(rng, *SHAPES[index % len(SHAPES)], limits(rng), traits)
        yield problem, random_weights(rng, problem)


def assert_exact(cases, method="minimax", **options):
    solved = 0
    for problem, weights in cases:
        truth = Enumeration(problem)
        if not len(truth.plans):
            with pytest.raises(engine.Infeasible):
                engine.solve(problem, weights, gap=0, method=method, **options)
            continue
        plan = engine.solve(problem, weights, gap=0, method=method, **options)
        solved += 1
        assert plan.status == "optimal"
        table = truth.payoff()
        for key, losses in zip(truth.keys, table, strict=True):
            assert plan.payoff.rows[key].values == pytest.approx(truth.values(losses), abs=1e-9)
        assert plan.payoff.ideal == pytest.approx(truth.values(table.min(axis=0)), abs=1e-9)
        assert plan.payoff.anti_ideal == pytest.approx(truth.values(table.max(axis=0)), abs=1e-9)

        row, scores = truth.row_of(plan.assignment), truth.scores(weights, method)
        assert [scores[row], plan.score, plan.bound] == pytest.approx([scores.min()] * 3, abs=2e-9)
        assert not truth.dominated(row)
        waste = truth.distances()[0].sum(axis=1)
        assert waste[row] <= waste[(truth.losses <= truth.losses[row]).all(axis=1)].min() + 2e-9
    assert solved >= 5


@pytest.mark.parametrize("method", ["minimax", "minisum"])
def test_the_papers_model_is_solved_exactly(method):
    assert_exact(tiny_problems(16, 1, lambda _: ()), method)


@pytest.mark.parametrize("limit", LIMITS)
def test_each_limit_alone_is_solved_exactly(limit):
    assert_exact(tiny_problems(12, 2, lambda _: [limit]))


@pytest.mark.parametrize("method", ["minimax", "minisum"])
def test_limits_in_combination_are_solved_exactly(method):
    assert_exact(tiny_problems(20, len(method) + ord(method[-1])), method)


def test_every_limit_at_once_is_solved_exactly():
    assert_exact(tiny_problems(80, 4, lambda _: LIMITS))


def test_nine_objectives_are_solved_exactly():
    assert_exact(tiny_problems(12, 5, traits=6))


def test_a_second_per_pair_objective_is_solved_exactly():
    def with_another(problem):
        values = np.random.default_rng(0).integers(0, 9, (len(problem.cows), len(problem.sires))) / 4
        return replace(
            problem, objectives=(*problem.objectives[:3], engine.Objective("d", "", "max", values))
        )

    assert_exact((with_another(problem), weights) for problem, weights in tiny_problems(12, 6, traits=1))


def test_a_problem_with_no_per_pair_objective_is_solved_exactly():
    assert_exact(
        (replace(problem, objectives=problem.objectives[::2]), {"a": 0.6, "c": 0.4})
        for problem, _ in tiny_problems(12, 7)
    )


LONG_WAYS = {
    "samples of the cows": {
        relaxation: {"SAMPLE_ABOVE": 2, "STRIDE": 2},
        pricing: {"SPARE_MOVES": 0, "ENTERING": 1},
    },
    "batches of one state": {
        counts: {"BEAM": 1, "BATCH": 1, "MOST_TIES": 1},
        levels: {"MOST_JOINED": 0},
        decomposition: {"FEW_COWS": 1},
    },
    "branching on bulls": {
        decomposition: {"FEW_COWS": -1, "WORK_BEFORE_BRANCHING": 0},
        counts: {"BEAMS": 0},
        branching: {"SPARE_VISITS": 0},
        subgradient: {"CORE": 1},
    },
    "HiGHS": {counts: {"MOST_OPTIONS": 0}, closing: {"FIRST_CORE": 0}},
}


def take(way, monkeypatch):
    for module, settings in LONG_WAYS[way].items():
        for name, value in settings.items():
            monkeypatch.setattr(module, name, value)


@pytest.mark.parametrize("way", LONG_WAYS)
def test_the_methods_meant_for_large_herds_are_exact_too(way, monkeypatch):
    take(way, monkeypatch)
    assert_exact(tiny_problems(14, 8, lambda rng: [*some_limits(rng), rng.choice(["max_sires", "min_cows"])]))


def buying_problems(count, seed, features):
    for index, (problem, _) in enumerate(tiny_problems(count, seed)):
        rng = np.random.default_rng([seed, index, 1])
        problem = with_buying(rng, problem, features)
        yield problem, random_weights(rng, problem)


@pytest.mark.parametrize("feature", BUYING)
def test_each_way_of_buying_alone_is_solved_exactly(feature):
    assert_exact(buying_problems(12, 12, [feature]))


@pytest.mark.parametrize("way", [None, "batches of one state", "branching on bulls", "HiGHS"])
def test_every_way_of_buying_at_once_is_solved_exactly(way, monkeypatch):
    if way:
        take(way, monkeypatch)
    assert_exact(buying_problems(12, 13, BUYING))


@pytest.mark.parametrize("method", ["minimax", "minisum"])
def test_keeping_an_earlier_plan_changes_the_fewest_cows_within_the_tolerance(method):
    rng, changes = np.random.default_rng(0), set()
    for problem, weights in tiny_problems(16, 14):
        if not len((truth := Enumeration(problem)).plans):
            continue
        previous, within = rng.integers(-1, len(problem.sires), len(problem.cows)), rng.choice([0, 0.03, 0.2])

        plan = engine.solve(problem, weights, gap=0, method=method, previous=previous, keep_within=within)

        row, scores = truth.row_of(plan.assignment), truth.scores(weights, method)
        changed, near = (truth.plans != previous).sum(axis=1), scores <= scores.min() + within + 1e-9
        assert plan.status == "optimal"
        assert [plan.optimum, plan.bound] == pytest.approx([scores.min()] * 2, abs=2e-9)
        assert changed[row] == changed[near].min()
        assert [plan.score, scores[row]] == pytest.approx(
            [scores[changed <= changed[row]].min()] * 2, abs=2e-9
        )
        changes.add(changed[row] < changed[scores.argmin()])
    assert changes == {True, False}


@pytest.mark.parametrize("limit", ["max_sires", "min_cows"])
def test_the_choice_among_brothers_of_equal_kinship_is_exact(limit):
    def with_brothers(problem):
        merit, inbreeding, cost = problem.objectives
        alike = replace(inbreeding, values=inbreeding.values[:, np.arange(len(problem.sires)) // 2])
        return replace(problem, objectives=(merit, alike, cost))

    cases = tiny_problems(14, 11, lambda _: [limit])
    assert_exact((with_brothers(problem), weights) for problem, weights in cases)


def test_the_reference_model_is_exact():
    assert_exact(tiny_problems(8, 9), search=Printed)


def test_the_questions_asked_about_impossible_rules_get_exact_answers():
    outcomes = set()
    for problem, _ in tiny_problems(24, 10, lambda rng: [*some_limits(rng), "budget"]):
        truth = Enumeration(problem)
        outcomes.add(bool(len(truth.plans)))
        if truth.cheapest_order < np.inf:
            assert engine.cheapest_order(problem) == pytest.approx(truth.cheapest_order)
        if not len(truth.plans):
            with pytest.raises(engine.Infeasible):
                engine.find_plan(problem)
            continue
        assert engine.find_plan(problem).tolist() in truth.plans.tolist()
        best = engine.best_alone(replace(problem, objectives=problem.objectives[:1]), problem.objectives[1])
        assert best.values["b"] == pytest.approx(truth.values(truth.losses.min(axis=0))["b"])
    assert outcomes == {True, False}
