import pytest

from surveys.ahp.firmness import nearby_weights, weight_ranges


@pytest.mark.parametrize(
    ("ratio", "low", "high"),
    [(3, 2 / 3, 4 / 5), (1, 1 / 3, 2 / 3), (1 / 2, 1 / 4, 1 / 2), (9, 8 / 9, 9 / 10), (1 / 9, 1 / 10, 1 / 9)],
)
def test_the_range_is_one_step_either_way_and_stops_at_the_end_of_the_scale(ratio, low, high):
    assert weight_ranges("ab", {("a", "b"): ratio})["a"] == pytest.approx((low, high))


def test_only_one_answer_moves_at_a_time():
    assert len(nearby_weights("abc", {("a", "b"): 3, ("a", "c"): 9, ("b", "c"): 3})) == 5
