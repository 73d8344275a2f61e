from itertools import combinations, product

import pytest

from surveys.ahp.consistency import Triangle, most_discordant, worst_triangle
from surveys.ahp.priorities import prioritise


def triangle_of(keys, judgments):
    return worst_triangle(judgments, prioritise(keys, judgments).weights)


def test_the_triangle_says_what_two_answers_imply_for_the_third():
    triangle = triangle_of("cab", {("b", "a"): 1 / 2, ("b", "c"): 3, ("a", "c"): 2})
    assert triangle == Triangle("a", "b", "c", 2, 3, 2)
    assert triangle.implied == 6


def test_any_three_answers_read_as_a_chain():
    for ratios in product([1 / 5, 1, 3], repeat=3):
        triangle = triangle_of("abc", dict(zip(combinations("abc", 2), ratios, strict=True)))
        assert min(triangle.first_over_second, triangle.second_over_third) >= 1
        cycle = ratios[0] * ratios[2] / ratios[1]
        assert triangle.discord == pytest.approx(max(cycle, 1 / cycle))


def test_one_slip_among_consistent_answers_is_found():
    truth = dict(zip("abcde", [8, 6, 4, 2, 1], strict=True))
    judgments = {(a, b): truth[a] / truth[b] for a, b in combinations(truth, 2)} | {("b", "d"): 1 / 5}
    assert most_discordant(judgments, prioritise("abcde", judgments).weights) == ("b", "d")
    triangle = triangle_of("abcde", judgments)
    assert {"b", "d"} < {triangle.first, triangle.second, triangle.third}
