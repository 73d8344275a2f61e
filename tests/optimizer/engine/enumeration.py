"""Every plan of a tiny problem, judged from the definitions and with none of the engine's code."""

import itertools

import numpy as np

from optimizer.engine import OrderCost, SquaredShares


def bills(order, counts):
    """For each plan, the least bill over every number of spare packs of each column in use."""
    as_numbers = np.ravel_multi_index(counts.T, counts.max(axis=0) + 1)  # far quicker to sort than rows
    _, first, index = np.unique(as_numbers, return_index=True, return_inverse=True)
    distinct = counts[first]
    needed = np.ceil((distinct * order.services).round(9))
    units = np.ceil((needed - order.in_stock).clip(min=0) / order.pack) * order.pack
    costs = units * order.price
    for discount in order.discounts:
        own = discount.columns
        packs = range(0, discount.tiers[-1][0] + order.pack, order.pack)
        spare = np.array(list(itertools.product(packs, repeat=len(own)))).reshape(
            len(packs) ** len(own), 1, -1
        )
        padded = units[:, own] + spare
        may_add = (distinct[:, own] > 0) & (True if order.supply is None else padded <= order.supply[own])
        off = np.max([(padded.sum(axis=2) >= least) * share for least, share in discount.tiers], axis=0)
        paid = np.where(((spare == 0) | may_add).all(axis=2), padded @ order.price[own] * (1 - off), np.inf)
        costs[:, own] = paid.min(axis=0)[:, None] / max(1, len(own))
    return costs.sum(axis=1)[index]


def totals(objective, plans, counts, by_bull):
    cows, columns = plans.shape[1], counts.shape[1]
    if isinstance(objective, SquaredShares):
        return (by_bull / cows) ** 2 @ objective.values * cows
    if isinstance(objective, OrderCost):
        taken = np.minimum(np.ceil((counts * objective.order.services).round(9)), objective.order.in_stock)
        return bills(objective.order, counts) + taken @ objective.values
    return np.broadcast_to(objective.values, (cows, columns))[np.arange(cows), plans].sum(axis=1)


class Enumeration:
    def __init__(self, problem):
        cows, sires = len(problem.cows), len(problem.sires)
        plans = np.indices([sires] * cows).reshape(cows, -1).T
        counts = (plans[:, :, None] == np.arange(sires)).sum(axis=1)
        kept, by_bull, exempt = (counts <= problem.most).all(axis=1), counts, False
        if products := problem.products:
            by_bull = counts @ (products.bull[:, None] == np.arange(len(products.most)))
            exempt = products.exempt
            kept &= (by_bull <= products.most).all(axis=1)
        kept &= ((by_bull == 0) | (by_bull >= problem.min_cows) | exempt).all(axis=1)
        if problem.least is not None:
            kept &= (counts >= problem.least).all(axis=1)
        if problem.allowed is not None:
            kept &= problem.allowed[np.arange(cows), plans].all(axis=1)
        if problem.max_sires is not None:
            kept &= (by_bull > 0).sum(axis=1) <= problem.max_sires
        for limit in problem.mean_limits:
            mean = limit.values[plans].mean(axis=1).round(9)
            kept &= (limit.low is None or mean >= limit.low) & (limit.high is None or mean <= limit.high)
        if budget := problem.budget:
            orders = bills(budget, counts).round(9)
            self.cheapest_order = orders[kept].min(initial=np.inf)
            kept &= orders <= budget.limit
        self.plans = plans[kept]
        self.keys = [objective.key for objective in problem.objectives]
        self.signs = np.array([1 if objective.direction == "min" else -1 for objective in problem.objectives])
        # Totals, rounded so that ties are ties, and signed so that less is better.
        self.losses = (
            np.stack([totals(o, plans, counts, by_bull)[kept].round(8) for o in problem.objectives], 1)
            * self.signs
        )
        self._cows = cows

    def row_of(self, assignment):
        (row,) = np.flatnonzero((self.plans == assignment).all(axis=1))
        return row

    def values(self, losses):
        return dict(zip(self.keys, losses * self.signs / self._cows, strict=True))

    def payoff(self):
        best = (self.losses[column == column.min()] for column in self.losses.T)
        return np.array([min(tied.tolist()) for tied in best])

    def distances(self):
        """Infinite for a plan that leaves an ideal which is also the anti-ideal."""
        table = self.payoff()
        ideal, span = table.min(axis=0), np.ptp(table, axis=0)
        distances = (self.losses - ideal) / np.where(span > 0, span, 1)
        return distances, ~((span == 0) & (distances > 0)).any(axis=1)

    def scores(self, weights, method):
        distances, held = self.distances()
        weighted = distances * [weights[key] / sum(weights.values()) for key in self.keys]
        return np.where(held, weighted.max(axis=1) if method == "minimax" else weighted.sum(axis=1), np.inf)

    def dominated(self, row):
        mine = self.losses[row]
        return ((self.losses <= mine).all(axis=1) & (self.losses < mine).any(axis=1)).any()
