"""From the relaxation to whole counts, and the proof that no others do better.

Near the bound, few vectors of counts can reach a target score. `levels` lays them out, `enumeration` lists
them and `benders` judges them. The target starts low and rises until a plan meets it, as in iterative
deepening (Korf 1985). Rounded-up units, `min_cows` and `max_sires` are exact here, where a linear programme
blurs them.
"""

import math
from enum import Enum, auto
from functools import cached_property

import numpy as np

from optimizer.engine.benders import CountJudge, Cut
from optimizer.engine.clock import Clock, Steps
from optimizer.engine.duals import Relaxation
from optimizer.engine.levels import Levels, levels_up_to
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.solver import TIE, Incumbent

FIRST_SLACK = 0.05  # of the most that one mating adds to the score
FIRST_ENTRIES = 8  # bulls outside the relaxed plan that the first target lets in
BEAM, BATCH = 200, 3000  # states
BEAMS = 3  # that may drop states and find nothing
MOST_WIDENINGS = 10
MOST_OPTIONS = 200_000
MOST_TIES = 3000
CUTS_AS_ROWS = 20
# In the units of `enumeration`.
PAIRING_WORK, TURN_WORK, DIVE_WORK = 30_000, 1_000_000, 2_000_000


class _Pass(Enum):
    COMPLETE = auto()  # every vector up to the target was judged
    PARTIAL = auto()
    TOO_LARGE = auto()


