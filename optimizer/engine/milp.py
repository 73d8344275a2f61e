"""The whole programme of docs/engine.md in PuLP, for HiGHS to solve. It comes in two forms.

The *printed* form is the paper's, with a binary x_ij for each mating; the tests check the fast path against
it. The *compact* form counts like cows together, and leaves x continuous where whole counts make it whole
anyway. The fast path uses that for what enumeration cannot settle, once reduced costs have ruled out most
matings.
"""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pulp

from optimizer.engine.clock import Clock, Steps
from optimizer.engine.criteria import Bill, BullsUsed, OfCounts, Squares
from optimizer.engine.highs import Verdict, linear, run_highs
from optimizer.engine.orders import bought, needed
from optimizer.engine.problem import Floats, Ints, VolumeDiscount
from optimizer.engine.solver import EXACT, Incumbent, Solver
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.transportation import transport

SCORE_SCALE = 1000.0
CEILING_MARGIN = 0.25  # Totals are whole, so this admits no further plan; it keeps rounding from barring one.

Terms = list[tuple[pulp.LpVariable, float]]


class Printed(Solver):
    compact = False

    def improve(self, incumbent: Incumbent, clock: Clock) -> Steps[None]:
        clock.tick()
        if self.whole is None:
            incumbent.prove(math.inf)
        elif not incumbent.done:
            sub = self.subproblem(incumbent.goal, self.whole).within(self.whole, by_tiers=False)
            programme = Programme(sub, clock, compact=self.compact)
            verdict = self.run(programme.model, 0.99 * incumbent.goal.gap * programme.scale, clock)
            incumbent.prove(programme.read(verdict, incumbent))
        yield from ()

    def run(self, model: pulp.LpProblem, gap: float, clock: Clock) -> Verdict:
        # The default tolerance, times an inbreeding counted in millionths, would blur a tie.
        return run_highs(model, gap, clock, {"mip_feasibility_tolerance": 1e-8})


def solve_region(sub: Subproblem, incumbent: Incumbent, clock: Clock, known_bound: float) -> float:
    """Offers the region's best plan if it beats the incumbent, and returns a bound on the region."""
    programme, cutoff = Programme(sub, clock, compact=True), incumbent.cutoff
    gap = 0.9 * min(sub.goal.gap, sub.worst_score - known_bound + sub.spans[0])
    # What the solver lets slip must pass neither for a step of a criterion nor for a gain in the score.
    tolerance = min(0.01 / max(1e4, sub.spans.max()), 0.01 * (gap + EXACT) * programme.scale)
    options = {
        "mip_feasibility_tolerance": max(1e-9, float(tolerance)),
        "objective_bound": float((cutoff - programme.origin) * programme.scale),
        "objective_target": float((known_bound + gap - programme.origin) * programme.scale),
    }
    verdict = run_highs(programme.model, float(gap * programme.scale), clock, options)
    return min(cutoff, programme.read(verdict, incumbent))


