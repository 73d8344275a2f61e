"""The bound and the search for whole packs."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from optimizer import engine
from optimizer.engine import branching, closing, knapsack
from optimizer.engine.measures import broken_limits
from tests.optimizer.engine.herds import with_buying
from tests.optimizer.engine.test_against_reference import EVEN, assert_agree, herd


def test_the_cheapest_counts_are_those_of_a_full_listing():
    rng, found = np.random.default_rng(0), 0
    for _ in range(60):
        values, total = rng.random((4, 5)), int(rng.integers(0, 18))
        values[:, 1:][rng.random((4, 4)) < 0.2] = np.inf
        ways = (counts for counts in itertools.product(range(5), repeat=4) if sum(counts) == total)
        best = min((values[range(4), counts].sum() for counts in ways), default=np.inf)

        least, counts = knapsack.cheapest_counts(values, total, reach=0.6)

        assert least == pytest.approx(min(best, values.min(axis=1).sum() + 0.6))
        if counts is not None:
            assert (counts.sum(), values[range(4), counts].sum()) == (total, pytest.approx(best))
            found += 1
    assert 10 < found < 60


def with_target(problem):
    shape = len(problem.cows), len(problem.sires)
    distances = np.random.default_rng(2).integers(0, 30, shape) / 10
    return replace(problem, objectives=(*problem.objectives, engine.Objective("near", "", "min", distances)))


def packed(cows, sires, most):
    return with_buying(np.random.default_rng(0), herd(cows, sires, most), ["products", "packs"])


def test_packs_with_two_sums_over_the_matings_agree_with_the_reference(monkeypatch):
    bounds, bound = [], knapsack.Knapsacks.bound
    monkeypatch.setattr(knapsack.Knapsacks, "bound", lambda self: bounds.append(bound(self)) or bounds[-1])

    assert assert_agree(with_target(packed(14, 5, 6)), EVEN | {"near": 0.2})
    assert bounds


def test_a_choice_between_one_bulls_products_agrees_with_the_reference():
    problem = replace(packed(15, 7, 6), max_sires=3)
    problem.allowed[-5:, :2] = True

    assert assert_agree(problem, EVEN)


def test_waste_that_is_not_ruled_out_is_reported_and_a_stated_gap_asks_for_the_proof(monkeypatch):
    monkeypatch.setattr(closing, "BRIEF_CHOICES", -1)
    problem, weights = with_target(packed(20, 6, 8)), EVEN | {"near": 0.02}

    brief, full = engine.solve(problem, weights), engine.solve(problem, weights, gap=0.002)

    assert (brief.status, brief.no_waste_proven) == ("optimal", False)
    assert (full.status, full.no_waste_proven) == ("optimal", True)
    assert brief.bound <= full.score <= brief.score + 0.002 <= brief.bound + 0.004 + 1e-9
    assert broken_limits(problem, brief.assignment) == []


def test_sexed_semen_does_not_make_the_search_over_bulls_bushy(monkeypatch):
    nodes, ascend = [], branching.ascend
    monkeypatch.setattr(branching, "ascend", lambda *given: nodes.append(1) or ascend(*given))
    problem = with_buying(np.random.default_rng(0), herd(60, 30, 6), ["products"])

    engine.best_alone(replace(problem, max_sires=4), problem.objectives[1])

    assert 0 < len(nodes) < 100