class CountSearch:
    def __init__(self, relaxed: Relaxation, incumbent: Incumbent, clock: Clock) -> None:
        self._relaxed, self._incumbent, self._clock = relaxed, incumbent, clock
        sub = self._sub = relaxed.sub
        self.judge = CountJudge(sub, incumbent, clock)
        self._work = 0
        # The next goal in a payoff row searches only the plans that tie, so it pays to list them.
        self._wants_ties = sub.goal.only is not None and not sub.goal.last
        self._may_tie: list[tuple[Ints, Floats]] = []  # vectors of this pass, and their bounds
        self.ties: Ints | None = None  # where known, all counts that may score as well as the incumbent
        self.bound = self._floor = relaxed.bound
        self._cow_prices = relaxed.cheapest

    def start_from(self, bound: float, cow_prices: Floats) -> None:
        """A better bound than the relaxation's, and the prices that gave it. It comes before any search."""
        self.bound, self._floor, self._cow_prices = bound, bound, cow_prices

    @property
    def done(self) -> bool:
        return self._incumbent.settles(self.bound)

    def dive(self) -> None:
        """Look for a good plan by beam searches."""
        if self.done:
            return
        slack, failures = self._slack, 0
        # A plan within the gap ends the search, and after a failure any better plan is welcome.
        within_gap = self._floor + min(self._sub.goal.gap, self._sub.spans[0])
        while not self.done and failures < BEAMS and self._work < DIVE_WORK:
            target, cuts = self._target(slack), len(self.judge.cuts)
            outcome = _without_pause(self._pass(target, welcome=math.inf if failures else within_gap))
            if outcome is _Pass.COMPLETE:
                self._slack = slack = 3 * slack
            elif outcome is _Pass.TOO_LARGE or self._incumbent.score <= target:
                return
            elif (
                len(self.judge.cuts) == cuts or cuts >= CUTS_AS_ROWS
            ):  # New cuts earn the target another try.
                slack, failures = 2 * slack, failures + 1

    def promising_counts(self) -> Ints | None:
        """The columns' counts that a beam search likes best. It judges none, so it suits any goal."""
        slack = self._slack
        for _ in range(MOST_WIDENINGS):
            target, slack = self._target(slack), 3 * slack
            if self.done:
                break
            if levels := levels_up_to(target, self._relaxed, self._cut_of_relaxation):
                if len(levels.options) > MOST_OPTIONS:
                    break
                rows = self.judge.rows(levels.tallies, levels.counts, levels.columns, [])
                for chosen in levels.enumeration(rows, self._clock).run(self._target, BEAM, beam=True):
                    if len(chosen):
                        return np.asarray(levels.column_counts(chosen[:1])[0])
        return None

    def prove(self, work: float) -> Steps[None]:
        """Search until `done`, or until the work spent passes this much."""
        while not self.done and self._work < work:
            near = self._incumbent.score - self._floor <= 3 * self._slack
            outcome = yield from self._pass(self._target(math.inf if near else self._slack), work=work)
            if outcome is _Pass.TOO_LARGE:
                return
            if outcome is _Pass.COMPLETE:
                self._slack *= 2

    @cached_property
    def _slack(self) -> float:
        """How far above the bound to look next."""
        entry, span = self._relaxed.entry_costs, self._sub.spans[0]
        outside = np.sort(entry[entry > 1e-9 * span])[:FIRST_ENTRIES]
        slack = min(FIRST_SLACK * span, outside[-1] if len(outside) else math.inf)
        return float(slack if self._sub.goal.only is None else max(slack, 1.0))

    @cached_property
    def _cut_of_relaxation(self) -> Cut | None:
        """Making it also gives the judge his first cut and prices."""
        duals, sub = self._relaxed.duals, self._sub
        if duals.pooled:
            return None
        prices, rate = self._cow_prices, float(duals.pair_rates.sum())
        if len(sub.pairs) == 1 and rate * sub.pairs[0].dearest > 1e-6 * sub.spans[0]:
            self.judge.cuts.append(Cut(sub, prices / rate, (1.0,)))
            self.judge.prices = duals.column_prices / rate
        return Cut(sub, prices, tuple(duals.pair_rates))

    def _target(self, slack: float = math.inf) -> float:
        """So far above the bound, but no higher than is of use."""
        incumbent, target = self._incumbent, self._floor + slack
        if target >= incumbent.cutoff:
            target = incumbent.score + TIE if self._wants_ties else incumbent.cutoff
        return min(target, self._sub.worst_score + self._sub.spans[0])

    def _pass(self, target: float, *, welcome: float | None = None, work: float = math.inf) -> Steps[_Pass]:
        """With `welcome` it is a beam search, which also takes plans up to that score."""
        self._may_tie = []
        if levels := levels_up_to(target, self._relaxed, self._cut_of_relaxation):
            if len(levels.options) > MOST_OPTIONS:
                return _Pass.TOO_LARGE
            if not (yield from self._enumerate(levels, target, welcome, work)):
                return _Pass.PARTIAL
        reached = min(target, self._target())
        self.bound = max(self.bound, math.inf if reached > self._sub.worst_score else reached)
        if self._wants_ties and reached > self._incumbent.score:
            none = np.zeros((0, self._sub.width), dtype=np.int64)
            self.ties = np.vstack([none, *(counts for counts, _ in self._may_tie)])
        return _Pass.COMPLETE

    def _enumerate(self, levels: Levels, target: float, welcome: float | None, work: float) -> Steps[bool]:
        """Says whether it got through all the vectors."""
        judge, beam, started = self.judge, welcome is not None, self._work
        highest = max(target, welcome or target)
        as_rows = judge.cuts[:1] + judge.cuts[1:][-CUTS_AS_ROWS:]
        search = levels.enumeration(
            judge.rows(levels.tallies, levels.counts, levels.columns, as_rows), self._clock
        )
        # After so many pairings it pays to start again, with their cuts as rows.
        pairings, most = judge.pairings, 3 if beam else max(8, judge.pairings)
        for chosen in search.run(lambda: min(highest, self._target()), BEAM if beam else BATCH, beam=beam):
            left = most - (judge.pairings - pairings)
            lowest = (
                self._judged(levels.column_counts(chosen), levels.columns, left) if len(chosen) else math.inf
            )
            turn = self._work // TURN_WORK
            self._work = started + search.work + PAIRING_WORK * (judge.pairings - pairings)
            if lowest <= target and not self._incumbent.settles(lowest):
                return False
            if self.done or self._work > work:
                return False
            if self._work // TURN_WORK > turn:
                yield
        return search.complete

    def _judged(self, counts: Ints, columns: Ints, pairings: int) -> float:
        """The lowest bound among these vectors, after so many pairings at most."""
        bounds = self.judge.judge(counts, columns, pairings)
        if self._wants_ties:
            tie = self._incumbent.score + TIE
            parts = [(own[low <= tie], low[low <= tie]) for own, low in (*self._may_tie, (counts, bounds))]
            self._may_tie = [part for part in parts if len(part[1])]
            self._wants_ties = sum(len(low) for _, low in self._may_tie) <= MOST_TIES
        return float(bounds.min())


def _without_pause(steps: Steps[_Pass]) -> _Pass:
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            outcome: _Pass = stop.value
            return outcome
