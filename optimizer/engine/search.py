"""What every way of solving shares: the criteria, the check of each plan, and the form of an answer."""

import math
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock, OutOfTime
from optimizer.engine.criteria import Goal, criteria_of
from optimizer.engine.measures import broken_limits, check_size
from optimizer.engine.problem import Floats, Ints, Problem
from optimizer.engine.region import Region
from optimizer.engine.results import Infeasible, NoPlanInTime

EXACT = 1e-9  # what a gap of 0 allows for floating point


@dataclass(eq=False)
class Attempt:
    """The best checked plan for one goal so far, and the best proven bound on its score."""

    search: "Search"
    goal: Goal
    assignment: Ints | None = None
    score: float = math.inf
    bound: float = -math.inf
    regions: list[Region] | None = None  # between them they hold every plan as good as this one

    def offer(self, assignment: Ints) -> None:
        """Keep the plan if it is within every limit and better than the one in hand."""
        assignment = self.search.completed(assignment)
        if broken_limits(self.search.problem, assignment):
            return
        totals = self.search.totals(assignment)
        if (totals <= self.goal.ceilings).all() and (score := self.goal.score(totals)) < self.score:
            self.assignment, self.score = assignment, score

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.score))

    @property
    def cutoff(self) -> float:
        """Only a plan that scores below this is still worth finding."""
        return self.score - self.goal.gap - EXACT / 2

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


class Search(ABC):
    def __init__(self, problem: Problem) -> None:
        check_size(len(problem.cows), len(problem.sires))
        if not problem.cows or not problem.sires:
            raise Infeasible("A plan needs at least one cow and one sire.")
        self.problem = problem
        self.criteria, self.ceilings = criteria_of(problem)

    def totals(self, assignment: Ints) -> Floats:
        return np.array([criterion.total(assignment) for criterion in self.criteria])

    def completed(self, assignment: Ints) -> Ints:
        """The plan that an assignment of this search stands for."""
        return assignment

    def minimise(
        self, goal: Goal, clock: Clock, known: list[Ints], regions: list[Region] | None = None
    ) -> Attempt:
        attempt = Attempt(self, goal, regions=regions)
        for assignment in known:
            attempt.offer(assignment)
        attempt.prove(goal.score(np.zeros(len(self.criteria))))
        with suppress(OutOfTime):
            if attempt.assignment is not None:  # Without a plan, even a moment's search is worth having.
                clock.tick()
            self.improve(attempt, clock)
        return attempt

    @abstractmethod
    def improve(self, attempt: Attempt, clock: Clock) -> None:
        """Offer plans and prove bounds until the attempt is done."""
