"""The model as printed, on each solver that is installed."""

import math
import os

import pulp

from optimizer.engine.clock import Clock
from optimizer.engine.highs import Verdict, run_highs
from optimizer.engine.milp import Printed

# PuLP 3 bundles CBC; with PuLP 4 it must be on the PATH.
CBC_PATH = getattr(getattr(pulp, "PULP_CBC_CMD", None), "pulp_cbc_path", None)


class WithHighs(Printed):
    def run(self, model: pulp.LpProblem, gap: float, clock: Clock) -> Verdict:
        """With the solver's own tolerances, which are quicker than those that the tests need."""
        return run_highs(model, gap, clock, {})


class WithCbc(Printed):
    def run(self, model: pulp.LpProblem, gap: float, clock: Clock) -> Verdict:
        """CBC gives PuLP no bound, so it runs without a time limit and its word is taken for the gap."""
        model.solve(pulp.COIN_CMD(path=CBC_PATH, msg=False, gapRel=0, gapAbs=gap, threads=os.cpu_count()))
        score = model.objective.value()
        return (
            Verdict(found=False, bound=-math.inf) if score is None else Verdict(found=True, bound=score - gap)
        )


SOLVERS: dict[str, type[Printed]] = {"HiGHS": WithHighs}
if pulp.COIN_CMD(path=CBC_PATH).available():
    SOLVERS["CBC"] = WithCbc
