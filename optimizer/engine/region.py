"""The plans that a search has not ruled out yet: a range for each tally, and the matings still allowed."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from optimizer.engine.measures import min_cows_of_bulls
from optimizer.engine.problem import Budget, Floats, Ints, Mask, Problem


class TierCase(NamedTuple):
    """What is decided about one volume discount; see `tiers`. Tier 0 is the list price."""

    tier: int
    kind: Literal["at most", "reached", "padded"]


class Hint(NamedTuple):
    """The duals that the goal before ended with, which are a good start for the next."""

    rates: Floats  # of the criteria
    tallies: Ints
    prices: Floats


class Components(NamedTuple):
    """Sets of cows that share no column with the others, as with breeds or with sexed semen."""

    of_cow: Ints
    of_column: Ints  # over all the problem's columns
    cows: Ints  # in each
    usable: Mask  # columns that some cow may have; the others count as of component 0

    @classmethod
    def of(cls, problem: Problem) -> "Components":
        of_cow, of_column = np.zeros(len(problem.cows), np.int64), np.zeros(len(problem.sires), np.int64)
        usable: Mask = np.ones(len(of_column), dtype=bool)
        if (allowed := problem.allowed) is not None and allowed.any(axis=1).all():
            usable = np.asarray(allowed.any(axis=0))
            waiting, number = np.ones(len(of_cow), dtype=bool), 0
            while waiting.any():
                columns, size = allowed[waiting.argmax()], 0
                while size < (size := int(np.count_nonzero(columns))):
                    cows = (allowed & columns).any(axis=1)
                    columns = allowed[cows].any(axis=0)
                of_cow[cows], of_column[columns], waiting[cows], number = number, number, False, number + 1
        return cls(of_cow, of_column, np.bincount(of_cow), usable)


@dataclass(frozen=True, eq=False)
class Region:
    """Arrays run over the tallies still in play, the columns first, and not over all the problem's."""

    problem: Problem
    components: Components
    tallies: Ints  # their numbers in the problem
    low: Ints
    high: Ints
    allowed: Mask | None  # (cows, columns)
    tiers: tuple[TierCase, ...] = ()  # for each volume discount, once any is decided
    hint: Hint | None = None
    settled: frozenset[int] = frozenset()  # criteria on which every plan in here ties
    listed: Ints | None = (
        None  # (vectors, columns): where known, the only counts that a plan in here can have
    )

    @classmethod
    def whole(cls, problem: Problem) -> "Region | None":
        high = np.concatenate([problem.most, problem.products.most]) if problem.products else problem.most
        low = np.zeros(len(high), dtype=np.int64)
        if problem.least is not None:
            low[: len(problem.sires)] = problem.least.clip(min=0)
        return cls(problem, Components.of(problem), np.arange(len(high)), low, high, None).within(
            low, high, problem.allowed
        )

    @cached_property
    def columns(self) -> Ints:
        return self.tallies[self.tallies < len(self.problem.sires)]

    @property
    def bulls(self) -> slice:
        """Where the bulls' tallies are. Without products, they are the columns'."""
        return slice(len(self.columns) if self.problem.products else 0, None)

    @cached_property
    def owner(self) -> Ints:
        """The position of each column's bull among the tallies."""
        if (products := self.problem.products) is None:
            return np.arange(len(self.columns))
        return self.tallies.searchsorted(len(self.problem.sires) + products.bull[self.columns])

    @cached_property
    def component(self) -> Ints:
        """Of each column."""
        return self.components.of_column[self.columns]

    def cases(self, order: Budget) -> tuple[TierCase, ...]:
        return self.tiers or tuple(TierCase(len(discount.tiers), "at most") for discount in order.discounts)

    def tallied(self, counts: Ints) -> Ints:
        """Every tally, from counts whose last axis runs over the columns."""
        if self.problem.products is None:
            return counts
        tallies = np.zeros((*counts.shape[:-1], len(self.tallies)), dtype=counts.dtype)
        tallies[..., : len(self.columns)] = counts
        np.add.at(tallies.T, self.owner, counts.T)
        return tallies

    @cached_property
    def fewest(self) -> Ints:
        """Each tally's least count above 0. A bull takes at least the cows that the others cannot."""
        problem, fewest = self.problem, np.maximum(self.low, 1)
        others = np.sort(self.high[self.bulls])[::-1][: self._most_bulls - 1].sum()
        fewest[self.bulls] = fewest[self.bulls].clip(min=self.min_cows.clip(min=len(problem.cows) - others))
        return fewest

    @cached_property
    def min_cows(self) -> Ints:
        """Of each bull."""
        first = len(self.problem.sires) if self.problem.products else 0
        return min_cows_of_bulls(self.problem)[self.tallies[self.bulls] - first]

    def admits(self, tallies: Ints, counts: Ints) -> Mask:
        inside = (counts >= self.fewest[tallies]) & (counts <= self.high[tallies])
        admitted: Mask = inside | ((counts == 0) & (self.low[tallies] == 0))
        return admitted

    def places(self, used: Mask) -> int:
        """How many bulls may be used besides these."""
        return self._most_bulls - int(np.count_nonzero(used))

    @cached_property
    def _most_bulls(self) -> int:
        limit = self.problem.max_sires
        enough_cows = int(np.count_nonzero(np.sort(self.min_cows).cumsum() <= len(self.problem.cows)))
        return enough_cows if limit is None else min(limit, enough_cows)

    @cached_property
    def has_choice(self) -> bool:
        """Whether `max_sires` or `min_cows` still hangs on which bulls are used."""
        used = self.low[self.bulls] > 0
        optional = int(np.count_nonzero(~used))
        too_many = self.problem.max_sires is not None and optional > self.places(used)
        return too_many or (optional > 0 and self.problem.min_cows > 1)

    def within(self, low: Ints, high: Ints, allowed: Mask | None = None) -> "Region | None":
        """The plans that also keep these limits, or None where counting shows that there is none."""
        cows, width, bulls = len(self.problem.cows), len(self.columns), self.bulls
        low, high = np.maximum(low, self.low), np.minimum(np.minimum(high, self.high), cows)
        if allowed is None:
            allowed = self.allowed
        elif allowed.all():
            allowed = None
        else:
            high[:width] = np.minimum(high[:width], np.count_nonzero(allowed, axis=0))
            no_choice = np.count_nonzero(allowed, axis=1) == 1
            low[:width] = np.maximum(low[:width], np.count_nonzero(allowed[no_choice], axis=0))
        low, high = np.maximum(low, self.tallied(low[:width])), np.minimum(high, self.tallied(high[:width]))
        least, most, used = low[bulls], high[bulls], low[bulls] > 0  # The first two are views.
        least[used] = least[used].clip(min=self.min_cows[used])
        places = self.places(used)
        most[(most < self.min_cows) | (~used & (places == 0))] = 0
        high[:width] = np.minimum(high[:width], high[self.owner])
        room = most[used].sum() + np.sort(most[~used])[::-1][:places].sum()
        if places < 0 or (low > high).any() or not least.sum() <= cows <= room:
            return None
        parts = self.components.cows
        to_spare = np.bincount(self.component, high[:width], len(parts)).astype(np.int64) - parts
        to_place = parts - np.bincount(self.component, low[:width], len(parts)).astype(np.int64)
        if min(to_spare.min(), to_place.min()) < 0:
            return None
        if not to_spare.any() or not to_place.any():  # Then every count is at one end of its range.
            ends = self.tallied((low if to_spare.any() else high)[:width])
            if (ends != low).any() or (ends != high).any():
                return self.within(np.maximum(low, ends), np.minimum(high, ends), allowed)
        alive = high > 0
        if allowed is not None:
            allowed = allowed if alive.all() else allowed.compress(alive[:width], axis=1)
            if not allowed.any(axis=1).all():
                return None
        return replace(
            self, tallies=self.tallies[alive], low=low[alive], high=high[alive], allowed=allowed, listed=None
        )

    def using(self, used: Mask, unused: Mask) -> "Region | None":
        """The masks run over the bulls."""
        low, high = self.low.copy(), self.high.copy()
        low[self.bulls], high[self.bulls] = used, np.where(unused, 0, high[self.bulls])
        return self.within(low, high)

    def listing(self, counts: Ints) -> "Region | None":
        """The plans whose columns' counts are one of these rows."""
        tallies = self.tallied(counts)
        region = self.within(tallies.min(axis=0), tallies.max(axis=0))
        return region and replace(region, listed=counts[:, self.columns.searchsorted(region.columns)])

    def locate(self, assignment: Ints) -> Ints:
        """Each cow's column as a position in here, or -1 where she cannot have it."""
        position = np.full(len(self.problem.sires), -1)
        position[self.columns] = np.arange(len(self.columns))
        found = position[assignment]
        if self.allowed is not None:
            found[~self.allowed[np.arange(len(found)), found]] = -1
        return found


def filled_in_order(cows: int, low: Ints, high: Ints) -> Ints:
    """Counts that give each its `low`, and then fill them up one after another."""
    room = high - low
    counts: Ints = low + (cows - low.sum() - room.cumsum() + room).clip(0, room)
    return counts
