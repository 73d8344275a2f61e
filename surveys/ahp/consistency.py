"""Where a person's answers pull against each other."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations

from surveys.ahp.priorities import Judgments, Pair, ratio_of
from surveys.ahp.scale import strength


@dataclass(frozen=True)
class Triangle:
    """Two answers, first over second and second over third, and the direct answer that they disagree with."""

    first: str
    second: str
    third: str
    first_over_second: float
    second_over_third: float
    first_over_third: float

    @property
    def implied(self) -> float:
        return self.first_over_second * self.second_over_third

    @property
    def discord(self) -> float:
        return strength(self.first_over_third / self.implied)


def most_discordant(judgments: Judgments, weights: Mapping[str, float]) -> Pair:
    """The answer furthest from the ratio of its two weights. With three objectives all pairs tie."""
    return max(judgments, key=lambda pair: strength(judgments[pair] * weights[pair[1]] / weights[pair[0]]))


def worst_triangle(judgments: Judgments, weights: Mapping[str, float]) -> Triangle:
    """Of the triangles through the most discordant pair, the least consistent. Needs every pair answered."""
    pair = most_discordant(judgments, weights)
    triangles = (_triangle(judgments, (*pair, key)) for key in weights if key not in pair)
    return max(triangles, key=lambda triangle: triangle.discord)


def _triangle(judgments: Judgments, corners: tuple[str, str, str]) -> Triangle:
    """Order the corners so that the story reads "A over B, and B over C", as it can for any three answers."""
    ratios = {(a, b): ratio_of(judgments, a, b) or 1.0 for a, b in permutations(corners, 2)}
    chains = (
        Triangle(a, b, c, ratios[a, b], ratios[b, c], ratios[a, c])
        for a, b, c in permutations(corners)
        if ratios[a, b] >= 1 and ratios[b, c] >= 1
    )
    return max(chains, key=lambda triangle: triangle.implied)
