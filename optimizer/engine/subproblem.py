"""One goal within one region, as rows. Every bound in the engine is a bound on this programme:

    minimise z
    subject to  sum_t F_rt(n_t) + sum_k a_rk sum_ij c^k_ij x_ij - b_r <= z   for the goal's terms r,
                                                                      <= 0   for its ceilings,
    where each cow i has one allowed column j, and n counts the cows of each tally t.

F is `activity`, a is `pair_weights`, c is `pair_costs` and b is `limits`.
"""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np

from optimizer.engine.criteria import Bill, BullsUsed, Criterion, OfCounts, PerCow, PerMating, Table
from optimizer.engine.goal import Goal
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.region import Region


class Subproblem:
    def __init__(self, criteria: Sequence[Criterion], dearest: Floats, goal: Goal, region: Region) -> None:
        """`dearest` is the most that one mating adds to each criterion."""
        self.criteria, self._dearest, self.goal, self.region = criteria, dearest, goal, region
        self.herd = self.cows = len(region.problem.cows)  # `cows` is fewer in a sample
        self.width, self.terms, self.allowed = len(region.columns), len(goal.terms), region.allowed
        capped = [k for k in np.flatnonzero(np.isfinite(goal.ceilings)) if k not in region.settled]
        sums = [goal.capped_sum] if goal.capped_sum else []
        rows = np.vstack([goal.terms, *(weights for weights, _ in sums), np.eye(len(criteria))[capped]])
        self.limits: Floats = np.concatenate(
            [-goal.constants, [cap for _, cap in sums], goal.ceilings[capped]]
        )
        spans = rows @ dearest
        if region.problem.min_cows > 1:
            # A fractional plan can do with 5.1 bulls where a whole one needs 6, each with his fewest cows.
            needed = 1 + np.sort(region.high[region.bulls])[::-1].cumsum().searchsorted(self.herd)
            criteria = [*criteria, BullsUsed(int(region.tallies[region.bulls][0]))]
            rows = np.pad(rows, (0, 1))
            rows[-1, -1], self.limits, spans = -1, np.append(self.limits, -needed), np.append(spans, 1)

        self.linear = np.zeros((len(rows), len(region.tallies)))
        self.curves: list[tuple[Floats, OfCounts]] = []
        self.pairs: list[PerMating] = []
        weights = []
        for column, criterion in zip(rows.T, criteria, strict=True):
            if not column.any():
                continue
            if isinstance(criterion, PerCow):
                self.linear += column[:, None] * criterion.costs[region.tallies]
            elif isinstance(criterion, PerMating):
                self.pairs.append(criterion)
                weights.append(column)
            else:
                self.curves.append((column, criterion))
        self.pair_weights: Floats = np.reshape(weights, (-1, len(rows))).T

        self.worst_score = goal.score(dearest * self.herd)
        # The most that one mating adds to each row, for scaling; the terms share one scale.
        self.spans: Floats = spans
        self.spans[: self.terms] = self.spans[: self.terms].max()
        self.spans[self.spans == 0] = 1.0

    @property
    def is_by_bull(self) -> bool:
        """Whether each bull is one column, and all that the rows know of him is in that column."""
        discounted = any(isinstance(curve, Bill) and curve.order.discounts for _, curve in self.curves)
        return self.region.problem.products is None and not discounted

    def within(self, region: Region) -> "Subproblem":
        return Subproblem(self.criteria, self._dearest, self.goal, region)

    def sample(self, stride: int) -> "Subproblem":
        """Some of the cows, each standing for herd / cows of them. Its bounds prove nothing."""
        sample = copy(self)
        sample.cows = len(range(0, self.cows, stride))
        sample.pair_costs = [table[::stride] for table in self.pair_costs]
        sample.allowed = None if self.allowed is None else self.allowed[::stride]
        return sample

    @cached_property
    def pair_costs(self) -> list[Table]:
        whole = self.width == len(self.region.problem.sires)
        return [pair.costs if whole else pair.costs.take(self.region.columns, axis=1) for pair in self.pairs]

    def activity(self, tallies: Ints, counts: Ints) -> Floats:
        """F_rt(n), as (rows, entries), for two flat arrays."""
        activity: Floats = self.linear[:, tallies] * counts
        for weights, curve in self.curves:
            activity += weights[:, None] * curve.at(self.region.tallies[tallies], counts)
        return activity

    def priced(self, multipliers: Floats, tallies: Ints, counts: Ints) -> Floats:
        """The multipliers' sum of F_rt(n), for arrays that broadcast together."""
        priced: Floats = (multipliers @ self.linear)[tallies] * counts
        for weights, curve in self.curves:
            if rate := multipliers @ weights:
                priced += rate * curve.at(self.region.tallies[tallies], counts)
        return priced

    @cached_property
    def corners(self) -> Ints:
        """(tallies, some): counts above 0 that, with `low`, include each tally's best at any prices."""
        fewest, high = np.minimum(self.region.fewest, self.region.high)[:, None], self.region.high[:, None]
        if all(curve.concave for _, curve in self.curves):
            return np.hstack([high, fewest])
        return np.maximum(high - np.arange((high - fewest).max() + 1), fewest)

    @cached_property
    def _curves_at_corners(self) -> list[Floats]:
        return [curve.at(self.region.tallies[:, None], self.corners) for _, curve in self.curves]

    def priced_corners(self, multipliers: Floats) -> tuple[Ints, Floats]:
        """`corners` and `priced` at them. Two corners do where no curve that bends upward has a price."""
        rates = [multipliers @ weights for weights, _ in self.curves]
        bends = any(rate and not curve.concave for rate, (_, curve) in zip(rates, self.curves, strict=True))
        some = slice(None) if bends else [0, -1]
        corners = self.corners[:, some]
        priced = (multipliers @ self.linear)[:, None] * corners
        for rate, values in zip(rates, self._curves_at_corners, strict=True):
            if rate:
                priced += rate * values[:, some]
        return corners, priced
