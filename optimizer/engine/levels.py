"""The counts that each bull may have in a plan that reaches a target score, laid out for `enumeration`.

At the relaxation's duals, with G from its cut (see `benders`), a count n of tally t costs

    r_t(n) = m . F_t(n) + G_t(n) - (the least of that over n),

and a plan scores at least bound + sum r_t(n_t). So only counts with r_t(n) <= target - bound are kept. Each
is an *entry* (t, n). An *option* is one entry, or for a bull with products his own entry and one for each of
them.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from optimizer.engine.benders import CountRows, Cut
from optimizer.engine.clock import Clock
from optimizer.engine.duals import Relaxation
from optimizer.engine.enumeration import Enumeration
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.subproblem import Subproblem

MOST_JOINED = 200  # options of one bull with several products


@dataclass(frozen=True, eq=False)
class Levels:
    sub: Subproblem
    tallies: Ints  # of the entries, as are the next two
    counts: Ints
    reduced: Floats
    bound: float
    options: Ints  # (options, the entries of each), padded with -1
    starts: Ints  # each level's first option
    columns: Ints  # those in play
    linked: Ints  # bulls whose products have levels of their own, tied to his by an equation

    def enumeration(self, rows: CountRows, clock: Clock) -> Enumeration:
        """`rows` run over the entries. The reduced costs go before them, as row 0."""
        sub, region = self.sub, self.sub.region
        all_rows = CountRows(
            self._by_option(np.vstack([self.reduced, rows.activity])),
            np.append(-self.bound, rows.limits),
            np.append(True, rows.is_term),
            np.append(sub.spans[0], rows.spans),
        )
        # Each component's columns add up to its cows, and each linked bull's products to his own count.
        is_column, column = self.tallies < sub.width, self.tallies.clip(max=sub.width - 1)
        in_component = is_column & (
            region.component[column] == np.arange(len(region.components.cows))[:, None]
        )
        of_bull = is_column & (region.owner[column] == self.linked[:, None])
        signs = np.vstack([in_component, of_bull * 1.0 - (self.tallies == self.linked[:, None])])
        totals = np.append(region.components.cows, np.zeros_like(self.linked))
        return Enumeration(all_rows, self._by_option(signs * self.counts), totals, self.starts, clock)

    def column_counts(self, chosen: Ints) -> Ints:
        """(vectors, columns), from the option chosen at each level."""
        entries = self.options[chosen].reshape(len(chosen), -1)
        tallies = np.zeros((len(chosen), len(self.sub.region.tallies) + 1), dtype=np.int64)
        np.put_along_axis(tallies, np.append(self.tallies, -1)[entries], self.counts[entries], axis=1)
        return tallies[:, : self.sub.width]

    def _by_option(self, by_entry: Floats) -> Floats:
        sums: Floats = np.hstack([by_entry, np.zeros((len(by_entry), 1))])[:, self.options].sum(axis=2)
        return sums


def levels_up_to(target: float, relaxed: Relaxation, cut: Cut | None) -> Levels | None:
    """None where no counts reach the target. A relaxation with pooled cows has no `cut`."""
    sub, region = relaxed.sub, relaxed.sub.region
    is_live = relaxed.entry_costs <= target - relaxed.bound
    is_live[: sub.width] &= is_live[region.owner]
    is_live &= region.tallied(is_live[: sub.width] * 1) > 0
    live = np.flatnonzero(is_live)
    columns = live[live < sub.width]
    if not len(columns) or (region.low > 0)[~is_live].any():
        return None
    costs, bound = _reduced_costs(relaxed, cut, live, columns)
    if (slack := target - bound) < 0:
        return None
    place, count = np.nonzero(costs <= slack)
    tally, reduced = live[place], costs[place, count]
    options, linked = np.arange(len(tally))[:, None], np.zeros(0, dtype=np.int64)
    if region.problem.products:
        options, linked = _joined(tally, count, reduced, region.owner, slack)
        if not np.isin(live[len(columns) :], tally[options[:, 0]]).all():
            return None
    # Bulls with the fewest and dearest options come first, so that the states stay few for longest.
    level, cost = tally[options[:, 0]], np.append(reduced, 0)[options].sum(axis=1)
    bull = np.append(region.owner, np.arange(sub.width, len(region.tallies)))[level]
    freedom = np.bincount(bull, 1 - 0.9 * cost / (slack or 1))
    order = np.lexsort((level, bull, freedom[bull]))
    starts = np.flatnonzero(np.diff(level[order], prepend=-1))
    return Levels(sub, tally, count, reduced, bound, options[order], starts, columns, linked)


def _reduced_costs(relaxed: Relaxation, cut: Cut | None, live: Ints, columns: Ints) -> tuple[Floats, float]:
    """r as (live tallies, counts from 0), and the bound."""
    duals, region = relaxed.duals, relaxed.sub.region
    counts = np.arange(region.high[live].max() + 1)
    costs = duals.count_costs(live[:, None], counts)
    costs[: len(columns)] += duals.column_prices[columns, None] * counts
    if cut:
        sums, constant = cut.table(columns), cut.cow_prices.sum()
    else:
        sums = -relaxed.cheapest[region.component[columns], None] * counts
        constant = relaxed.cheapest @ region.components.cows
    costs[: len(columns), : sums.shape[1]] += sums
    costs[~region.admits(live[:, None], counts)] = np.inf
    least = costs.min(axis=1)
    if not np.isfinite(least).all():
        return costs, math.inf
    parts = np.concatenate([[constant], least, -duals.multipliers * relaxed.sub.limits])
    return costs - least[:, None], float(parts.sum() - 1e-13 * np.abs(parts).sum())


def _joined(tally: Ints, count: Ints, reduced: Floats, owner: Ints, slack: float) -> tuple[Ints, Ints]:
    """Each way for a bull's products to add up to one of his counts: his entry, then theirs.

    Where the ways are too many, his entries and theirs stay apart, and he is listed as linked.
    """
    joined, linked, width = [], [], 1 + np.bincount(owner).max()
    runs = np.split(np.arange(len(tally)), np.flatnonzero(np.diff(tally)) + 1)
    entries = {int(tally[run[0]]): run for run in runs}
    for bull in (key for key in entries if key >= len(owner)):
        products = [entries[column] for column in np.flatnonzero(owner == bull).tolist() if column in entries]
        if math.prod(map(len, products)) > max(MOST_JOINED, *map(len, products)):
            linked.append(bull)
            ways = np.concatenate([entries[bull], *products])[:, None]
        else:
            ways = np.array(list(itertools.product(*products)), dtype=np.int64)
            cows, his = count[ways].sum(axis=1), entries[bull]
            ways = np.column_stack([his[count[his].searchsorted(cows).clip(max=len(his) - 1)], ways])
            ways = ways[(count[ways[:, 0]] == cows) & (reduced[ways].sum(axis=1) <= slack)]
        joined.append(np.hstack([ways, np.full((len(ways), width - ways.shape[1]), -1)]))
    return np.vstack(joined), np.array(linked, dtype=np.int64)
