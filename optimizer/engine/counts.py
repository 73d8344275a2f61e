"""From the relaxation to whole counts, and the proof that no others do better.

Only counts whose reduced costs sum to less than (target - bound) can reach a target score, and near the bound
those are few. `enumeration` lists them and `benders` judges them. The target starts low and rises until a
plan meets it. Rounded-up units, `min_cows` and `max_sires` are exact here, where a linear programme cannot
see them.
"""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.engine.benders import CountJudge, CountRows, Cut, cow_prices
from optimizer.engine.clock import Clock, Steps
from optimizer.engine.duals import Relaxation
from optimizer.engine.enumeration import Enumeration
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.solver import TIE, Incumbent

FIRST_SLACK = 0.05  # of the most that one mating adds to the score
FIRST_ENTRIES = 8
BEAM, BATCH = 200, 3000  # states
BEAMS = 3  # that may drop states and find nothing
MOST_OPTIONS = 200_000
MOST_JOINED = 200  # options of one bull with several products
MOST_TIES = 3000
CUTS_AS_ROWS = 20
PAIRING_WORK = 30_000
WORK_BEFORE_MERGING = 1_500_000  # Merging states loses the list of ties, which is worth this much.
TURN_WORK, DIVE_WORK = 1_000_000, 2_000_000


@dataclass(frozen=True, eq=False)
class _Levels:
    """The options of the bulls. Each is a few entries (t, n): his own tally's, and those of his products."""

    tallies: Ints  # of the entries
    counts: Ints
    reduced: Floats
    options: Ints  # (options, entries of each); -1 pads
    starts: Ints
    columns: Ints  # those in play
    linked: list[int]  # bulls whose products have levels of their own, tied to his by an equation
    bound: float  # to which the reduced costs add


