"""Judging vectors of counts, and learning from each one judged (Benders 1962).

Given the counts n, only the pairing of the cows is left, and `transportation` solves that. Its duals then
bound every other n. For any prices u_i on the cows, let G_j(n) be the sum of the n least c_ij - u_i among the
cows allowed to column j. Every plan has

    sum_i u_i + sum_j G_j(n_j) <= sum_ij c_ij x_ij.

That is an *optimality cut*. With c = 0, and u = 1 for a set of cows that found no places, it is a
*feasibility cut*. Either way the left side is a sum over the columns, like any other function of the counts.
This holds for goals with at most one criterion that is summed over the matings.
"""

from dataclasses import dataclass, field

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.problem import Floats, Ints, Mask
from optimizer.engine.solver import Incumbent
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.transportation import transport

MARGIN = 1e-4  # on a ceiling, for floating point; totals are whole, so it admits no further plan


@dataclass(frozen=True, eq=False)
class Cut:
    sub: Subproblem
    cow_prices: Floats
    rates: tuple[float, ...]  # of each c; none in a feasibility cut
    _sums: dict[bytes, Floats] = field(default_factory=dict)

    def table(self, columns: Ints) -> Floats:
        """G_j(n), as (columns, counts from 0)."""
        if (key := columns.tobytes()) not in self._sums:
            sub, most = self.sub, int(self.sub.region.high[columns].max())
            costs = np.tile(-self.cow_prices, (len(columns), 1))
            for rate, table in zip(self.rates, sub.pair_costs, strict=False):
                costs += table.T[columns] * np.float64(rate)
            if sub.allowed is not None:
                costs[~sub.allowed.T[columns]] = np.inf
            costs.sort(axis=1)
            self._sums.clear()
            self._sums[key] = np.hstack([np.zeros((len(columns), 1)), costs[:, :most].cumsum(axis=1)])
        return self._sums[key]


@dataclass(frozen=True, eq=False)
class CountRows:
    """Rows in the counts alone: a row's summed `activity` less its limit is at most z for a term, or 0."""

    activity: Floats  # (rows, entries)
    limits: Floats
    is_term: Mask
    spans: Floats


class CountJudge:
    def __init__(self, sub: Subproblem, incumbent: Incumbent, clock: Clock) -> None:
        self._sub, self._incumbent, self._clock = sub, incumbent, clock
        self.cuts: list[Cut] = []
        self.prices = np.zeros(sub.width)  # a first guess for the next pairing
        self.pairings = 0
        self._has_pair = sub.pair_weights.any(axis=1)

    def rows(self, tallies: Ints, counts: Ints, columns: Ints, cuts: list[Cut]) -> CountRows:
        """The subproblem's rows at some entries (t, n), with each cut in place of the sum over the matings.

        `columns` are sorted, and include every column among the tallies.
        """
        sub = self._sub
        activity, is_term = sub.activity(tallies, counts), np.arange(len(sub.limits)) < sub.terms
        limits = sub.limits + MARGIN * ~is_term
        plain = ~self._has_pair if any(cut.rates for cut in cuts) else np.ones_like(is_term)
        parts = [(activity[plain], limits[plain], is_term[plain], sub.spans[plain])]
        is_column = tallies < sub.width
        entries = columns.searchsorted(tallies * is_column), counts * is_column
        for cut in cuts:
            sums, constant = cut.table(columns)[entries], cut.cow_prices.sum()
            if cut.rates:
                rows, weights = self._has_pair, sub.pair_weights[self._has_pair, 0]
                own = activity[rows] + weights[:, None] * sums
                parts.append((own, limits[rows] - weights * constant, is_term[rows], sub.spans[rows]))
            else:
                parts.append((sums[None], np.array([MARGIN - constant]), np.array([False]), np.ones(1)))
        return CountRows(*(np.concatenate(part) for part in zip(*parts, strict=True)))

    def judge(self, counts: Ints, columns: Ints, most: float = np.inf) -> Floats:
        """Pair the cows for up to `most` vectors that could beat the incumbent, the best first.

        `counts` is (vectors, all the columns), and is 0 outside `columns`. Returns a bound for each vector.
        """
        incumbent, tallies = self._incumbent, self._sub.region.tallied(counts)
        vector, tally = np.nonzero(tallies)
        # Few entries (t, n) are distinct, so the rows are worked out for those and then gathered.
        stride = int(tallies.max()) + 1
        codes = tally * stride + tallies[vector, tally]
        seen = np.bincount(codes) > 0
        entry, starts = (seen.cumsum() - 1)[codes], vector.searchsorted(np.arange(len(counts)))
        entries = np.divmod(np.flatnonzero(seen), stride)

        def bounds_from(cuts: list[Cut]) -> Floats:
            rows = self.rows(*entries, columns, cuts)
            excess = np.add.reduceat(rows.activity[:, entry], starts, axis=1) - rows.limits[:, None]
            broken = (excess[~rows.is_term] > 0).any(axis=0)
            return np.where(broken, np.inf, excess[rows.is_term].max(axis=0, initial=-np.inf))

        bounds, waiting = bounds_from(self.cuts), np.ones(len(counts), dtype=bool)
        while most > 0 and waiting.any():
            best = int(np.flatnonzero(waiting)[bounds[waiting].argmin()])
            if incumbent.settles(bounds[best]):
                break
            waiting[best], most = False, most - 1
            score, cut = self._pair(counts[best])
            if cut:
                self.cuts.append(cut)
                bounds = np.maximum(bounds, bounds_from([cut]))
            bounds[best] = score
        return bounds

    def _pair(self, counts: Ints) -> tuple[float, Cut | None]:
        """The best score with these counts, and what that teaches."""
        sub, incumbent = self._sub, self._incumbent
        self.pairings += 1
        self._clock.tick()
        table = sub.pair_costs[0] if sub.pairs else None
        pairing = transport(table, sub.allowed, counts, self._clock, self.prices)
        if pairing.stuck is not None:
            return np.inf, Cut(sub, pairing.stuck.astype(np.float64), ())
        plan = sub.region.columns[pairing.assignment]
        incumbent.offer(plan)
        totals = incumbent.solver.totals(plan)
        score = sub.goal.score(totals) if sub.goal.admits(totals) else np.inf
        if table is None:
            return score, None
        self.prices, used = pairing.prices, np.flatnonzero(counts)
        costs = table[:, used] + pairing.prices[used]
        if sub.allowed is not None:
            costs[~sub.allowed[:, used]] = np.inf
        return score, Cut(sub, costs.min(axis=1), (1.0,))