class Programme:
    """The model minimises (score - origin) x scale."""

    def __init__(self, sub: Subproblem, clock: Clock, *, compact: bool) -> None:
        self._sub, self._region, self._clock, self._compact = sub, sub.region, clock, compact
        self.model, self._variables = pulp.LpProblem("matings"), 0
        self._whole = not compact or len(sub.pairs) > 1
        self._counts = [self._variable(*ends) for ends in zip(sub.region.low, sub.region.high, strict=True)]
        self._used: dict[int, pulp.LpVariable] = {}
        pair_terms, pair_constants = self._add_matings()
        self._add_bulls()
        parts = [(weights, self._curve(curve)) for weights, curve in sub.curves]
        parts += zip(sub.pair_weights.T, pair_terms, strict=True)
        excess = sub.pair_weights @ pair_constants - sub.limits

        def row(index: int, scale: float) -> pulp.LpAffineExpression:
            clock.tick()
            terms = list(zip(self._counts, (sub.linear[index] * scale).tolist(), strict=True))
            for weights, own in parts:
                if weight := float(weights[index] * scale):
                    terms += [(variable, weight * value) for variable, value in own]
            return self._sum(terms)

        for index in range(sub.terms, len(excess)):
            is_whole = not sub.goal.capped_sum or index > sub.terms
            self.model += row(index, 1.0) <= (CEILING_MARGIN if is_whole else -1e-6) - float(excess[index])
        self.scale = 1.0 if sub.goal.only is not None else SCORE_SCALE / float(sub.spans[0])
        self.origin = float(excess[: sub.terms].max())
        if sub.terms == 1:
            self.model.setObjective(row(0, self.scale))
        else:
            level = linear([(self.model.add_variable("level"), 1.0)])
            for index in range(sub.terms):
                self.model += (
                    row(index, self.scale) - level <= float(self.origin - excess[index]) * self.scale
                )
            self.model.setObjective(level)

    def read(self, verdict: Verdict, incumbent: Incumbent) -> float:
        """Offers the solver's plan, and returns its bound."""
        sub = self._sub
        counts = _rounded(self._counts[: sub.width]) if verdict.found else np.zeros(1, dtype=np.int64)
        if counts.sum() == sub.cows and not self._whole:
            table = sub.pair_costs[0] if sub.pairs else None
            # The pairing is quick, and a plan that a stopped solver found is still wanted.
            incumbent.offer(
                self._region.columns[transport(table, sub.allowed, counts, Clock(math.inf)).assignment]
            )
        elif counts.sum() == sub.cows:
            plan, columns = self._only_column.copy(), np.repeat(self._column, _rounded(self._matings))
            if len(columns) == len(self._choosing):
                plan[self._choosing] = columns
                incumbent.offer(self._region.columns[plan])
        return verdict.bound / self.scale + self.origin

    def _variable(self, low: float, high: float, *, whole: bool = True) -> pulp.LpVariable:
        self._variables += 1
        if self._variables % 5000 == 0:
            self._clock.tick()
        kind = "Integer" if whole else "Continuous"
        return self.model.add_variable(f"v{self._variables:08}", float(low), float(high), kind)

    def _sum(self, terms: Iterable[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
        """Terms may share a variable. One always appears, since PuLP mistreats an empty sum."""
        variables, values = {id(self._counts[0]): self._counts[0]}, defaultdict[int, float](float)
        for variable, value in terms:
            if value:
                variables[id(variable)] = variable
                values[id(variable)] += float(value)
        return linear((variable, values[key]) for key, variable in variables.items())

    def _add_matings(self) -> tuple[list[Terms], Floats]:
        """Each sum over the matings, as terms and a constant."""
        sub = self._sub
        allowed = np.ones((sub.cows, sub.width), dtype=bool) if sub.allowed is None else sub.allowed
        least = [np.min(table, axis=1, where=allowed, initial=np.inf) for table in sub.pair_costs]
        extras = [(table - low[:, None]) * allowed for table, low in zip(sub.pair_costs, least, strict=True)]
        self._only_column = allowed.argmax(axis=1)
        has_choice = allowed.sum(axis=1) > 1
        groups = defaultdict(list)
        for cow in np.flatnonzero(has_choice).tolist():
            likeness = b"".join(table[cow].tobytes() for table in (allowed, *extras))
            groups[likeness if self._compact else cow].append(cow)
        self._choosing = np.array([cow for cows in groups.values() for cow in cows], dtype=np.int64)
        firsts = np.array([cows[0] for cows in groups.values()], dtype=np.int64)
        sizes = [len(cows) for cows in groups.values()]
        group, self._column = np.nonzero(allowed[firsts])
        self._matings = [self._variable(0, sizes[g], whole=self._whole) for g in group.tolist()]
        starts = group.searchsorted(np.arange(len(sizes) + 1)).tolist()
        for g, size in enumerate(sizes):
            self.model += linear((x, 1.0) for x in self._matings[starts[g] : starts[g + 1]]) == size
        for column, fixed in enumerate(
            np.bincount(self._only_column[~has_choice], minlength=sub.width).tolist()
        ):
            arriving = [(self._matings[k], -1.0) for k in np.flatnonzero(self._column == column).tolist()]
            self.model += linear([(self._counts[column], 1.0), *arriving]) == fixed
        terms = [
            list(zip(self._matings, extra[firsts[group], self._column].tolist(), strict=True))
            for extra in extras
        ]
        return terms, np.array([low.sum(dtype=np.float64) for low in least])

    def _add_bulls(self) -> None:
        region = self._region
        for bull in range(len(region.tallies))[region.bulls]:
            if region.problem.products:
                products = [(self._counts[column], -1.0) for column in np.flatnonzero(region.owner == bull)]
                self.model += linear([(self._counts[bull], 1.0), *products]) == 0
            if region.fewest[bull] > max(1, region.low[bull]):
                self._is_used(bull)

    def _is_used(self, tally: int) -> pulp.LpVariable:
        if tally not in self._used:
            used = self._used[tally] = self._variable(self._region.low[tally] > 0, 1)
            self.model += linear([(self._counts[tally], 1.0), (used, -float(self._region.high[tally]))]) <= 0
            self.model += (
                linear([(self._counts[tally], 1.0), (used, -float(self._region.fewest[tally]))]) >= 0
            )
        return self._used[tally]

    def _curve(self, curve: OfCounts) -> Terms:
        bulls = range(len(self._counts))[self._region.bulls]
        if isinstance(curve, BullsUsed):
            return [(self._is_used(bull), 1.0) for bull in bulls]
        if isinstance(curve, Squares):
            return [(self._square(bull), curve.costs[self._region.tallies[bull]]) for bull in bulls]
        assert isinstance(curve, Bill)
        return self._bill(curve)

    def _square(self, tally: int) -> pulp.LpVariable:
        """At whole counts, n^2 is the highest of the chords between neighbours."""
        low, high = int(self._region.low[tally]), int(self._region.high[tally])
        square = self._variable(low**2, high**2, whole=False)
        for n in range(low, high):
            self.model += linear([(square, 1.0), (self._counts[tally], -2.0 * n - 1)]) >= -n * (n + 1)
        return square

    def _bill(self, bill: Bill) -> Terms:
        order, region, terms = bill.order, self._region, []
        services = np.broadcast_to(order.services, len(order.price))
        packs: dict[
            int, tuple[pulp.LpVariable, float]
        ] = {}  # column -> the packs that it needs, and their most
        for place, column in enumerate(region.columns.tolist()):
            at_most = np.array(column), region.high[place]
            most, stock = float(bought(order, *at_most)) / order.pack, int(order.in_stock[column])
            packs[column] = self._variable(0, most), most
            taken = self._variable(0, stock)
            supply = [(packs[column][0], float(order.pack)), (taken, 1.0)]
            self.model += linear([*supply, (self._counts[place], -float(services[column]))]) >= -1e-9
            if bill.stock_prices[column]:  # Nothing is bought until the stock is used up.
                buys = self._variable(0, float(needed(order, *at_most)) > stock)
                self.model += linear([(packs[column][0], 1.0), (buys, -most)]) <= 0
                self.model += linear([(taken, 1.0), (buys, -float(stock))]) >= 0
                terms.append((taken, bill.stock_prices[column]))
        for discount in order.discounts:
            own = {column: packs.pop(column) for column in discount.columns.tolist() if column in packs}
            terms += self._discounted(bill, discount, own) if own else []
        return terms + [(needs, bill.prices[0, column] * order.pack) for column, (needs, _) in packs.items()]

    def _discounted(
        self, bill: Bill, discount: VolumeDiscount, packs: dict[int, tuple[pulp.LpVariable, float]]
    ) -> Terms:
        """One tier is chosen, and all the packs are bought at it, spare ones too."""
        order, terms = bill.order, []
        thresholds = [0, *(math.ceil(units / order.pack) for units, _ in discount.tiers)]
        chosen = [self._variable(0, 1) for _ in thresholds]
        self.model += linear((flag, 1.0) for flag in chosen) == 1
        at_tier: list[Terms] = [[] for _ in thresholds]
        for column, (needs, most) in packs.items():
            supply = math.inf if order.supply is None else int(order.supply[column]) // order.pack
            limit = max(most, min(supply, thresholds[-1]))
            own = [self._variable(0, limit) for _ in thresholds]
            for tier, variable in enumerate(own):
                self.model += linear([(variable, 1.0), (chosen[tier], -float(limit))]) <= 0
                at_tier[tier].append((variable, 1.0))
                terms.append((variable, bill.prices[tier, column] * order.pack))
            total = [(variable, 1.0) for variable in own]
            used = self._is_used(int(self._region.columns.searchsorted(column)))
            self.model += linear([*total, (needs, -1.0)]) >= 0
            self.model += linear([*total, (used, -float(limit))]) <= 0
        for own_terms, flag, threshold in zip(at_tier, chosen, thresholds, strict=True):
            self.model += linear([*own_terms, (flag, -float(threshold))]) >= 0
        return terms


def _rounded(variables: list[pulp.LpVariable]) -> Ints:
    return np.rint([variable.varValue for variable in variables]).astype(np.int64).clip(min=0)
