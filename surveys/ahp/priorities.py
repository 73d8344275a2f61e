"""One person's weights from their pairwise judgments (Saaty 1980)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from surveys.ahp.objectives import MAX_OBJECTIVES
from surveys.ahp.scale import on_scale
from wording import Sentence, Severity

OBJECTIVE_COUNT = Sentence(
    "judgments.objective_count", Severity.ERROR, "Weights need 2 to {most} objectives, not {given}."
)
NOT_OBJECTIVES = Sentence(
    "judgments.not_objectives",
    Severity.ERROR,
    "{left} and {right} are not two of the objectives ({objectives}).",
)
COMPARED_TWICE = Sentence(
    "judgments.compared_twice", Severity.ERROR, "{left} and {right} are compared twice."
)
OFF_SCALE = Sentence(
    "judgments.off_scale", Severity.ERROR, "The ratio {ratio:g} for {left} and {right} is outside 1/9 to 9."
)
UNCONNECTED = Sentence(
    "judgments.unconnected",
    Severity.ERROR,
    "The comparisons do not connect all objectives: nothing links {apart} to {together}. Add a comparison "
    "between them.",
)

Floats = NDArray[np.float64]
Pair = tuple[str, str]
# (left, right) -> how much more left matters. A pair stands once; its reciprocal is derived.
Judgments = Mapping[Pair, float]

RANDOM_INDEX_TABLE = "Saaty 1980"
RANDOM_INDEX = {3: 0.58, 4: 0.90, 5: 1.12, 6: 1.24, 7: 1.32, 8: 1.41, 9: 1.45}
CONSISTENCY_THRESHOLD = 0.10


class JudgmentError(ValueError):
    """Judgments that give no weights."""


@dataclass(frozen=True)
class Priorities:
    weights: dict[str, float]
    lambda_max: float
    consistency_ratio: float

    def is_consistent(self, threshold: float = CONSISTENCY_THRESHOLD) -> bool:
        return self.consistency_ratio <= threshold


def ratio_of(judgments: Judgments, left: str, right: str) -> float | None:
    """The judgment on a pair, whichever way round it was given."""
    if (left, right) in judgments:
        return judgments[left, right]
    if (right, left) in judgments:
        return 1 / judgments[right, left]
    return None


def prioritise(keys: Sequence[str], judgments: Judgments) -> Priorities:
    n = len(keys)
    value, vector = principal_eigenpair(comparison_matrix(keys, judgments))
    lambda_max = float(value)
    excess = lambda_max - n if lambda_max - n > 1e-12 else 0.0
    return Priorities(
        weights=dict(zip(keys, vector.tolist(), strict=True)),
        lambda_max=lambda_max,
        consistency_ratio=excess / ((n - 1) * RANDOM_INDEX[n]) if n > 2 else 0.0,
    )


def comparison_matrix(keys: Sequence[str], judgments: Judgments) -> Floats:
    """The reciprocal matrix, completed by Harker's (1987) method where pairs are missing."""
    check(keys, judgments)
    matrix = np.zeros((len(keys), len(keys)))
    for (left, right), ratio in judgments.items():
        i, j = keys.index(left), keys.index(right)
        matrix[i, j], matrix[j, i] = ratio, 1 / ratio
    # A row's zeros are its own diagonal and its missing pairs: 1 plus the number missing, as Harker has it.
    np.fill_diagonal(matrix, (matrix == 0).sum(axis=1))
    return matrix


def principal_eigenpair(matrices: Floats) -> tuple[Floats, Floats]:
    """The largest eigenvalue and its right eigenvector scaled to sum to 1, of a matrix or a stack of them."""
    values, vectors = np.linalg.eig(matrices)
    largest = values.real.argmax(axis=-1)
    vector = np.take_along_axis(vectors.real, largest[..., None, None], axis=-1)[..., 0]
    return values.real.max(axis=-1), vector / vector.sum(axis=-1, keepdims=True)


def rank_tiers(weights: Mapping[str, float]) -> tuple[tuple[str, ...], ...]:
    """Objectives from heaviest to lightest; equal weights share a tier."""
    tiers: dict[float, list[str]] = {}
    for key, weight in weights.items():
        tiers.setdefault(round(weight, 9), []).append(key)
    return tuple(tuple(sorted(tiers[weight])) for weight in sorted(tiers, reverse=True))


def check(keys: Sequence[str], judgments: Judgments) -> None:
    if not 2 <= len(keys) <= MAX_OBJECTIVES:
        raise JudgmentError(OBJECTIVE_COUNT(most=MAX_OBJECTIVES, given=len(keys)))
    for (left, right), ratio in judgments.items():
        if left == right or left not in keys or right not in keys:
            raise JudgmentError(NOT_OBJECTIVES(left=left, right=right, objectives=", ".join(keys)))
        if (right, left) in judgments:
            raise JudgmentError(COMPARED_TWICE(left=left, right=right))
        if not on_scale(ratio):
            raise JudgmentError(OFF_SCALE(ratio=ratio, left=left, right=right))

    linked = set(next(iter(judgments), keys[:1]))
    for _ in keys:
        linked.update(*(pair for pair in judgments if linked.intersection(pair)))
    if apart := [key for key in keys if key not in linked]:
        together = ", ".join(key for key in keys if key in linked)
        raise JudgmentError(UNCONNECTED(apart=", ".join(apart), together=together))
