"""One goal within one region, as the arrays that pricing and the solver read."""

from collections.abc import Sequence

import numpy as np

from optimizer.engine.criteria import Criterion, Goal
from optimizer.engine.measures import ROUNDING_SLACK
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Region


class Subproblem:
    """`rows @ totals - limits` is at most the score for the goal's terms, then at most 0 for its ceilings."""

    def __init__(self, criteria: Sequence[Criterion], goal: Goal, region: Region) -> None:
        self.criteria, self.goal, self.region = criteria, goal, region
        self.cows, self.sires = len(region.problem.cows), len(region.sires)
        self.terms = len(goal.terms)
        capped = [k for k in np.flatnonzero(np.isfinite(goal.ceilings)) if k not in region.settled]
        self.rows: Floats = np.vstack([goal.terms, np.eye(len(criteria))[capped]])
        self.limits: Floats = np.concatenate([-goal.constants, goal.ceilings[capped]])

        self.per_pair: dict[int, Floats] = {}
        self.per_sire = np.zeros((len(criteria), self.sires))
        self.per_unit = np.zeros((len(criteria), self.sires))  # for each unit bought
        self.services, self.stock = 1.0, np.zeros(self.sires)
        for k in np.flatnonzero(self.rows.any(axis=0)).tolist():
            costs = region.columns(criteria[k].costs)
            if order := criteria[k].order:
                self.per_unit[k] = costs
                self.services, self.stock = order.services, order.in_stock[region.sires].astype(np.float64)
            elif costs.ndim == 1:
                self.per_sire[k] = costs
            else:
                self.per_pair[k] = costs

        dearest = np.array([criterion.dearest for criterion in criteria])
        self.worst_score = goal.score(dearest * (self.cows + self.sires / self.services))
        # The most that one mating adds to each row, for scaling; the terms share one scale.
        self.spans: Floats = self.rows @ dearest
        self.spans[: self.terms] = self.spans[: self.terms].max()
        self.spans[self.spans == 0] = 1.0

    def bought(self, counts: Ints | Floats, sires: Ints | slice = slice(None), *, whole: bool) -> Floats:
        """Units to buy for these counts, whose last axis runs over the bulls."""
        units = counts * self.services - ROUNDING_SLACK
        return np.maximum(0.0, (np.ceil(units) if whole else counts * self.services) - self.stock[sires])

    def pair_totals(self, home: Ints) -> Floats:
        totals = np.zeros(len(self.criteria))
        for k, costs in self.per_pair.items():
            totals[k] = costs[np.arange(self.cows), home].sum()
        return totals

    def pair_changes(self, cow: Ints, old: Ints, new: Ints) -> Floats:
        """(moves, criteria): what each move adds to the per-pair criteria."""
        changes = np.zeros((len(cow), len(self.criteria)))
        for k, costs in self.per_pair.items():
            changes[:, k] = costs[cow, new] - costs[cow, old]
        return changes
