"""What the engine answers."""

from dataclasses import dataclass
from typing import Literal

from optimizer.engine.problem import Ints

Status = Literal["optimal", "time_limit"]


class Infeasible(Exception):
    """It is proven that no plan meets the problem's limits."""


class NoPlanInTime(Exception):
    """Time ran out before any plan was found."""


class TooLarge(Exception):
    """The problem is past the stated size; the message says how to narrow it."""


@dataclass(frozen=True, eq=False)
class Outcome:
    assignment: Ints  # each cow's column, as an index into Problem.sires
    values: dict[str, float]


@dataclass(frozen=True, eq=False)
class PayoffTable:
    """Each objective optimised alone. It does not depend on the weights, so callers may store it."""

    rows: dict[str, Outcome]
    ideal: dict[str, float]
    anti_ideal: dict[str, float]
    status: Status


@dataclass(frozen=True, eq=False)
class Plan:
    status: Status
    assignment: Ints
    values: dict[str, float]
    weights: dict[str, float]  # scaled to sum to 1
    score: float  # what the method minimised: the largest weighted distance, or their sum
    bound: float  # a proven lower bound on any plan's score; 0 unless the payoff table is proven
    payoff: PayoffTable
    optimum: float | None = None  # the best score found, where some was given up to keep an earlier plan
    no_waste_proven: bool = True  # with packs or discounts, an optimal plan may lack that further proof
