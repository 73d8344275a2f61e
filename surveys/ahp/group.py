"""A group's weights, and how far its members agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from statistics import geometric_mean

import numpy as np

from surveys.ahp.priorities import Floats, Judgments, prioritise, ratio_of
from surveys.ahp.scale import STRONGEST


@dataclass(frozen=True)
class Group:
    aij: dict[str, float]  # from the geometric mean of each pair's judgments
    aip: dict[str, float]  # the arithmetic mean of the members' weights
    consensus: float  # 0 when they differ as much as the scale allows, 1 when they all agree


def aggregate(keys: Sequence[str], members: Sequence[tuple[Judgments, Mapping[str, float]]]) -> Group | None:
    """Each member is their judgments and the weights that those give. No members make no group."""
    if not members:
        return None
    pooled = {}
    for pair in combinations(keys, 2):
        if ratios := [ratio for judgments, _ in members if (ratio := ratio_of(judgments, *pair))]:
            pooled[pair] = geometric_mean(ratios)
    weights = np.array([[member[key] for key in keys] for _, member in members])
    return Group(
        aij=prioritise(keys, pooled).weights,
        aip=dict(zip(keys, weights.mean(axis=0).tolist(), strict=True)),
        consensus=_consensus(weights),
    )


def _consensus(weights: Floats) -> float:
    """Goepel's (2018) S*: the group's homogeneity, rescaled by the least that the scale allows."""
    n = weights.shape[1]
    between = _entropy(weights.mean(axis=0)) - _entropy(weights).mean()
    one_dominant = np.array([STRONGEST] + [1] * (n - 1)) / (n + STRONGEST - 1)
    least = np.exp(_entropy(one_dominant)) / n
    return float(np.clip((np.exp(-between) - least) / (1 - least), 0, 1))


def _entropy(weights: Floats) -> Floats:
    return np.asarray(-(weights * np.log(weights)).sum(axis=-1))
