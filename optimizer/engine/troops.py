"""In a large herd, cows with the same bull, the same moves and similar gains move together.

That keeps the linear programme small. It can blunt the prices for a round, but never makes a bound wrong.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.prices import Prices
from optimizer.engine.problem import Floats, Ints


@dataclass(frozen=True, eq=False)
class Troops:
    """Arrays run over the moves, which are sorted by cow and then by sire."""

    cow: Ints
    sire: Ints
    leader: Ints  # the first cow of her troop
    place: Ints  # hers in the troop

    def one_by_one(self, flow: Floats) -> Floats:
        """A move made by a share of each cow, remade by that share of the troop's cows, each whole."""
        first = self.cow.searchsorted(self.cow)
        size = np.bincount(self.leader[np.unique(first)])[self.leader]
        if size.max(initial=1) == 1:
            return flow
        before = flow.cumsum() - flow
        start = (before - before[first]) * size - self.place
        whole: Floats = (start + flow * size).clip(0, 1) - start.clip(0, 1)
        return np.where(size > 1, whole.round(6), flow)


def form_troops(prices: Prices, home: Ints, cow: Ints, sire: Ints, size: int) -> Troops:
    if size == 1:
        return Troops(cow, sire, cow, np.zeros_like(cow))
    cows, starts, index = np.unique(cow, return_index=True, return_inverse=True)
    marks = np.random.default_rng(0).integers(1 << 50, size=(2, prices.sub.sires))
    kind = np.add.reduceat(marks[0, sire], starts) + marks[1, home[cows]]
    change = prices.costs(cow, sire) - prices.costs(cow, home[cow])
    order = np.lexsort((np.minimum.reduceat(change, starts), kind))
    rank = np.argsort(order)[index]
    place = (rank - kind[order].searchsorted(kind[index])) % size
    return Troops(cow, sire, cows[order[rank - place]], place)
