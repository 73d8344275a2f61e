"""The restricted master programme of column generation (Dantzig and Wolfe 1960), solved for its duals.

It is the subproblem with fractions allowed, over a few of its variables:

- a *move* takes a share of one cow from her present column to another;
- an *option* (t, n) takes tally t part of the way from its lowest count to n. Mixing options gives the convex
  hull of F_t, so rounded-up units and squares need nothing of their own.

A row for each tally makes its moves and options agree, and that row's dual is the tally's price. Only a cow
with several moves needs a row. Rows may be broken at a penalty, so the duals always exist and stay bounded.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.duals import Duals
from optimizer.engine.linear import LinearProgramme
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.subproblem import Subproblem


@dataclass(frozen=True, eq=False)
class MasterSolution:
    duals: Duals
    flow: Floats  # how much of each move is made
    value: float  # the score, with the penalties
    feasible: bool


def break_even(sub: Subproblem, multipliers: Floats) -> tuple[Floats, Ints]:
    """The price above which each tally is worth using, and the count at which it then is."""
    corners, costs = sub.priced_corners(multipliers)
    costs /= corners
    best = np.arange(len(costs)), costs.argmin(axis=1)
    return costs[best], corners[best]


class Master:
    def __init__(self, sub: Subproblem) -> None:
        self._sub, self._stride = sub, int(sub.region.high.max()) + 1
        self._options: set[int] = set()  # each coded as tally * stride + count

    def add_options(self, tallies: Ints, counts: Ints) -> bool:
        """Says whether any was new."""
        before = len(self._options)
        above = counts > self._sub.region.low[tallies]
        self._options.update((tallies * self._stride + counts)[above].tolist())
        return len(self._options) > before

    def solve(
        self, present: Ints | None, cow: Ints, new: Ints, latest: Duals, penalty: float, clock: Clock
    ) -> MasterSolution | None:
        """Without `present` the cows are pooled, and a move gives any number of average cows to a column."""
        sub, region = self._sub, self._sub.region
        size = sub.herd / sub.cows  # the cows that one stands for
        counts, base, effects = self._origin(present, cow, new)
        active = (counts > 0) | (region.low > 0)
        active[new] = active[region.owner[new]] = True
        tallies, forced = np.flatnonzero(active), np.flatnonzero(region.low)
        base = (base + sub.activity(forced, region.low[forced]).sum(axis=1) - sub.limits) / sub.spans

        lp = LinearProgramme()
        alone = int(sub.terms == 1)  # A lone term is the objective itself; several are held under a level.
        side = lp.add_rows(-base[alone:])
        link = np.full(len(active), -1)
        link[tallies] = lp.add_rows((region.low - counts * size)[tallies], equal=True)

        def add(
            changes: Floats, high: Floats | Ints | float, *entries: tuple[Ints | int, Floats | float]
        ) -> slice:
            changes = changes / sub.spans[:, None]
            return lp.add_columns(
                changes[0] * alone, high, *zip(side, changes[alone:], strict=True), *entries
            )

        entries: list[tuple[Ints | int, float]] = [(link[new], 1)]
        if present is None:
            entries.append((lp.add_rows(region.components.cows, equal=True)[region.component[new]], 1))
        else:
            entries += [(link[present[cow]], -1), (_shared_rows(lp, cow, size), 1)]
        if region.problem.products:
            joins, leaves = region.owner[new], -1 if present is None else link[region.owner[present[cow]]]
            stays = link[joins] == leaves  # with the same bull
            entries += [(np.where(stays, -1, link[joins]), 1), (np.where(stays, -1, leaves), -1)]
        moves = add(effects, np.inf if present is None else size, *entries)

        self.add_options(tallies, region.high[tallies])
        self.add_options(tallies, latest.best_counts_if_used[tallies])
        tally, count = np.divmod(np.array(sorted(self._options), dtype=np.int64), self._stride)
        tally, count = tally[active[tally]], count[active[tally]]
        reach = count - region.low[tally]
        slopes = (sub.activity(tally, count) - sub.activity(tally, region.low[tally])) / reach
        add(slopes, reach, (link[tally], -1), (_shared_rows(lp, tally, 1), 1 / reach))

        if not alone:
            floor = (-sub.limits / sub.spans)[: sub.terms].max() - 1
            lp.add_columns(np.ones(1), np.inf, *((row, -1) for row in side[: sub.terms]), low=floor)
        over, under = np.concatenate([side[sub.terms - alone :], link[tallies]]), link[forced]
        signs = np.repeat([-1.0, 1.0], [len(over), len(under)])
        elastic = lp.add_columns(np.full(len(signs), penalty), np.inf, (np.concatenate([over, under]), signs))

        if (duals := lp.solve(clock)) is None:
            return None
        multipliers = np.concatenate([np.ones(alone), duals[side].clip(min=0)]) * sub.spans[0] / sub.spans
        multipliers[: sub.terms] /= multipliers[: sub.terms].sum()
        prices = np.where(active, duals[link] * sub.spans[0], -np.inf)
        # Below its break-even price a tally goes unused, so raising it that far costs the bound nothing.
        prices = np.where(region.low > 0, prices, np.maximum(prices, break_even(sub, multipliers)[0]))
        values = lp.values()
        return MasterSolution(
            duals=Duals(sub, multipliers, prices, pooled=present is None),
            flow=values[moves] / size,
            value=(lp.least_cost() + base[0] * alone) * sub.spans[0],
            feasible=values[elastic].sum() < 1e-7,
        )

    def _origin(self, present: Ints | None, cow: Ints, new: Ints) -> tuple[Ints, Floats, Floats]:
        """The tallies and the rows' sums over the matings before any move, and what each move adds."""
        sub = self._sub
        totals, changes = np.zeros(len(sub.pairs)), np.zeros((len(sub.pairs), len(new)))
        if present is None:
            counts = np.zeros(sub.width, dtype=np.int64)
            for k, pair in enumerate(sub.pairs):
                changes[k] = pair.column_means[sub.region.columns[new]]
        else:
            counts = np.bincount(present, minlength=sub.width)
            for k, table in enumerate(sub.pair_costs):
                now = table[np.arange(sub.cows), present].astype(np.float64)
                totals[k], changes[k] = now.sum() * sub.herd / sub.cows, table[cow, new] - now[cow]
        return sub.region.tallied(counts), sub.pair_weights @ totals, sub.pair_weights @ changes


def _shared_rows(lp: LinearProgramme, owners: Ints, limit: float) -> Ints:
    """A row for each owner of several variables. Returns each variable's row, or -1."""
    several = np.bincount(owners) > 1
    rows = np.full(len(several), -1)
    rows[several] = lp.add_rows(np.full(np.count_nonzero(several), limit))
    return rows[owners]
