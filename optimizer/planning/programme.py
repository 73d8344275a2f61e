"""A scenario as the arrays that the engine takes."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from optimizer import engine
from optimizer.engine.problem import Ints, Mask

if TYPE_CHECKING:
    from optimizer.planning.scenario import Scenario


def programme(scenario: Scenario) -> engine.Problem:
    rules, columns = scenario.rules, scenario.columns
    limits = [
        engine.MeanLimit(scenario.over_dairy(columns[c]), low=v) for c, v in sorted(rules.min_average.items())
    ]
    limits += [
        engine.MeanLimit(scenario.over_dairy(columns[c]), high=v)
        for c, v in sorted(rules.max_average.items())
    ]
    return engine.Problem(
        cows=tuple(scenario.cow_index),
        sires=tuple(map(" ".join, zip((s.id for s in scenario.sires), scenario.semen, strict=True)))
        if scenario.semen
        else tuple(sire.id for sire in scenario.sires),
        objectives=scenario.objectives,
        most=scenario.most_cows,
        least=scenario.tank_cows if rules.use_tank and scenario.in_tank.any() else None,
        allowed=_allowed(scenario),
        mean_limits=tuple(limits),
        budget=None if rules.budget is None else replace(scenario.ordering.terms, limit=rules.budget),
        max_sires=rules.max_sires and rules.max_sires + (not scenario.dairy_cows.all()),
        min_cows=rules.min_cows or 1,
        products=_products(scenario) if scenario.semen else None,
    )


def _products(scenario: Scenario) -> engine.Products:
    """All beef bulls count as one, for whom `programme` adds a place to `max_sires`."""
    first = scenario.first_products
    return engine.Products(
        scenario.bull_of, scenario.share_caps[first], exempt=~scenario.dairy_columns[first]
    )


def _allowed(scenario: Scenario) -> Mask | None:
    if not scenario.locks and not scenario.semen:
        return scenario.permitted if scenario.bars else None
    allowed = scenario.permitted.copy()
    cows, sires = list(scenario.locks), list(scenario.locks.values())
    allowed[cows] = False
    allowed[cows, sires] = scenario.permitted[cows, sires]
    if not scenario.dairy_cows.all():
        _choose_beef_bulls(scenario, allowed)
    return allowed


def _choose_beef_bulls(scenario: Scenario, allowed: Mask) -> None:
    """Leaves each beef cow only the cheapest bull that she may have while his straws last.

    Cows with fewer bulls choose first. That is cheapest overall, since a heifer's bulls are among a cow's.
    """
    cows = np.flatnonzero(~scenario.dairy_cows)
    cows = cows[np.argsort(allowed[cows].sum(axis=1), kind="stable")]
    bulls = np.flatnonzero(~scenario.dairy_columns)
    bulls = bulls[np.argsort(scenario.columns["price"][bulls], kind="stable")]
    left = scenario.supply_cap.copy()
    choices, locked = allowed[cows], np.isin(cows, list(scenario.locks))
    left -= choices[locked].sum(axis=0)
    waiting = ~locked
    allowed[cows[waiting]] = False
    tank_first = scenario.rules.use_tank or scenario.previous is not None
    in_tank = (scenario.tank_cows - choices[locked].sum(axis=0)) * tank_first
    for room in (in_tank, left):
        buying = waiting.copy()
        for bull in bulls:
            served = np.flatnonzero(waiting & choices[:, bull])[: max(0, min(room[bull], left[bull]))]
            allowed[cows[served], bull], waiting[served] = True, False
            left[bull] -= len(served)
    _add_discounted(scenario, allowed, cows[buying], choices[buying], bulls)


def _add_discounted(scenario: Scenario, allowed: Mask, cows: Ints, choices: Mask, bulls: Ints) -> None:
    """Where a discount could make another bull the cheaper, the programme chooses. `bulls` rise in price."""
    price = scenario.columns["price"]
    dearest = np.max(price * allowed[cows], axis=1, initial=0)
    for discount in scenario.ordering.terms.discounts:
        wanting = np.ones(len(cows), dtype=bool)
        for bull in bulls[np.isin(bulls, discount.columns)]:
            fits = wanting & choices[:, bull] & (price[bull] * (1 - discount.tiers[-1][1]) < dearest)
            allowed[cows[fits], bull] = True
            if scenario.supply_cap[bull] >= np.count_nonzero(~scenario.dairy_cows):
                wanting &= ~fits  # This stud's dearer bulls would be no use to them.
