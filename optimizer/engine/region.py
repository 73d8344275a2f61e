"""The part of a problem that a search has not ruled out yet."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.engine.problem import Floats, Ints, Mask, Problem


@dataclass(frozen=True, eq=False)
class Region:
    """Arrays run over `sires`, the bulls still in play, and not over all the problem's bulls."""

    problem: Problem
    eldest: Ints  # for each of the problem's bulls, the twin who stands for him
    sires: Ints
    low: Ints
    high: Ints
    allowed: Mask | None
    settled: frozenset[int] = frozenset()  # criteria on which every plan in here ties

    @classmethod
    def whole(cls, problem: Problem, eldest: Ints, low: Ints, high: Ints) -> "Region | None":
        low, high = (np.bincount(eldest, limit, len(eldest)).astype(np.int64) for limit in (low, high))
        return cls(problem, eldest, np.arange(len(eldest)), low, high, None).within(
            low, high, problem.allowed
        )

    def within(self, low: Ints, high: Ints, allowed: Mask | None = None) -> "Region | None":
        """The plans that also keep these limits, or None where counting shows that there is none."""
        cows, fewest = len(self.problem.cows), self.problem.min_cows
        low, high = np.maximum(low, self.low), np.minimum(np.minimum(high, self.high), cows)
        if allowed is None:
            allowed = self.allowed
        elif allowed.all():
            allowed = None
        else:
            high = np.minimum(high, np.count_nonzero(allowed, axis=0))
            if self.has_choice:
                low[allowed[np.count_nonzero(allowed, axis=1) == 1].any(axis=0) & (low == 0)] = 1
        low[low > 0] = np.maximum(low[low > 0], fewest)
        high[high < fewest] = 0
        places = self.places(low)
        if places == 0:
            high[low == 0] = 0
        room = high[low > 0].sum() + np.sort(high[low == 0])[::-1][:places].sum()
        if places < 0 or (low > high).any() or not low.sum() <= cows <= room:
            return None
        alive = high > 0
        if allowed is not None:
            allowed = allowed if alive.all() else allowed.compress(alive, axis=1)
            if not allowed.any(axis=1).all():
                return None
        return replace(self, sires=self.sires[alive], low=low[alive], high=high[alive], allowed=allowed)

    def using(self, used: Mask, unused: Mask) -> "Region | None":
        return self.within(used.astype(np.int64), np.where(unused, 0, self.high))

    def places(self, low: Ints) -> int:
        """How many bulls may be used besides those that must be."""
        limit = self.problem.max_sires
        return (len(low) if limit is None else limit) - int(np.count_nonzero(low))

    @property
    def has_choice(self) -> bool:
        """Whether `max_sires` or `min_cows` still hangs on which bulls are used."""
        optional = int(np.count_nonzero(self.low == 0))
        return optional > 0 and (self.problem.min_cows > 1 or optional > self.places(self.low))

    def columns(self, table: Floats) -> Floats:
        return table if table.shape[-1] == len(self.sires) else table.take(self.sires, axis=-1)

    def locate(self, assignment: Ints | None) -> Ints:
        """Each cow's bull as an index into `sires`, or -1 where she cannot have him here."""
        if assignment is None:
            return np.full(len(self.problem.cows), -1)
        position = np.full(len(self.problem.sires), -1)
        position[self.sires] = np.arange(len(self.sires))
        found = position[self.eldest[assignment]]
        if self.allowed is not None:
            found[~self.allowed[np.arange(len(found)), found]] = -1
        return found
