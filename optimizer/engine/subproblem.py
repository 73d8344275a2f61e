"""One goal within one region, as rows. Every bound in the engine is a bound on this programme:

    minimise z
    subject to  sum_t F_rt(n_t) + sum_k a_rk sum_ij c^k_ij x_ij - b_r <= z   for the goal's terms r,
                                                                      <= 0   for its ceilings,
    where each cow i has one allowed column j, and n counts the cows of each tally t.

F is `activity`, a is `pair_weights`, c is `pair_costs` and b is `limits`.
"""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from optimizer.engine.criteria import (
    Bill,
    BullsUsed,
    Criterion,
    OfCounts,
    PerCow,
    PerMating,
    Table,
    UnitsBought,
)
from optimizer.engine.goal import Goal
from optimizer.engine.problem import Budget, Floats, Ints
from optimizer.engine.region import Region


class Subproblem:
    def __init__(
        self,
        criteria: Sequence[Criterion],
        dearest: Floats,
        goal: Goal,
        region: Region,
        *,
        by_tiers: bool = True,
    ) -> None:
        """`dearest` is the most that a mating adds to each total. Without `by_tiers`, bills stay whole."""
        self.criteria, self.dearest, self.goal, self.region = criteria, dearest, goal, region
        self.herd = self.cows = len(region.problem.cows)  # `cows` is fewer in a sample
        self.width, self.terms, self.allowed = len(region.columns), len(goal.terms), region.allowed
        capped = [k for k in np.flatnonzero(np.isfinite(goal.ceilings)) if k not in region.settled]
        sums = [goal.capped_sum] if goal.capped_sum else []
        rows = np.vstack([goal.terms, *(weights for weights, _ in sums), np.eye(len(criteria))[capped]])
        self.limits: Floats = np.concatenate(
            [-goal.constants, [cap for _, cap in sums], goal.ceilings[capped]]
        )
        self.weights: Floats = rows  # (the goal's own rows, criteria)
        self.spans: Floats = rows @ dearest  # the most that one mating adds to each row, for scaling
        self._parts = [(column, own) for column, own in zip(rows.T, criteria, strict=True) if column.any()]
        orders = (own.order for _, own in self._parts if isinstance(own, Bill) and own.order.discounts)
        self.discounted: Budget | None = next(orders, None)
        if region.problem.min_cows > 1:
            # A fractional plan can do with 5.1 bulls where a whole one needs 6, each with his fewest cows.
            needed = 1 + np.sort(region.high[region.bulls])[::-1].cumsum().searchsorted(self.herd)
            self._add_row(-1, BullsUsed(int(region.tallies[region.bulls][0])), -int(needed))
        bills = [own for _, own in self._parts if isinstance(own, Bill)]
        # With pairs, `knapsack` does better, and this row's multiplier would hide the waste from it.
        paired = any(isinstance(own, PerMating) and column[: self.terms].any() for column, own in self._parts)
        if bills and bills[0].order.pack > 1 and by_tiers and not paired:
            self._add_whole_packs(bills[0].order)
        if self.discounted and by_tiers:
            self._apply_tiers(self.discounted)

        count = len(self.limits)
        self.linear = np.zeros((count, len(region.tallies)))
        self.curves: list[tuple[Floats, OfCounts]] = []
        self.pairs: list[PerMating] = []
        weights = []
        for first, criterion in self._parts:
            column = np.append(first, np.zeros(count - len(first)))
            if isinstance(criterion, PerCow):
                self.linear += column[:, None] * criterion.costs[region.tallies]
            elif isinstance(criterion, PerMating):
                self.pairs.append(criterion)
                weights.append(column)
            else:
                self.curves.append((column, criterion))
        self.pair_weights: Floats = np.reshape(weights, (-1, count)).T
        self.worst_score = goal.score(dearest * self.herd)
        self.spans[: self.terms] = self.spans[: self.terms].max()
        self.spans[self.spans == 0] = 1.0

    def _add_row(self, sign: int, criterion: OfCounts, limit: float) -> None:
        """sign x criterion <= limit. A goal has the same rows in every region, so one may be left empty."""
        if sign:
            self._parts.append((np.append(np.zeros(len(self.limits)), sign), criterion))
        self.limits, self.spans = np.append(self.limits, limit), np.append(self.spans, 1.0)

    def _add_whole_packs(self, order: Budget) -> None:
        """The units that a component's cows need come to a whole number of packs: a Chvátal-Gomory cut."""
        components, services = self.region.components, np.broadcast_to(order.services, len(order.price))
        for component, cows in enumerate(components.cows.tolist()):
            if len(own := np.flatnonzero((components.of_column == component) & components.usable)) > 1:
                packs = (cows * services[own].min() - order.in_stock[own].sum()) / order.pack
                if (whole := math.ceil(packs - 1e-6)) > max(0, packs + 1e-6):
                    self._add_row(-1, self._units_of(order, own), -whole * order.pack)

    def _units_of(self, order: Budget, columns: Ints) -> UnitsBought:
        return UnitsBought(
            order, np.bincount(columns, minlength=self.region.tallies[-1] + 1).astype(np.float64)
        )

    def _apply_tiers(self, order: Budget) -> None:
        """Price each bill by the region's cases (see `tiers`), and give each discount a row for its units."""
        region = self.region
        cases = list(zip(order.discounts, region.cases(order), strict=True))
        least = [own.tiers[case.tier - 1][0] if case.tier else 0 for own, case in cases]
        units = [math.ceil(threshold / order.pack) * order.pack for threshold in least]
        for place, (column, bill) in enumerate(self._parts):
            if isinstance(bill, Bill) and bill.order.discounts:
                prices = bill.prices[0].copy()
                for (discount, case), threshold in zip(cases, units, strict=True):
                    prices[discount.columns] = bill.prices[case.tier, discount.columns]
                    if case.kind == "padded" and len(own := np.intersect1d(discount.columns, region.columns)):
                        self.limits[: len(column)] -= column * prices[own].min() * threshold
                        prices[own] -= prices[own].min()
                self._parts[place] = column, replace(bill, prices=prices[None])
        for (discount, case), threshold in zip(cases, units, strict=True):
            sign = {"at most": 0, "reached": -1, "padded": 1}[case.kind]
            limit = threshold - order.pack if sign > 0 else sign * threshold
            self._add_row(sign, self._units_of(order, discount.columns), limit)

    @property
    def is_by_bull(self) -> bool:
        """Whether each bull is one column, and all that the rows know of him is in that column."""
        return self.region.problem.products is None and not self.discounted

    def within(self, region: Region, *, by_tiers: bool = True) -> "Subproblem":
        return Subproblem(self.criteria, self.dearest, self.goal, region, by_tiers=by_tiers)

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
