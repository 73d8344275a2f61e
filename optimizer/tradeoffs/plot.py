"""The frontier laid out for an SVG: inbreeding across, net merit up, cost as a shade.

Places are in percent, so that the picture fills any width while its words keep their size.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from optimizer.models.frontier import FrontierPoint
from wording import figure

SHADES = 5
_SHOWN = {"net_merit": 0, "inbreeding": 2, "semen_cost": 0}  # decimals


class Axis:
    """About four round steps that cover the values."""

    def __init__(self, values: Sequence[float], least_step: float, start: int, end: int) -> None:
        rough = max((max(values) - min(values)) / 4, least_step)
        power = 10.0 ** math.floor(math.log10(rough))
        self.step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        self.first = math.floor(min(values) / self.step)
        self.last = max(math.ceil(max(values) / self.step), self.first + 1)
        self.start, self.end = start, end

    def place(self, value: float) -> float:
        along = (value / self.step - self.first) / (self.last - self.first)
        return round(self.start + along * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        values = [count * self.step for count in range(self.first, self.last + 1)]
        return [(self.place(value), figure(value)) for value in values]


@dataclass(frozen=True)
class PlanDot:
    x: float
    y: float
    shade: int
    values: Mapping[str, float]
    point: FrontierPoint | None  # None for the plan itself


class Plot:
    def __init__(self, points: Sequence[FrontierPoint], own: Mapping[str, float]) -> None:
        plans = [own, *(point["values"] for point in points)]
        self.across = Axis([plan["inbreeding"] for plan in plans], 0.01, 0, 100)
        self.up = Axis([plan["net_merit"] for plan in plans], 1, 100, 0)
        self.cheapest = min(plan["semen_cost"] for plan in plans)
        self.dearest = max(plan["semen_cost"] for plan in plans)
        self.own = self._dot(own, None)
        self.others = [self._dot(point["values"], point) for point in points]

    def _dot(self, values: Mapping[str, float], point: FrontierPoint | None) -> PlanDot:
        dearness = (values["semen_cost"] - self.cheapest) / (self.dearest - self.cheapest or 1)
        shade = min(SHADES, 1 + math.floor(dearness * SHADES))
        return PlanDot(
            self.across.place(values["inbreeding"]), self.up.place(values["net_merit"]), shade, values, point
        )

    def rows(self) -> list[PlanDot]:
        """Of plans that would read the same, the first stands for all."""
        distinct: dict[tuple[float, ...], PlanDot] = {}
        for dot in (self.own, *self.others):
            distinct.setdefault(tuple(round(dot.values[key], digits) for key, digits in _SHOWN.items()), dot)
        return sorted(distinct.values(), key=lambda dot: -dot.values["net_merit"])

    def edge(self) -> list[tuple[PlanDot, PlanDot]]:
        """A line through the plans that no other beats on both net merit and inbreeding."""
        unbeaten: list[PlanDot] = []
        for dot in sorted([self.own, *self.others], key=lambda dot: (dot.x, dot.y)):
            if not unbeaten or dot.y < unbeaten[-1].y:
                unbeaten.append(dot)
        return list(pairwise(unbeaten))
