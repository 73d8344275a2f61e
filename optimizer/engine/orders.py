"""What a plan's semen costs, with packs and all-units discounts (after McConnel and Galligan 2004).

For a column with n cows, s services a cow and t units in stock, in packs of q:

    needed = ceil(s n)        bought = q ceil(max(0, needed - t) / q)

The columns of one discount pay the price of whichever tier makes their bill least. A tier that their units
do not reach can be reached with spare packs of the cheapest columns in use.
"""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.engine.problem import Budget, Floats, Ints

# 50 x 1.1 is 55.00000000000001 in binary floating point, and must not order a 56th unit.
ROUNDING_SLACK = 1e-9


@dataclass(frozen=True, eq=False)
class Bought:
    """Arrays run over the columns."""

    units: Ints  # spare packs included
    cost: Floats  # after discounts


def units_needed(cows: int, services: float) -> int:
    return math.ceil(cows * services - ROUNDING_SLACK)


def needed(budget: Budget, columns: Ints, counts: Ints) -> Floats:
    services = budget.services[columns] if isinstance(budget.services, np.ndarray) else budget.services
    return np.ceil(counts * services - ROUNDING_SLACK)


def bought(budget: Budget, columns: Ints, counts: Ints) -> Floats:
    short = np.maximum(0.0, needed(budget, columns, counts) - budget.in_stock[columns])
    return short if budget.pack == 1 else np.ceil(short / budget.pack) * budget.pack


def tier_prices(budget: Budget) -> Floats:
    """(1 + tiers, columns): the list price, then the price at each tier of the column's discount."""
    depth = max((len(discount.tiers) for discount in budget.discounts), default=0)
    prices = np.tile(budget.price.astype(np.float64), (1 + depth, 1))
    for discount in budget.discounts:
        for tier, (_, off) in enumerate(discount.tiers, 1):
            prices[tier:, discount.columns] = budget.price[discount.columns] * (1 - off)
    return prices


def purchase(budget: Budget, counts: Ints) -> Bought:
    """The cheapest order that serves so many cows with each column."""
    return purchase_at(tier_prices(budget), budget, counts)


def purchase_at(prices: Floats, budget: Budget, counts: Ints) -> Bought:
    units = bought(budget, np.arange(len(counts)), counts)
    cost = units * prices[0]
    for discount in budget.discounts:
        used = discount.columns[counts[discount.columns] > 0]
        used = used[np.argsort(budget.price[used], kind="stable")]
        least = units[used]
        room = np.full(len(used), np.inf) if budget.supply is None else budget.supply[used] - least
        for tier, (threshold, _) in enumerate(discount.tiers, 1):
            packs = max(0, math.ceil((threshold - least.sum()) / budget.pack))
            spare = room.clip(0, packs * budget.pack) // budget.pack
            padded = least + np.diff(spare.cumsum().clip(max=packs), prepend=0) * budget.pack
            if padded.sum() >= threshold and padded @ prices[tier, used] < cost[used].sum():
                units[used], cost[used] = padded, padded * prices[tier, used]
    return Bought(units.astype(np.int64), cost)


def from_stock(budget: Budget, columns: Ints, counts: Ints) -> Floats:
    taken: Floats = np.minimum(needed(budget, columns, counts), budget.in_stock[columns])
    return taken
