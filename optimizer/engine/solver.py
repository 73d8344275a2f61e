"""What every way of solving shares: the criteria, the check of each plan, and the best plan so far."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock, OutOfTime, OutOfWork, Steps
from optimizer.engine.criteria import Bill, Criterion, PerMating, criteria_of
from optimizer.engine.goal import Goal
from optimizer.engine.measures import broken_limits, bull_counts, check_size, column_counts
from optimizer.engine.problem import Floats, Ints, OrderCost, Problem
from optimizer.engine.region import Region
from optimizer.engine.results import Infeasible, NoPlanInTime
from optimizer.engine.subproblem import Subproblem

EXACT = 1e-9  # what a gap of 0 allows for floating point
TIE = 0.05  # a bound this little above a whole total may be that total
BRIEF_TURNS = 40


@dataclass(eq=False)
class Incumbent:
    """The best checked plan for one goal so far, and the best proven bound on its score."""

    solver: "Solver"
    goal: Goal
    assignment: Ints | None = None
    score: float = math.inf
    bound: float = -math.inf
    cut_short: bool = False  # a brief goal ended without its proof, and not for lack of time
    # Between them they hold every plan as good as this one. They are worked out only if they are read, once.
    regions: Iterable[Region] | None = None

    def offer(self, assignment: Ints) -> None:
        """Keep the plan if it is within every limit and better than the one in hand."""
        totals = self.solver.totals(assignment)
        better = self.goal.admits(totals) and (score := self.goal.score(totals)) < self.score
        if better and not broken_limits(self.solver.problem, assignment):
            self.assignment, self.score = assignment, score

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.score))

    @property
    def cutoff(self) -> float:
        """Only a plan that scores below this is still worth finding."""
        return math.inf if self.assignment is None else self.score - self.goal.gap - EXACT / 2

    @property
    def worth(self) -> float:
        """A part with a bound above this is of no more use, to this goal or to the next."""
        return self.cutoff if self.goal.last else self.score

    def settles(self, bound: float) -> bool:
        return bound >= self.cutoff - EXACT / 2

    @property
    def done(self) -> bool:
        return self.settles(self.bound)

    @property
    def plan(self) -> Ints:
        if self.assignment is not None:
            return self.assignment
        if self.bound == math.inf:
            raise Infeasible("No plan meets every limit.")
        raise NoPlanInTime("Time ran out before any plan was found.")

    @property
    def proven_plan(self) -> Ints:
        if not self.done:
            raise NoPlanInTime("Time ran out before the best plan was found.")
        return self.plan


class Solver(ABC):
    def __init__(self, problem: Problem) -> None:
        check_size(len(problem.cows), len(problem.sires))
        if not problem.cows or not problem.sires:
            raise Infeasible("A plan needs at least one cow and one sire.")
        _check_discounts(problem)
        self.problem = problem
        self.criteria, self.ceilings = criteria_of(problem)
        self.whole = Region.whole(problem) if (self.ceilings >= 0).all() else None
        self._dearest = np.array([self._most_per_mating(criterion) for criterion in self.criteria])

    def add_criterion(self, criterion: Criterion) -> int:
        """Its index. It has no ceiling."""
        self.criteria.append(criterion)
        self.ceilings = np.append(self.ceilings, math.inf)
        self._dearest = np.append(self._dearest, self._most_per_mating(criterion))
        return len(self.criteria) - 1

    def totals(self, assignment: Ints) -> Floats:
        tallies = column_counts(self.problem, assignment)
        if self.problem.products:
            tallies = np.concatenate([tallies, bull_counts(self.problem, assignment)])
        return np.array([criterion.total(assignment, tallies) for criterion in self.criteria])

    def subproblem(self, goal: Goal, region: Region) -> Subproblem:
        return Subproblem(self.criteria, self._dearest, goal, region)

    def start(self, goal: Goal, known: Iterable[Ints], regions: Iterable[Region] | None = None) -> Incumbent:
        incumbent = Incumbent(self, goal, regions=regions)
        for assignment in known:
            incumbent.offer(assignment)
        incumbent.prove(goal.score(np.zeros(len(self.criteria))))
        return incumbent

    def minimise(
        self, goal: Goal, clock: Clock, known: Iterable[Ints] = (), regions: Iterable[Region] | None = None
    ) -> Incumbent:
        incumbent = self.start(goal, known, regions)
        try:
            with suppress(OutOfTime):
                for turn, _ in enumerate(self.improve(incumbent, clock)):
                    if goal.brief and turn >= BRIEF_TURNS:
                        raise OutOfWork
        except OutOfWork:
            incumbent.cut_short = not incumbent.done
        return incumbent

    @abstractmethod
    def improve(self, incumbent: Incumbent, clock: Clock) -> Steps[None]:
        """Offer plans and prove bounds until the incumbent is done. The first pause follows a good plan."""

    def _most_per_mating(self, criterion: Criterion) -> float:
        if isinstance(criterion, PerMating):
            return criterion.dearest
        if self.whole is None:
            return 0.0
        if isinstance(criterion, Bill):  # A first cow may open a pack, and the list price is the highest.
            order = criterion.order
            units = math.ceil(np.max(order.services)) + order.pack - 1
            return float(max(criterion.prices.max(), criterion.stock_prices.max()) * units)
        ends = np.stack([np.ones_like(self.whole.high), self.whole.high])
        return float((criterion.at(self.whole.tallies, ends) / ends).max())


def _check_discounts(problem: Problem) -> None:
    orders = [problem.budget, *(own.order for own in problem.objectives if isinstance(own, OrderCost))]
    tariffs = {
        repr(
            [
                np.asarray(part).tolist()
                for part in (order.price, order.in_stock, order.services, order.supply)
            ]
            + [order.pack, [(own.columns.tolist(), own.tiers) for own in order.discounts]]
        )
        for order in orders
        if order and order.discounts
    }
    for discounts in (order.discounts for order in orders if order and order.discounts):
        rising = all((np.diff([(0, 0), *own.tiers], axis=0) >= 0).all() for own in discounts)
        if (
            not rising
            or np.bincount(np.concatenate([own.columns for own in discounts]), minlength=1).max() > 1
        ):
            raise ValueError("A discount's tiers must rise, and no column may be in two discounts.")
    if len(tariffs) > 1:
        raise ValueError("A budget and an objective with volume discounts must describe the same order.")
