import csv
import json
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from surveys.ahp.priorities import RANDOM_INDEX, JudgmentError, prioritise, rank_tiers
from tests.shared_data import shared


def test_published_matrices_give_their_published_weights_and_consistency():
    cases = json.loads(shared("ahp/published_matrices.json").read_text())
    assert len(cases) == 10
    for case in cases:
        keys = [str(i) for i in range(len(case["matrix"]))]
        judgments = {
            (a, b): float(Fraction(case["matrix"][int(a)][int(b)])) for a, b in combinations(keys, 2)
        }
        result = prioritise(keys, judgments)
        close = {"abs": case["tolerance"]}
        assert list(result.weights.values()) == pytest.approx(case["published_weights"], **close), case[
            "name"
        ]
        if case["published_lambda_max"] is not None:
            assert result.lambda_max == pytest.approx(case["published_lambda_max"], **close), case["name"]
        if case["published_cr"] is not None:
            on_their_table = RANDOM_INDEX[len(keys)] / case["random_index_used"]["value"]
            assert result.consistency_ratio * on_their_table == pytest.approx(case["published_cr"], **close)


def test_564_real_answer_sets_give_their_published_consistency_ratios():
    with shared("ahp/edible_cities_real.csv").open() as file:
        rows = list(csv.DictReader(file))
    results = [
        prioritise("123", {(a, b): float(Fraction(row[f"a{a}{b}"])) for a, b in combinations("123", 2)})
        for row in rows
    ]
    assert len(results) == 564
    assert sum(result.is_consistent() for result in results) == 357
    for row, result in zip(rows, results, strict=True):
        assert result.consistency_ratio == pytest.approx(float(row["published_cr_ri058"]), abs=1e-4)
        assert result.weights == pytest.approx({k: float(row[f"exact_w{k}"]) for k in "123"}, abs=1e-9)


@pytest.mark.parametrize("n", range(2, 10))
def test_a_chain_of_comparisons_recovers_the_weights_behind_it(n):
    truth = np.random.default_rng(n).uniform(1, 8, n)
    keys = list("abcdefghi"[:n])
    result = prioritise(keys, {(keys[i], keys[i + 1]): truth[i] / truth[i + 1] for i in range(n - 1)})
    assert list(result.weights.values()) == pytest.approx(truth / truth.sum())
    assert result.consistency_ratio == 0


def test_a_missing_pair_counts_as_the_ratio_of_its_weights():
    judgments = {("a", "b"): 2, ("b", "c"): 5, ("c", "d"): 1 / 3, ("a", "c"): 4, ("b", "d"): 3}
    partial = prioritise("abcd", judgments)
    filled = prioritise("abcd", {**judgments, ("a", "d"): partial.weights["a"] / partial.weights["d"]})
    assert partial.consistency_ratio > 0.01
    assert filled.weights == pytest.approx(partial.weights)
    assert filled.lambda_max == pytest.approx(partial.lambda_max)


def test_the_way_round_that_a_pair_is_given_does_not_matter():
    assert prioritise("ab", {("b", "a"): 1 / 3}).weights == pytest.approx({"a": 0.75, "b": 0.25})


@pytest.mark.parametrize(
    ("keys", "judgments", "cause"),
    [
        ("a", {}, "2 to 9 objectives, not 1"),
        ("abcdefghij", {}, "2 to 9 objectives, not 10"),
        ("ab", {}, "nothing links b to a"),
        ("abcd", {("a", "b"): 2, ("c", "d"): 2}, "nothing links c, d to a, b"),
        ("ab", {("a", "b"): 10}, "outside 1/9 to 9"),
        ("ab", {("a", "b"): float("nan")}, "outside 1/9 to 9"),
        ("ab", {("a", "b"): 2, ("b", "a"): 0.5}, "compared twice"),
        ("ab", {("a", "z"): 2}, "not two of the objectives"),
    ],
)
def test_judgments_that_give_no_weights_say_why(keys, judgments, cause):
    with pytest.raises(JudgmentError, match=cause):
        prioritise(keys, judgments)


def test_equal_weights_share_a_rank():
    weights = prioritise("abc", {("a", "b"): 1 / 4, ("a", "c"): 1 / 4, ("b", "c"): 1}).weights
    assert rank_tiers(weights) == (("b", "c"), ("a",))
