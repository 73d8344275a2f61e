"""One step of the method. The payoff table, MINIMAX, MINISUM and the no-waste step all take this form:

minimise max over r of (terms[r] . T + constants[r]),   subject to T <= ceilings
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.problem import Floats


@dataclass(frozen=True, eq=False)
class Goal:
    terms: Floats  # (terms, criteria), none negative
    constants: Floats
    ceilings: Floats
    gap: float
    only: int | None = None  # set where the score is simply this criterion's total
    last: bool = False  # no goal follows, so plans that tie or come within the gap are of no interest
    brief: bool = False  # rather than make a long proof, leave it unfinished
    capped_sum: tuple[Floats, float] | None = None  # (a, b), for a further limit a . T <= b

    def score(self, totals: Floats) -> float:
        return float((self.terms @ totals + self.constants).max())

    def admits(self, totals: Floats) -> bool:
        if self.capped_sum and self.capped_sum[0] @ totals > self.capped_sum[1]:
            return False
        return bool((totals <= self.ceilings).all())

    @classmethod
    def lowest(cls, index: int, ceilings: Floats) -> "Goal":
        """Totals are whole, so a gap below 1 is exact."""
        return cls(np.eye(len(ceilings))[[index]], np.zeros(1), ceilings.copy(), gap=0.9, only=index)
