"""The parts of a report that follow from how many cows each product gets."""

from typing import TypedDict

import numpy as np

from herds.breeding.studs import company
from herds.pedigree.ids import ParsedIds
from optimizer.engine.problem import Ints
from optimizer.planning.report import DiscountResult, SireOrder, total_cost
from optimizer.planning.scenario import Scenario
from optimizer.planning.semen_types import SEXED


class OrderFields(TypedDict):
    bill: float | None
    discounts: list[DiscountResult]
    team_reliability: float | None
    expected_heifers: float
    expected_beef_calves: int
    heifers_needed: int | None
    portfolio: list[SireOrder]


def order_fields(scenario: Scenario, assignment: Ints) -> OrderFields:
    counts = scenario.cows_per_sire(assignment)
    units = scenario.units_to_order(counts)
    discounts = [
        _discount(own.stud, int(units[own.columns].sum()), own.tiers) for own in scenario.ordering.discounts
    ]
    portfolio = _portfolio(scenario, counts, discounts)
    chances, bill = scenario.options.heifer_chances, total_cost(portfolio)
    return OrderFields(
        bill=None if bill is None else round(bill, 6),
        discounts=[discount for discount in discounts if discount["units"]],
        team_reliability=_team_reliability(scenario, assignment),
        expected_heifers=round(sum(chances[order["semen"]] * order["cows"] for order in portfolio), 6),
        expected_beef_calves=int(counts[~scenario.dairy_columns].sum()),
        heifers_needed=scenario.rules.heifers_needed,
        portfolio=portfolio,
    )


def most_used_first(counts: Ints) -> list[int]:
    columns: list[int] = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist()
    return columns


def _discount(stud: str, units: int, tiers: tuple[tuple[int, float], ...]) -> DiscountResult:
    reached = [percent for least, percent in tiers if units >= least]
    following = tiers[len(reached)] if len(reached) < len(tiers) else (None, None)
    return DiscountResult(
        stud=stud,
        units=units,
        percent=max(reached, default=0.0),
        next_units=following[0],
        next_percent=following[1],
    )


def _portfolio(scenario: Scenario, counts: Ints, discounts: list[DiscountResult]) -> list[SireOrder]:
    ordering, ids = scenario.ordering, ParsedIds()
    needed, bought = ordering.straws(counts), ordering.purchase(counts)
    from_tank = np.minimum(needed, scenario.in_tank)
    terms = {
        column: result
        for own, result in zip(ordering.discounts, discounts, strict=True)
        for column in own.columns.tolist()
    }
    orders = []
    for column in most_used_first(counts):
        sire, semen = scenario.sires[column], str(scenario.column_semen[column])
        orders.append(
            SireOrder(
                sire=sire.id,
                name=sire.name,
                naab=sire.naab,
                stud=sire.stud,
                company=terms[column]["stud"] if column in terms else company(sire, ids),
                semen=semen,
                net_merit=None if sire.net_merit is None else float(sire.net_merit),
                reliability=sire.reliability,
                price=None if sire.price is None else float(sire.price),
                price_assumed=sire.id in scenario.assumed_prices and semen != SEXED,
                cows=int(counts[column]),
                units=int(bought.units[column]),
                spare=int(bought.units[column] + from_tank[column] - needed[column]),
                discount=terms[column]["percent"] if column in terms else 0.0,
                from_tank=int(from_tank[column]),
                cost=None if sire.price is None else round(float(bought.cost[column]), 6),
            )
        )
    return orders


def _team_reliability(scenario: Scenario, assignment: Ints) -> float | None:
    """100 less the sum of w^2 (100 - R), with w a bull's share of the dairy matings (Rogers 1990)."""
    cows = scenario.cows_per_bull(assignment)
    used = np.flatnonzero(cows)
    reliability = np.array([scenario.sires[column].reliability for column in used], np.float64)
    risk = float((cows[used] / cows.sum()) ** 2 @ (100 - reliability))
    return None if np.isnan(risk) else round(100 - risk, 9)
