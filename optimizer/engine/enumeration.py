"""Implicit enumeration of whole counts (Balas 1965): fix the bulls in turn, and drop what must fail.

Each *level* is a bull, with a few options for his count. A *state* is a choice for the levels so far, known
by its sum A on each row. For any multipliers w, with those of the terms summing to 1, its plans score at
least

    w . (A - b)  +  sum over the later levels of min over their options of w . F(option).

A pool of multipliers gives each state the best of these bounds, and a linear programme over the later levels
adds to the pool wherever it is weak. Thousands of states are extended at a time, the most promising first, so
the first descent is a beam search and the rest is the proof.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.engine.benders import CountRows
from optimizer.engine.clock import Clock
from optimizer.engine.linear import LinearProgramme
from optimizer.engine.problem import Floats, Ints

POOL = 48
PROBES = 6  # linear programmes for one batch of states, while each of them helps
PENALTY = 1e3  # for breaking a row by one cow's worth, in spans of the score
MOST_EXTENSIONS = 300_000  # of one batch
# Work is counted in extensions of a state, so that it is the same on any machine.
BATCH_WORK, PROBE_WORK = 2000, 6000


@dataclass(frozen=True, eq=False)
class _States:
    level: int  # the next to be fixed
    sums: Floats  # (rows, states)
    bounds: Floats
    before: "_States | None"
    parent: Ints
    option: Ints

    def part(self, kept: Ints) -> "_States":
        return _States(
            self.level,
            self.sums[:, kept],
            self.bounds[kept],
            self.before,
            self.parent[kept],
            self.option[kept],
        )

    def choices(self) -> Ints:
        """(states, levels so far): the option taken at each."""
        chosen, states, place = (
            np.empty((len(self.bounds), self.level), np.int64),
            self,
            np.arange(len(self.bounds)),
        )
        while states.before:
            chosen[:, states.level - 1], place, states = (
                states.option[place],
                states.parent[place],
                states.before,
            )
        return chosen


class Enumeration:
    """Row 0 is a term that sums up the rest. A level's options are adjacent, from `starts[level]`.

    `counted` holds equations in cows, (equations, options), which must sum to `totals`.
    """

    def __init__(self, rows: CountRows, counted: Floats, totals: Ints, starts: Ints, clock: Clock) -> None:
        self._clock, self._starts, self._ends = clock, starts, np.append(starts[1:], counted.shape[1])
        self._level_of = np.repeat(np.arange(len(starts)), self._ends - starts)
        self._is_term = np.append(rows.is_term, np.zeros(len(totals), dtype=bool))
        self._spans = np.append(rows.spans, np.ones(len(totals)))
        self._equations = slice(len(rows.limits), None)
        # All rows count from each level's best option, to keep the numbers small.
        activity = np.vstack([rows.activity, counted])
        origins = activity[:, np.lexsort((activity[0], self._level_of))[starts]]
        self._activity: Floats = activity - origins[:, self._level_of]
        self._first = origins.sum(axis=1) - np.append(rows.limits, totals)
        self._least = self._completions(self._activity)
        self._most = -self._completions(-self._activity)
        self._pool = np.eye(len(activity))[self._is_term]
        self._pool_least, self._terms = self._least[self._is_term], len(self._pool)
        self._ceilings = np.flatnonzero(~rows.is_term)
        self._idle, self._patience = np.zeros((2, 32), dtype=np.int64)
        self.work, self.complete = 0, True

    def run(self, threshold: Callable[[], float], width: int, *, beam: bool = False) -> Iterator[Ints]:
        """After each batch, the full choices (vectors, levels) that it found within the threshold.

        A `beam` keeps only the best `width` states of each level, and clears `complete` if it drops any.
        """
        none, levels = np.zeros(1, dtype=np.int64), len(self._starts)
        stack = [_States(0, self._first[:, None], self._first[:1], None, none, none)]
        while stack:
            self._clock.tick()
            states = self._extended(stack.pop(), threshold())
            if states.level == levels or not len(states.bounds):
                best_first = states.part(np.argsort(states.bounds, kind="stable"))
                yield (
                    best_first.choices() if states.level == levels else np.zeros((0, levels), dtype=np.int64)
                )
                continue
            size = max(1, min(width, MOST_EXTENSIONS // int((self._ends - self._starts)[states.level])))
            if len(states.bounds) > size:
                states = self._probed(states, threshold(), size)
            if len(states.bounds) <= size:
                stack.append(states)
                continue
            order = np.argsort(states.bounds, kind="stable")
            batches = [order[:size]] if beam else np.array_split(order, -(-len(order) // size))
            self.complete &= not beam
            stack += [states.part(batch) for batch in reversed(batches)]

    def _completions(self, values: Floats) -> Floats:
        """(rows, levels + 1): the least that the levels from each one on can add."""
        least = np.minimum.reduceat(values, self._starts, axis=1)
        return np.hstack([least[:, ::-1].cumsum(axis=1)[:, ::-1], np.zeros((len(values), 1))])

    def _extended(self, states: _States, threshold: float) -> _States:
        level, sums, after = states.level, states.sums, states.level + 1
        options = np.arange(self._starts[level], self._ends[level])
        activity = self._activity[:, options]
        if len(options) > 8 and len(states.bounds) > 8:  # Many options fail even the best of the states.
            best = (self._pool @ sums).min(axis=1, initial=np.inf) + self._pool_least[:, after]
            kept = (self._pool @ activity + best[:, None]).max(axis=0) <= threshold
            options, activity = options[kept], activity[:, kept]
        fits = activity[0] <= np.where(states.bounds <= threshold, threshold - sums[0], -1)[:, None]
        # An equation is checked at the first level, and wherever a level has a say in it.
        has_say = (
            self._most[:, level] - self._least[:, level] > self._most[:, after] - self._least[:, after]
        ) | (not level)
        for row in self._equations.start + np.flatnonzero(has_say[self._equations]):
            fits &= activity[row] <= (-self._least[row, after] - sums[row])[:, None]
            fits &= activity[row] >= (-self._most[row, after] - sums[row])[:, None]
        parent, option = np.nonzero(fits)
        self.work += BATCH_WORK + len(parent) + fits.size // 10
        sums = sums.take(parent, axis=1) + activity.take(option, axis=1)
        bounds = self._pool @ sums
        bounds += self._pool_least[:, after, None]
        bounds = np.maximum(bounds.max(axis=0), states.bounds[parent])
        kept = bounds <= threshold
        if len(self._ceilings):
            kept &= (sums[self._ceilings] <= -self._least[self._ceilings, after, None]).all(axis=0)
        return _States(after, sums, bounds, states, parent, options[option]).part(np.flatnonzero(kept))

    def _probed(self, states: _States, threshold: float, size: int) -> _States:
        """Solve the later levels' programme for a few states. If that is no help, wait longer next time."""
        level = states.level
        later = len(self._starts) - level
        group = later if later < 8 else later.bit_length() + 4  # Early levels differ little from the next.
        self._idle[group] += 1
        if self._idle[group] <= self._patience[group]:
            return states
        self._idle[group], failures = 0, 0
        self._patience[group] = 2 * self._patience[group] + 1
        for probe in range(PROBES):
            if len(states.bounds) <= size // 2 or failures == 2:
                break
            rank = (size - 1, 0, size // 2)[probe % 3] % len(states.bounds)
            state = np.argsort(states.bounds, kind="stable")[rank]
            if (weights := self._multipliers(level, states.sums[:, state])) is None:
                break
            least = self._completions(weights[None] @ self._activity)
            least -= 1e-13 * np.abs(weights) @ (np.abs(self._first) + self._spans)  # for floating point
            bounds = np.maximum(states.bounds, weights @ states.sums + least[0, level])
            matters = min(threshold, 2 * states.bounds.max() - states.bounds.min()) - states.bounds[state]
            if bounds[state] - states.bounds[state] <= 0.1 * matters + 1e-9 * self._spans[0]:
                failures += 1
                continue
            self._patience[group] //= 2
            kept = np.r_[: self._terms, max(self._terms, len(self._pool) - POOL) : len(self._pool)]
            self._pool = np.vstack([self._pool[kept], weights])
            self._pool_least = np.vstack([self._pool_least[kept], least])
            states.bounds[:] = bounds
            states = states.part(np.flatnonzero(bounds <= threshold))
        return states

    def _multipliers(self, level: int, sums: Floats) -> Floats | None:
        """The duals of the programme in which the later levels may mix their options."""
        self.work += PROBE_WORK + 10 * self._programme.columns
        rows, levels = len(sums), len(self._starts)
        high: Floats = np.append(-sums / self._spans, np.arange(levels) >= level)
        low = np.full(len(high), -np.inf)
        low[:rows][self._equations] = high[:rows][self._equations]
        if (duals := self._programme.solve(self._clock, (low, high))) is None:
            return None
        weights = np.where(low[:rows] > -np.inf, duals[:rows], duals[:rows].clip(min=0)) / self._spans
        return weights / total if (total := weights[self._is_term].sum()) > 0 else None

    @cached_property
    def _programme(self) -> LinearProgramme:
        scaled, level = self._activity / self._spans[:, None], self._level_of
        # An option is no use to it if the mean of its two neighbours is as good.
        bend = scaled[:, :-2] + scaled[:, 2:] - 2 * scaled[:, 1:-1]
        useful = np.ones(len(level), dtype=bool)
        useful[1:-1] = (
            (level[:-2] != level[2:]) | (bend > 1e-9).any(axis=0) | bend[self._equations].any(axis=0)
        )
        lp = LinearProgramme()
        rows, mixes = lp.add_rows(np.zeros(len(scaled))), lp.add_rows(np.ones(len(self._starts)))
        entries = zip(rows, scaled[:, useful], strict=True)
        lp.add_columns(np.zeros(np.count_nonzero(useful)), 1.0, *entries, (mixes[level[useful]], 1))
        lp.add_columns(np.ones(1), np.inf, *((row, -1) for row in rows[self._is_term]), low=-np.inf)
        over, under = rows[~self._is_term], rows[self._equations]
        elastic, signs = np.append(over, under), np.repeat([-1.0, 1.0], [len(over), len(under)])
        lp.add_columns(np.full(len(elastic), PENALTY), np.inf, (elastic, signs))
        return lp