class CountSearch:
    def __init__(self, relaxed: Relaxation, incumbent: Incumbent, clock: Clock) -> None:
        self._relaxed, self._incumbent, self._clock = relaxed, incumbent, clock
        sub = self._sub = relaxed.sub
        self.judge = CountJudge(sub, incumbent, clock)
        self._root_cut: Cut | None = None
        self._work = 0
        self._found: list[tuple[Ints, Floats]] = []  # vectors that may tie, and their bounds
        # The next goal in a payoff row searches only the plans that tie, so it pays to list them.
        self._wants_ties = sub.goal.only is not None and not sub.goal.last
        self.bound = relaxed.bound
        self.ties: Ints | None = None  # where known, all counts that may score as well as the incumbent

    @cached_property
    def _slack(self) -> float:
        """How far above the bound to look next. At first that lets in only a few more bulls."""
        entry, span = self._relaxed.entry_costs, self._sub.spans[0]
        outside = np.sort(entry[entry > 1e-9 * span])[:FIRST_ENTRIES]
        slack = min(FIRST_SLACK * span, outside[-1] if len(outside) else math.inf)
        return float(slack if self._sub.goal.only is None else max(slack, 1.0))

    @property
    def done(self) -> bool:
        return self._incumbent.settles(self.bound)

    def dive(self) -> None:
        """Look for a good plan by beam searches."""
        slack, failures = math.nan, 0
        while not self.done and failures < BEAMS and self._work < DIVE_WORK:
            slack = self._slack if math.isnan(slack) else slack
            target, cuts = self._target(slack), len(self.judge.cuts)
            # A plan within the gap ends the search, and after a failure any better plan is welcome.
            welcome = self._relaxed.bound + min(self._sub.goal.gap, self._sub.spans[0])
            complete = _finish(self._run(target, welcome=math.inf if failures else welcome))
            if complete:
                self._slack = slack = 3 * slack
            elif len(self.judge.cuts) > cuts and self._incumbent.score > target and cuts < 20:
                continue
            elif complete is None or self._incumbent.score <= target:
                return
            else:
                slack, failures = 2 * slack, failures + 1

    def prove(self, work: float) -> Steps[None]:
        """Search until `done`, or until the work spent passes this much."""
        while not self.done and self._work < work:
            near = self._incumbent.score - self._relaxed.bound <= 3 * self._slack
            run = self._run(self._target(math.inf if near else self._slack), work=work)
            if (complete := (yield from run)) is None:
                return
            if complete:
                self._slack *= 2

    def _target(self, slack: float) -> float:
        incumbent, target = self._incumbent, self._relaxed.bound + slack
        if target >= incumbent.cutoff:
            target = incumbent.score + TIE if self._wants_ties else incumbent.cutoff
        return min(target, self._sub.worst_score + self._sub.spans[0])

    def _run(
        self, target: float, *, welcome: float | None = None, work: float = math.inf
    ) -> Steps[bool | None]:
        """Says whether every vector up to the target was judged, or None if they are too many to try.

        With `welcome` it is a beam search, which also takes plans up to that score.
        """
        if levels := self._levels(target):
            if len(levels.options) > MOST_OPTIONS:
                return None
            judge, beam = self.judge, welcome is not None
            search, level = self._enumeration(levels), max(target, welcome or target)
            # After so many pairings it pays to start again, with their cuts as rows.
            last_pairing = judge.pairings + (3 if beam else max(8, judge.pairings))
            self._found, cuts, started = [], len(judge.cuts), self._work
            for chosen in search.run(
                lambda: min(level, self._target(math.inf)), BEAM if beam else BATCH, beam=beam
            ):
                turn, pairings = self._work // TURN_WORK, judge.pairings
                judged = not len(chosen) or self._judged(
                    self._counts(levels, chosen), levels, target, last_pairing
                )
                self._work += search.work + PAIRING_WORK * (judge.pairings - pairings)
                search.work = 0
                if search.merging and len(judge.cuts) > cuts:  # The new cut may tell merged states apart.
                    return False
                if self._work - started > WORK_BEFORE_MERGING and self._rows_tell_all(cuts):
                    search.merging, self._wants_ties = True, False
                if not judged or self.done or self._work > work:
                    return False
                if self._work // TURN_WORK > turn:
                    yield
            if not search.complete:
                return False
        reached = min(target, self._target(math.inf))
        self.bound = max(self.bound, math.inf if reached > self._sub.worst_score else reached)
        if self._wants_ties and reached > self._incumbent.score:
            found = [counts for counts, _ in self._found] if levels else []
            self.ties = np.vstack([np.zeros((0, self._sub.width), dtype=np.int64), *found])
        return True

    def _rows_tell_all(self, cuts: int) -> bool:
        """Whether vectors with the same sums on every row are equally good, with so many cuts as rows."""
        order = self._sub.discounted
        may_flatter = self._sub.pairs or (order and order.supply is not None)
        return not may_flatter and len(self.judge.cuts) == cuts <= CUTS_AS_ROWS

    def _judged(self, counts: Ints, levels: _Levels, target: float, last_pairing: int) -> bool:
        """Says whether that settled all these vectors."""
        bounds = self.judge.judge(counts, levels.columns, last_pairing - self.judge.pairings)
        if self._wants_ties:
            tie = self._incumbent.score + TIE
            parts = [
                (vectors[own <= tie], own[own <= tie]) for vectors, own in (*self._found, (counts, bounds))
            ]
            self._found = [part for part in parts if len(part[1])]
            self._wants_ties = sum(len(own) for _, own in self._found) <= MOST_TIES
        return self._incumbent.settles(bounds.min()) or bounds.min() > target

    def _levels(self, target: float) -> _Levels | None:
        """None where no counts reach the target."""
        relaxed, sub, region, duals = self._relaxed, self._sub, self._sub.region, self._relaxed.duals
        is_live = relaxed.entry_costs <= target - relaxed.bound
        is_live[: sub.width] &= is_live[region.owner]
        is_live &= region.tallied(is_live[: sub.width] * 1) > 0
        live = np.flatnonzero(is_live)
        columns = live[live < sub.width]
        if not len(columns) or (region.low > 0)[~is_live].any():
            return None
        counts = np.arange(region.high[live].max() + 1)
        costs = duals.count_costs(live[:, None], counts)
        costs[: len(columns)] += duals.column_prices[columns, None] * counts
        if duals.pooled:
            costs[: len(columns)] -= relaxed.cheapest[region.component[columns], None] * counts
            constant = relaxed.cheapest @ region.components.cows
        else:
            cut = self._cut_of_relaxation()
            sums = cut.table(columns)
            costs[: len(columns), : sums.shape[1]] += sums
            constant = cut.cow_prices.sum()
        costs[~region.admits(live[:, None], counts)] = np.inf
        least = costs.min(axis=1)
        parts = np.concatenate([[constant], least, -duals.multipliers * sub.limits])
        bound = float(parts.sum() - 1e-13 * np.abs(parts).sum())
        if bound > target:
            return None
        costs -= least[:, None]
        place, count = np.nonzero(costs <= target - bound)
        tally, reduced = live[place], costs[place, count]
        options, linked = np.arange(len(tally))[:, None], list[int]()
        if region.problem.products:
            options, linked = _joined(tally, count, reduced, region.owner, target - bound)
            if not np.isin(live[len(columns) :], tally[options[:, 0]]).all():
                return None
        # Bulls with the least freedom come first.
        bull, cost = tally[options[:, 0]], np.append(reduced, 0)[options].sum(axis=1)
        owner = np.append(region.owner, np.arange(sub.width, len(region.tallies)))[bull]
        freedom = np.bincount(owner, 1 - cost / (target - bound + 1e-300) * 0.9)
        order = np.lexsort((bull, owner, freedom[owner]))
        starts = np.flatnonzero(np.diff(bull[order], prepend=-1))
        return _Levels(tally, count, reduced, options[order], starts, columns, linked, bound)

    def _cut_of_relaxation(self) -> Cut:
        if self._root_cut is None:
            duals, sub = self._relaxed.duals, self._sub
            prices = np.concatenate([cow_prices(costs) for _, costs in duals.blocks()])
            rate = float(duals.pair_rates.sum())
            self._root_cut = Cut(sub, prices, rate)
            if rate * sum(pair.dearest for pair in sub.pairs) > 1e-6 * sub.spans[0]:
                self.judge.cuts.append(Cut(sub, prices / rate, 1.0))
                self.judge.prices = duals.column_prices / rate
        return self._root_cut

    def _enumeration(self, levels: _Levels) -> Enumeration:
        sub, cuts = self._sub, self.judge.cuts
        rows = self.judge.rows(
            levels.tallies, levels.counts, levels.columns, cuts[:1] + cuts[1:][-CUTS_AS_ROWS:]
        )
        activity = np.hstack(
            [np.vstack([levels.reduced, rows.activity]), np.zeros((len(rows.limits) + 1, 1))]
        )
        with_root = CountRows(
            activity[:, levels.options].sum(axis=2),
            np.append(-levels.bound, rows.limits),
            np.append(True, rows.is_term),
            np.append(sub.spans[0], rows.spans),
        )
        region, tallies = sub.region, levels.tallies
        is_column, column = tallies < sub.width, tallies.clip(max=sub.width - 1)
        parts, bulls = (
            np.arange(len(region.components.cows))[:, None],
            np.array(levels.linked, np.int64)[:, None],
        )
        signs = np.vstack(
            [
                (region.component[column] == parts) * is_column,
                (region.owner[column] == bulls) * is_column * 1 - (tallies == bulls),
            ]
        )
        counted = np.pad(signs * levels.counts, ((0, 0), (0, 1)))[:, levels.options].sum(axis=2)
        totals = np.append(region.components.cows, np.zeros(len(bulls), dtype=np.int64))
        return Enumeration(with_root, counted, totals, levels.starts, self._clock)

    def _counts(self, levels: _Levels, chosen: Ints) -> Ints:
        """(vectors, columns), from the options chosen."""
        entries = levels.options[chosen].reshape(len(chosen), -1)
        tallies = np.zeros((len(chosen), len(self._sub.region.tallies) + 1), dtype=np.int64)
        np.put_along_axis(tallies, np.append(levels.tallies, -1)[entries], levels.counts[entries], axis=1)
        return tallies[:, : self._sub.width]


