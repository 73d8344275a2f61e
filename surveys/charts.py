"""Where the study's charts put things. The templates draw them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from surveys.study import Study

Point = tuple[float, float]

CORNERS: tuple[Point, ...] = ((180, 34), (20, 311), (340, 311))  # equilateral, in a box of 360 by 344
LARGEST_RADIUS = 13


@dataclass(frozen=True)
class WeightDot:
    x: float
    y: float
    radius: float
    consistent: bool
    count: int
    weights: tuple[float, ...]


@dataclass(frozen=True)
class TrianglePlot:
    guides: list[tuple[Point, Point]]
    dots: list[WeightDot]
    group: Point | None


@dataclass(frozen=True)
class DotRow:
    label: str
    dots: list[WeightDot]  # x is in percent of the width
    group: float | None
    spread: tuple[float, float, float]  # lowest, median and highest


def triangle_plot(study: Study) -> TrianglePlot:
    """The nearer a dot is to a corner, the more that objective weighs. Like answers share one larger dot."""
    counts = Counter(
        (tuple(round(weight, 2) for weight in study.weights_of(response)), response.consistent)
        for response in study.responses
    )
    most = max(counts.values())
    dots = [
        WeightDot(*_place(weights), _radius(count, most), consistent, count, weights)
        for (weights, consistent), count in counts.most_common()
    ]
    # Each line is where two objectives weigh the same, so the six wedges are the six rank orders.
    guides = [(corner, _place([float(i != n) for i in range(3)])) for n, corner in enumerate(CORNERS)]
    return TrianglePlot(guides, dots, _place(list(study.group.aij.values())) if study.group else None)


def dot_plot(study: Study) -> list[DotRow]:
    """A row for each objective, with a dot at each whole percent that someone gave it."""
    counts = {
        key: Counter((round(response.weights[key], 2), response.consistent) for response in study.responses)
        for key in study.keys
    }
    most = max(max(row.values()) for row in counts.values())
    rows = []
    for key, label in study.survey.labels.items():
        dots = [
            WeightDot(round(100 * weight), 0, _radius(count, most), consistent, count, (weight,))
            for (weight, consistent), count in counts[key].most_common()
        ]
        weights = [response.weights[key] for response in study.responses]
        group = study.group.aij[key] if study.group else None
        rows.append(DotRow(label, dots, group, (min(weights), median(weights), max(weights))))
    return rows


def _place(weights: Sequence[float]) -> Point:
    x, y = (
        sum(weight * value for weight, value in zip(weights, axis, strict=True)) / sum(weights)
        for axis in zip(*CORNERS, strict=True)
    )
    return round(x, 1), round(y, 1)


def _radius(count: int, most: int) -> float:
    """Area follows the count, down to a size that can still be seen."""
    return round(max(2.5, min(5, LARGEST_RADIUS / math.sqrt(most)) * math.sqrt(count)), 1)
