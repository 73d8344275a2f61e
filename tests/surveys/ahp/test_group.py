import pytest

from surveys.ahp.group import aggregate
from surveys.ahp.priorities import prioritise


def group_of(keys, *answers):
    return aggregate(keys, [(judgments, prioritise(keys, judgments).weights) for judgments in answers])


def test_judgments_pool_by_geometric_mean_and_weights_by_arithmetic_mean():
    group = group_of("ab", {("a", "b"): 9}, {("b", "a"): 1})
    assert group.aij == pytest.approx({"a": 3 / 4, "b": 1 / 4})
    assert group.aip == pytest.approx({"a": 0.7, "b": 0.3})
    # By hand: exp(-Hb) = exp(0.509115 - 0.610864) and c = exp(0.325083) / 2.
    assert group.consensus == pytest.approx(0.68581, abs=1e-4)


def test_a_pair_is_pooled_over_those_who_answered_it():
    group = group_of("abc", {("a", "b"): 2, ("b", "c"): 2}, {("a", "b"): 2, ("a", "c"): 4})
    assert group.aij == pytest.approx({"a": 4 / 7, "b": 2 / 7, "c": 1 / 7})


def test_consensus_runs_from_opposite_extremes_to_identical_answers():
    extremes = [{(top, other): 9 for other in "abc" if other != top} for top in "abc"]
    assert group_of("abc", *extremes).consensus == pytest.approx(0, abs=1e-9)
    assert group_of("abc", extremes[0], extremes[0]).consensus == pytest.approx(1)


def test_no_members_make_no_group():
    assert group_of("ab") is None
