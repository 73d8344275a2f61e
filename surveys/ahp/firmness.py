"""How far a person's weights move when any one answer moves one step."""

from collections.abc import Sequence
from typing import NamedTuple

from surveys.ahp.priorities import Judgments, prioritise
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
    return [
        prioritise(keys, {**judgments, pair: moved}).weights
        for pair, ratio in judgments.items()
        for moved in neighbours(ratio)
    ]


def weight_ranges(keys: Sequence[str], judgments: Judgments) -> dict[str, tuple[float, float]]:
    """Each objective's lowest and highest weight, the answers as given included."""
    weightings = [prioritise(keys, judgments).weights, *nearby_weights(keys, judgments)]
    return {key: (min(w[key] for w in weightings), max(w[key] for w in weightings)) for key in keys}
