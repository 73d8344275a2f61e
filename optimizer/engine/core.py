"""The integer core in PuLP: whole counts for the bulls, and the few moves that could still pay."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pulp

from optimizer.engine.clock import Clock
from optimizer.engine.exchanges import Moves
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.search import EXACT
from optimizer.engine.solver import linear, run_highs
from optimizer.engine.subproblem import Subproblem

SCORE_SCALE = 1000.0
CEILING_MARGIN = 0.25  # Totals are whole, so this admits no further plan; it keeps rounding from barring one.
# A core is tiny and starts from a good cutoff, so plain branching beats cuts and heuristics about twofold.
# Not so where units are rounded up, which only cuts can see.
PLAIN_BRANCHING: dict[str, float | str] = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_effort": 0.0,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 1,
    "mip_pscost_minreliable": 0,
    "mip_find_analytic_centre": False,
    "mip_detect_symmetry": False,
}


@dataclass(frozen=True, eq=False)
class Answer:
    bound: float
    flow: Floats | None  # cows sent along each move


class Core:
    """Variables are changes from the plan `home`, which keeps the solver's numbers small."""

    def __init__(self, sub: Subproblem, home: Ints, moves: Moves, low: Ints, high: Ints) -> None:
        self._sub, self._moves, self._low, self._high = sub, moves, low, high
        self._model = pulp.LpProblem("core")
        self._counts = np.bincount(home, minlength=sub.sires)
        self._base = sub.pair_totals(home) + sub.per_sire @ self._counts
        self._variables: list[pulp.LpVariable] = []
        self._effects: list[Floats] = []
        # With whole counts and one per-pair criterion, pairing is a transportation problem: whole by itself.
        self._flows = [
            self._variable(0, size, changes, whole=len(sub.per_pair) > 1)
            for size, changes in zip(moves.size.tolist(), moves.changes, strict=True)
        ]
        in_play = np.union1d(np.union1d(moves.new, home), np.flatnonzero(low)).tolist()
        self._gains = {sire: self._add_sire(sire) for sire in in_play}
        self._add_cows()
        if sub.per_unit.any():
            self._add_order()
        if sub.region.has_choice:
            self._add_choice()

    def solve(self, cutoff: float, gap: float, target: float, clock: Clock) -> Answer:
        """The best score up to `cutoff`, to within `gap`; one as low as `target` ends the search."""
        sub, model = self._sub, self._model
        scale = 1.0 if sub.goal.only is not None else SCORE_SCALE / sub.spans[0]
        effects = sub.rows @ np.array(self._effects).T
        excess = sub.rows @ self._base - sub.limits
        for row in range(sub.terms, len(sub.rows)):
            model += self._sum(effects[row]) <= CEILING_MARGIN - float(excess[row])
        origin = float(excess[: sub.terms].max())
        if sub.terms == 1:
            score = self._sum(effects[0] * scale)
        else:
            score = linear([(model.add_variable("level"), 1.0)])
            for row in range(sub.terms):
                model += self._sum(effects[row] * scale) - score <= float((origin - excess[row]) * scale)
        model.setObjective(score)
        # What the solver lets slip must pass neither for a step of a criterion nor for a gain in the score.
        tolerance = min(0.01 / np.abs(self._effects).max(initial=1e4), 0.01 * (gap + EXACT) * scale)
        options = ({} if sub.services % 1 else PLAIN_BRANCHING) | {
            "mip_feasibility_tolerance": max(1e-9, float(tolerance)),
            "objective_bound": float((cutoff - origin) * scale),
            "objective_target": float((target - origin) * scale),
        }
        verdict = run_highs(model, float(gap * scale), clock, options)
        flow = np.array([variable.varValue for variable in self._flows]) if verdict.found else None
        return Answer(min(cutoff, verdict.bound / scale + origin), flow)

    def _variable(self, low: float, high: float, effects: Floats, *, whole: bool) -> pulp.LpVariable:
        name = f"v{len(self._variables):07}"
        self._variables.append(
            self._model.add_variable(name, float(low), float(high), "Integer" if whole else "Continuous")
        )
        self._effects.append(effects)
        return self._variables[-1]

    def _sum(self, coefficients: Floats) -> pulp.LpAffineExpression:
        # The last variable always appears, since PuLP mistreats an empty sum.
        terms = zip(self._variables, coefficients.tolist(), strict=True)
        return linear(term for term in terms if term[1] or term[0] is self._variables[-1])

    def _add_sire(self, sire: int) -> pulp.LpVariable:
        count, moves = int(self._counts[sire]), self._moves
        gain = self._variable(
            self._low[sire] - count, self._high[sire] - count, self._sub.per_sire[:, sire], whole=True
        )
        arriving = [(self._flows[k], -1.0) for k in np.flatnonzero(moves.new == sire)]
        leaving = [(self._flows[k], 1.0) for k in np.flatnonzero(moves.old == sire)]
        self._model += linear([(gain, 1.0), *arriving, *leaving]) == 0
        if moves.size[moves.old == sire].sum() > count:
            self._model += linear(leaving) <= count
        return gain

    def _add_cows(self) -> None:
        by_cow = defaultdict(list)
        for move in np.flatnonzero(self._moves.size == 1):
            by_cow[self._moves.cow[move]].append((self._flows[move], 1.0))
        for flows in by_cow.values():
            if len(flows) > 1:
                self._model += linear(flows) <= 1

    def _add_order(self) -> None:
        sub = self._sub
        fewest, present, most = sub.bought(np.stack([self._low, self._counts, self._high]), whole=True)
        self._base += sub.per_unit @ present
        for sire, gain in self._gains.items():
            low, high = fewest[sire] - present[sire], most[sire] - present[sire]
            more = self._variable(low, high, sub.per_unit[:, sire], whole=True)
            spare = present[sire] + sub.stock[sire] - self._counts[sire] * sub.services
            self._model += linear([(gain, sub.services), (more, -1.0)]) <= round(float(spare), 9)

    def _add_choice(self) -> None:
        region, nothing = self._sub.region, np.zeros(len(self._base))
        used = {
            sire: self._variable(0, 1, nothing, whole=True) for sire in self._gains if not region.low[sire]
        }
        for sire, flag in used.items():
            gain, count = self._gains[sire], int(self._counts[sire])
            self._model += linear([(gain, 1.0), (flag, -float(self._high[sire]))]) <= -count
            self._model += linear([(gain, 1.0), (flag, -float(region.problem.min_cows))]) >= -count
        if len(used) > region.places(region.low):
            self._model += pulp.lpSum(used.values()) <= region.places(region.low)