def _joined(tally: Ints, count: Ints, reduced: Floats, owner: Ints, slack: float) -> tuple[Ints, list[int]]:
    """Each way for a bull's products to add up to one of his counts: his entry, then theirs.

    Where the ways are too many, his entries and theirs stay apart, and he is listed as linked.
    """
    joined, linked, width = [], [], 1 + np.bincount(owner).max()
    entries = dict(
        zip(
            np.unique(tally).tolist(),
            np.split(np.arange(len(tally)), np.flatnonzero(np.diff(tally)) + 1),
            strict=True,
        )
    )
    for bull in (key for key in entries if key >= len(owner)):
        products = [entries[column] for column in np.flatnonzero(owner == bull).tolist() if column in entries]
        sizes = sorted(map(len, products))
        if math.prod(sizes) > max(MOST_JOINED, *sizes, 0):
            linked.append(bull)
            ways = np.concatenate([entries[bull], *products])[:, None]
        else:
            ways = np.array(list(itertools.product(*products)), dtype=np.int64)
            cows, his = count[ways].sum(axis=1), entries[bull]
            ways = np.column_stack([his[count[his].searchsorted(cows).clip(max=len(his) - 1)], ways])
            ways = ways[(count[ways[:, 0]] == cows) & (reduced[ways].sum(axis=1) <= slack)]
        joined.append(np.hstack([ways, np.full((len(ways), width - ways.shape[1]), -1)]))
    return np.vstack(joined), linked


def _finish(steps: Steps[bool | None]) -> bool | None:
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            result: bool | None = stop.value
            return result
