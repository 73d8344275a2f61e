"""Which type of semen each cow gets. It is fixed before any bull is chosen."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.problem import Floats, Mask
from optimizer.planning.limits.base import ROUNDING

CONVENTIONAL, SEXED, BEEF = SEMEN_TYPES = ("conventional", "sexed", "beef")
Types = NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Ranking:
    """The best cows by net merit get sexed semen and the worst beef, unless a cow's type is `fixed`."""

    net_merit: Floats  # in natural ID order, which breaks the last ties
    heifers: Mask
    fixed: Mapping[int, str]
    chances: Mapping[str, float]  # of a heifer calf, by type

    def count(self, share: float) -> int:
        return math.floor(share * len(self.net_merit) + ROUNDING)

    def types(self, sexed: int, beef: int) -> Types:
        order = np.lexsort((~self.heifers, -self.net_merit.round(9)))
        types = np.full(len(order), CONVENTIONAL)
        types[order[len(order) - beef :]] = BEEF
        types[order[:sexed]] = SEXED
        types[list(self.fixed)] = list(self.fixed.values())
        return types

    def heifer_calves(self, sexed: int, beef: int) -> float:
        types = self.types(sexed, beef)
        return sum(chance * int((types == name).sum()) for name, chance in self.chances.items())

    def counts(
        self, sexed: float | None, beef: float | None, needed: int | None, *, has_beef: bool
    ) -> tuple[int, int]:
        """The cows for sexed and for beef semen: by their shares, or else as the heifers needed allow."""
        cows = len(self.net_merit)
        for_sexed, for_beef = self.count(sexed or 0), self.count(beef or 0)
        if needed is None:
            return for_sexed, for_beef

        def is_short(sexed: int, beef: int) -> bool:
            return self.heifer_calves(sexed, beef) < needed - ROUNDING

        if sexed is None:
            for_sexed = bisect_left(range(cows - for_beef), True, key=lambda n: not is_short(n, for_beef))
        if beef is None and has_beef:
            # One cow is left for the dairy bulls, whom the plan is about.
            most = min(cows - for_sexed, cows - 1)
            for_beef = bisect_left(range(1, most + 1), True, key=lambda n: is_short(for_sexed, n))
        return for_sexed, for_beef
