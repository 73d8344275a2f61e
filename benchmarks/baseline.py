"""The strongest plain baseline: the compact model, with whole counts and continuous matings, on HiGHS."""

import pulp

from optimizer.engine.clock import Clock
from optimizer.engine.highs import Verdict, run_highs
from optimizer.engine.milp import Printed


class Compact(Printed):
    compact = True

    def run(self, model: pulp.LpProblem, gap: float, clock: Clock) -> Verdict:
        """With the solver's own tolerances, which are quicker than those that the tests need."""
        return run_highs(model, gap, clock, {})
