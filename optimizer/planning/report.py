"""A plan as plain JSON: what `sireweb plan --json` prints, the database stores and the pages show."""

from collections.abc import Iterable
from typing import Literal, TypedDict

HIGH_INBREEDING = (
    12.5  # percent: the calf of a half-sib mating; like the farm's limit, it goes by what is known
)


class ObjectiveResult(TypedDict):
    label: str
    direction: Literal["max", "min"]
    value: float
    ideal: float
    anti_ideal: float


class SireOrder(TypedDict):
    sire: str
    name: str
    naab: str
    stud: str
    net_merit: float
    price: float | None  # None in a plan from a list without prices
    price_assumed: bool  # he has none on file, so it is the default price
    cows: int
    units: int  # to order: what his cows need, less what the tank holds
    from_tank: int
    cost: float | None  # of the units to order


class Mating(TypedDict):
    cow: str
    name: str
    sire: str
    net_merit: float
    inbreeding: float  # percent
    known_inbreeding: float  # without the estimate of what the pedigree hides
    estimated: bool  # the cow's own net merit was not on file
    locked: bool
    backups: list[str]  # second and third choice: portfolio bulls within her rules


class SingleObjectivePlan(TypedDict):
    values: dict[str, float]
    sires: dict[str, int]  # sire ID -> cows


class Report(TypedDict):
    status: Literal["optimal", "time_limit", "edited"]
    method: Literal["minimax", "minisum"]
    minimax: float  # the largest weighted distance from an ideal
    score: float  # what the method minimised; for MINIMAX the same figure
    bound: float  # proven lower bound on the score; 0 unless the ideals are proven
    ideals_proven: bool
    weights: dict[str, float]
    objectives: dict[str, ObjectiveResult]
    means: dict[str, float]  # the standard three and every weighed trait
    single_objective: dict[str, SingleObjectivePlan]
    inbreeding_basis: Literal["pedigree", "estimated", "supplied"]
    inbreeding_is_floor: bool  # thin pedigrees and no estimate: the calves are at least this inbred
    random_pairing_inbreeding: float  # expected, if the same bulls went to the cows at random
    portfolio: list[SireOrder]  # most cows first
    matings: list[Mating]  # in natural cow order
    broken_rules: list[str]  # only a plan edited by hand has any
    warnings: list[str]


def is_close(mating: Mating) -> bool:
    return mating["known_inbreeding"] >= HIGH_INBREEDING


def total_cost(orders: Iterable[SireOrder]) -> float | None:
    costs = [order["cost"] for order in orders]
    return None if None in costs else sum(cost or 0.0 for cost in costs)


def is_assumed(orders: Iterable[SireOrder]) -> bool:
    """Whether the bill rests on a default price. The outline of a first-format report has no such key."""
    return any(order.get("price_assumed") for order in orders)
