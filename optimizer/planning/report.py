"""A plan as plain JSON: what `sireweb plan --json` prints, the database stores and the pages show."""

from collections.abc import Iterable
from typing import Literal, NotRequired, TypedDict

HIGH_INBREEDING = (
    12.5  # percent: the calf of a half-sib mating; like the farm's limit, it goes by what is known
)


class ObjectiveResult(TypedDict):
    label: str
    direction: Literal["max", "min"]
    value: float
    ideal: float
    anti_ideal: float
    target: NotRequired[float]  # where the value is the calves' mean distance from one


class SireOrder(TypedDict):
    sire: str
    name: str
    naab: str
    stud: str
    company: str  # by name where that is known, and else by stud code
    semen: str
    net_merit: float | None  # a beef bull may have none
    reliability: float | None
    price: float | None  # None in a plan from a list without prices
    price_assumed: bool  # he has none on file, so it is the default price
    cows: int
    units: int  # to order: what his cows need, less what the tank holds, in whole packs
    spare: int  # of those, how many his cows do not need
    discount: float  # percent off the price
    from_tank: int
    cost: float | None  # of the units to order, after the discount


class Mating(TypedDict):
    cow: str
    name: str
    sire: str
    semen: str
    net_merit: float | None  # None for a beef calf
    inbreeding: float  # percent
    known_inbreeding: float  # without the estimate of what the pedigree hides
    estimated: bool  # the cow's own net merit was not on file
    locked: bool
    backups: list[str]  # second and third choice: portfolio bulls within her rules


class SingleObjectivePlan(TypedDict):
    values: dict[str, float]
    sires: dict[str, int]  # sire ID, with SEXED_SUFFIX for his sexed semen -> cows


class DiscountResult(TypedDict):
    stud: str
    units: int
    percent: float
    next_units: int | None  # the next tier, if there is one
    next_percent: float | None


class Report(TypedDict):
    status: Literal["optimal", "time_limit", "edited"]
    method: Literal["minimax", "minisum"]
    minimax: float  # the largest weighted distance from an ideal
    score: float  # what the method minimised; for MINIMAX the same figure
    bound: float  # proven lower bound on the score; 0 unless the ideals are proven
    optimum: float | None  # the best score, where some may have been given up to keep an earlier plan
    changed: int | None  # the cows of that plan that now have another bull
    pregnant_cows: int | None  # those of its cows that were pregnant or dry; None in a first-format report
    ideals_proven: bool
    no_waste_proven: bool  # that no plan is as good on every objective, and better on one
    weights: dict[str, float]
    objectives: dict[str, ObjectiveResult]
    means: dict[str, float]  # the standard three and every weighed trait
    single_objective: dict[str, SingleObjectivePlan]
    inbreeding_basis: Literal["pedigree", "estimated", "supplied"]
    inbreeding_is_floor: bool  # thin pedigrees and no estimate: the calves are at least this inbred
    random_pairing_inbreeding: float  # expected, if the same bulls went to the cows at random
    bill: float | None
    discounts: list[DiscountResult]
    team_reliability: float | None  # percent; None unless every dairy bull used has a reliability
    expected_heifers: float
    expected_beef_calves: int
    heifers_needed: int | None
    portfolio: list[SireOrder]  # a row for each product, most cows first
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


def has_types(report: Report) -> bool:
    return any(order["semen"] != "conventional" for order in report["portfolio"])


def has_terms(report: Report) -> bool:
    """Whether packs or discounts show in the order."""
    return bool(report["discounts"]) or any(order["spare"] for order in report["portfolio"])
