"""How far a person's weights move when any one answer moves one step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveys.ahp.priorities import Judgments, comparison_matrix, principal_eigenpair, prioritise
from surveys.ahp.scale import neighbours


class WeightRange(NamedTuple):
    label: str
    weight: float
    low: float
    high: float

    @property
    def span(self) -> float:
        return self.high - self.low


def nearby_weights(keys: Sequence[str], judgments: Judgments) -> list[dict[str, float]]:
    moves = [(pair, moved) for pair, ratio in judgments.items() for moved in neighbours(ratio)]
    matrices = np.tile(comparison_matrix(keys, judgments), (len(moves), 1, 1))
    for matrix, ((left, right), moved) in zip(matrices, moves, strict=True):
        i, j = keys.index(left), keys.index(right)
        matrix[i, j], matrix[j, i] = moved, 1 / moved
    return [dict(zip(keys, weights, strict=True)) for weights in principal_eigenpair(matrices)[1].tolist()]


def weight_ranges(keys: Sequence[str], judgments: Judgments) -> dict[str, tuple[float, float]]:
    """Each objective's lowest and highest weight, the answers as given included."""
    weightings = [prioritise(keys, judgments).weights, *nearby_weights(keys, judgments)]
    return {key: (min(w[key] for w in weightings), max(w[key] for w in weightings)) for key in keys}
