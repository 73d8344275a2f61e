"""Every plan of a tiny problem, judged from the definitions and with none of the engine's code."""

import itertools

import numpy as np


class Enumeration:
    def __init__(self, problem):
        cows, sires = len(problem.cows), len(problem.sires)
        plans = np.array(list(itertools.product(range(sires), repeat=cows)))
        counts = (plans[:, :, None] == np.arange(sires)).sum(axis=1)
        kept = (counts <= problem.most).all(axis=1) & ((counts == 0) | (counts >= problem.min_cows)).all(
            axis=1
        )
        if problem.least is not None:
            kept &= (counts >= problem.least).all(axis=1)
        if problem.allowed is not None:
            kept &= problem.allowed[np.arange(cows), plans].all(axis=1)
        if problem.max_sires is not None:
            kept &= (counts > 0).sum(axis=1) <= problem.max_sires
        for limit in problem.mean_limits:
            mean = limit.values[plans].mean(axis=1).round(9)
            kept &= (limit.low is None or mean >= limit.low) & (limit.high is None or mean <= limit.high)
        if budget := problem.budget:
            units = np.ceil((counts * budget.services).round(9))
            orders = ((units - budget.in_stock).clip(min=0) @ budget.price).round(9)
            self.cheapest_order = orders[kept].min(initial=np.inf)
            kept &= orders <= budget.limit
        self.plans = plans[kept]
        self.keys = [objective.key for objective in problem.objectives]
        self.signs = np.array([1 if objective.direction == "min" else -1 for objective in problem.objectives])
        tables = [np.broadcast_to(objective.values, (cows, sires)) for objective in problem.objectives]
        # Totals, rounded so that ties are ties, and signed so that less is better.
        self.losses = (
            np.stack([t[np.arange(cows), self.plans].sum(axis=1).round(8) for t in tables], 1) * self.signs
        )
        self._cows = cows

    def row_of(self, assignment):
        (row,) = np.flatnonzero((self.plans == assignment).all(axis=1))
        return row

    def values(self, losses):
        return dict(zip(self.keys, losses * self.signs / self._cows, strict=True))

    def payoff(self):
        losses = self.losses.tolist()
        return np.array([min(losses, key=lambda loss, k=k: (loss[k], loss)) for k in range(len(self.keys))])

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
