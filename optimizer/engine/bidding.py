"""A bound that respects `max_sires` and `min_cows`: put a price on each cow, and every bull chooses alone.

Each bull takes the number of his cheapest cows that suits him, or none, and the keenest bulls are used.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.prices import FLOAT_ERROR, Prices
from optimizer.engine.problem import Floats, Ints, Mask
from optimizer.engine.relaxation import Relaxed


@dataclass(frozen=True, eq=False)
class Bids:
    cows: Floats
    multipliers: Floats  # of the subproblem's rows
    stride: float = 1.0  # for the next step from here


@dataclass(frozen=True, eq=False)
class Choices:
    bound: float
    chosen: Mask
    worth: Floats  # what each bull adds to the bound if he is used
    unplaced: Floats  # 1 less the number of bulls that took each cow
    excess: Floats  # how far each row is over its limit


class Market:
    """Costs count from those of a relaxed plan, so that no multiplier shifts every cow's price at once."""

    def __init__(self, relaxed: Relaxed) -> None:
        sub = self.sub = relaxed.prices.sub
        home, region = relaxed.home, sub.region
        counts = np.bincount(home, minlength=sub.sires)
        self._at_home = {k: table[np.arange(sub.cows), home] for k, table in sub.per_pair.items()}
        self._per_cow = (sub.per_sire @ counts + sub.per_unit @ sub.bought(counts, whole=False)) / sub.cows
        self.per_pair = {
            k: np.subtract(table.T, self._at_home[k], order="C") for k, table in sub.per_pair.items()
        }
        self.per_sire = sub.per_sire - self._per_cow[:, None]
        self.barred = np.zeros((sub.sires, sub.cows), dtype=np.float32)
        if region.allowed is not None:
            self.barred[~region.allowed.T] = np.inf
        self.excess = sub.rows @ (sub.pair_totals(home) + self._per_cow * sub.cows) - sub.limits
        self.sizes = np.arange(region.high.max() + 1)
        self.bought = sub.bought(self.sizes[:, None], whole=True).T
        fewest = np.maximum(region.low, region.problem.min_cows)
        self.unfit = np.where(
            (self.sizes < fewest[:, None]) | (self.sizes > region.high[:, None]), np.inf, 0.0
        )

        spread = (sub.per_sire + sub.per_unit * sub.services)[:, counts > 0].std(axis=1)
        for k, table in self.per_pair.items():
            spread[k] = table[counts > 0].std()
        self.row_spread: Floats = np.maximum(sub.rows @ spread, 1e-3 * sub.spans)

    def opening_bids(self, prices: Prices) -> Bids:
        """Each cow priced at her cheapest mating."""
        cheapest = np.concatenate([costs.min(axis=1) for _, costs in prices.blocks()])
        origin = prices.rates @ self._per_cow + sum(
            prices.rates[k] * costs for k, costs in self._at_home.items()
        )
        return Bids(cheapest - origin, prices.multipliers)


class Bidders:
    """Some of the market's bulls. Single precision is twice as quick, but its bounds are only a guide."""

    def __init__(self, market: Market, alive: Ints, used: Mask, precision: type[np.floating]) -> None:
        self._market, self._must, self._precision = market, used[alive], precision
        self.places = market.sub.region.places(used.astype(np.int64))
        self._per_pair = {k: table[alive].astype(precision) for k, table in market.per_pair.items()}
        self._barred, self._bought, self._unfit = (
            market.barred[alive],
            market.bought[alive],
            market.unfit[alive],
        )
        self._per_sire, self._per_unit = market.per_sire[:, alive], market.sub.per_unit[:, alive]

    def choose(self, bids: Bids) -> Choices:
        market, rows, most = self._market, self._market.sub.rows, len(self._market.sizes) - 1
        rates = bids.multipliers @ rows
        costs: NDArray[np.floating] = self._barred - bids.cows.astype(self._precision)
        for k, table in self._per_pair.items():
            costs += float(rates[k]) * table
        ranked = np.sort(np.partition(costs, most - 1, axis=1)[:, :most], axis=1)
        by_size = self._unfit + (rates @ self._per_sire)[:, None] * market.sizes
        by_size += (rates @ self._per_unit)[:, None] * self._bought
        by_size[:, 1:] += ranked.cumsum(axis=1, dtype=np.float64)
        sizes = by_size.argmin(axis=1)
        worth = by_size[np.arange(len(sizes)), sizes]

        chosen = self._must.copy()
        keenest = np.argsort(np.where(chosen, np.inf, worth), kind="stable")[: self.places]
        chosen[keenest[(worth[keenest] < 0) & ~chosen[keenest]]] = True
        parts = np.concatenate([bids.cows, worth[chosen], bids.multipliers * market.excess])
        bound = float(parts.sum() - 100 * FLOAT_ERROR * np.abs(parts).sum())

        sizes = sizes[chosen]
        taken = _cheapest(costs[chosen], ranked[chosen, sizes - 1], sizes)
        totals = self._per_sire[:, chosen] @ sizes + self._per_unit[:, chosen] @ self._bought[chosen, sizes]
        for k, table in self._per_pair.items():
            totals[k] = (table[chosen] * taken).sum()
        return Choices(bound, chosen, worth, 1.0 - taken.sum(axis=0), market.excess + rows @ totals)


def _cheapest(costs: NDArray[np.floating], last: NDArray[np.floating], sizes: Ints) -> Floats:
    """How much of each cow each bull takes; cows that tie for his last places share them."""
    taken: Floats = (costs <= last[:, None]).astype(costs.dtype)
    surplus = taken.sum(axis=1) - sizes
    for sire in np.flatnonzero(surplus > 0):
        tied = costs[sire] == last[sire]
        taken[sire, tied] -= surplus[sire] / np.count_nonzero(tied)
    return taken
