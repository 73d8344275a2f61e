"""MINIMAX or MINISUM over the distances from the ideals (Tozer and Stokes 2002), then the no-waste step.

    d_k = (T_k - ideal_k) / (anti_k - ideal_k)

MINIMAX minimises max_k w_k d_k, and MINISUM sum_k w_k d_k. The no-waste step then minimises sum_k d_k among
the plans that are no worse on any objective. To keep an earlier plan, two steps come between: the fewest
changed cows among plans that score within a tolerance of the optimum, and the best score with that few.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.criteria import PerMating
from optimizer.engine.goal import Goal
from optimizer.engine.measures import column_counts, evaluate
from optimizer.engine.payoff import table_of_best
from optimizer.engine.problem import Floats, Ints, Method, Problem
from optimizer.engine.results import PayoffTable, Plan
from optimizer.engine.solver import Incumbent, Solver


@dataclass(frozen=True, eq=False)
class Preferences:
    weights: dict[str, float]
    method: Method
    gap: float
    previous: Ints | None
    keep_within: float
    may_cut_short: bool  # the no-waste step


def default_gap(cows: int) -> float:
    """In a herd of a few cows anyone can see the best plan, and finding it costs little."""
    return min(max(1e-4, 0.05 / cows), 0.002)


def scaled_weights(problem: Problem, weights: Mapping[str, float]) -> dict[str, float]:
    """A weight for every objective, summing to 1; one that is not named gets 0."""
    keys = [objective.key for objective in problem.objectives]
    if unknown := sorted(set(weights) - set(keys)):
        raise ValueError(f"There is no objective named {', '.join(unknown)}.")
    total = math.fsum(weights.values())
    if not 0 < total < math.inf or min(weights.values()) < 0:
        raise ValueError("Weights must be 0 or more, and at least one must be above 0.")
    return {key: weights.get(key, 0.0) / total for key in keys}


def balance(solver: Solver, payoff: PayoffTable, wanted: Preferences, clock: Clock) -> Plan:
    keeping = wanted.previous is not None
    if wanted.previous is not None:
        changes = (wanted.previous[:, None] != np.arange(len(solver.problem.sires))).astype(np.float32)
        solver.add_criterion(PerMating(changes, 1.0))
    goal, waste = _goals(solver, payoff, wanted)
    known = [row.assignment for row in payoff.rows.values()]
    steps = [solver.minimise(goal, clock.share(0.5 if keeping else 0.9), known)]
    if wanted.previous is not None:
        steps += _keep(solver, steps[0], wanted.previous, wanted.keep_within, clock)
    last, ceilings = steps[-1], steps[-1].goal.ceilings.copy()
    ceilings[: len(known)] = solver.totals(last.plan)[: len(known)]
    waste = replace(waste, ceilings=ceilings, last=True, brief=wanted.may_cut_short)
    steps.append(solver.minimise(waste, clock, [last.plan], last.regions))
    plan, best = steps[-1].plan, steps[0].plan
    if steps[-1].cut_short:
        plan = _with_same_counts(solver, steps[-1], clock)
    if payoff.status != "optimal":
        better = table_of_best(solver, [*known, plan, best])
        if better.ideal != payoff.ideal:
            payoff, goal = better, _goals(solver, better, wanted)[0]
    score = goal.score(solver.totals(plan))
    proven = payoff.status == "optimal" and all(step.done or step.cut_short for step in steps)
    return Plan(
        status="optimal" if proven else "time_limit",
        assignment=plan,
        values=evaluate(solver.problem, plan),
        weights=wanted.weights,
        score=score,
        bound=min(score, max(0.0, steps[0].bound)) if payoff.status == "optimal" else 0.0,
        payoff=payoff,
        no_waste_proven=proven and steps[-1].done,
        optimum=min(score, goal.score(solver.totals(best))) if keeping else None,
    )


def _with_same_counts(solver: Solver, found: Incumbent, clock: Clock) -> Ints:
    """The least waste that the same straws allow."""
    region = solver.whole and solver.whole.listing(
        column_counts(solver.problem, found.plan)[None, solver.whole.columns]
    )
    return solver.minimise(found.goal, clock, [found.plan], [region] if region else []).plan


def _goals(solver: Solver, payoff: PayoffTable, wanted: Preferences) -> tuple[Goal, Goal]:
    """The method's goal, and the no-waste sum."""
    count = len(wanted.weights)
    table = np.array([solver.totals(row.assignment) for row in payoff.rows.values()])
    ideal, span = table.min(axis=0), np.ptp(table, axis=0)[:count]
    ceilings = solver.ceilings.copy()
    ceilings[:count] = np.where(span > 0, math.inf, ideal[:count])
    distances = np.eye(count, len(ideal)) * np.divide(1, span, out=np.zeros(count), where=span > 0)[:, None]

    def goal_of(terms: Floats) -> Goal:
        return Goal(terms, -terms @ ideal, ceilings, wanted.gap)

    terms = distances * np.array(list(wanted.weights.values()))[:, None]
    if wanted.method == "minisum":
        terms = terms.sum(axis=0, keepdims=True)
    terms = terms[terms.any(axis=1)] if terms.any() else terms[:1]
    return goal_of(terms), goal_of(distances.sum(axis=0, keepdims=True))


def _keep(solver: Solver, best: Incumbent, previous: Ints, within: float, clock: Clock) -> list[Incumbent]:
    goal, changed = best.goal, len(solver.criteria) - 1
    unchanged = np.where(previous < 0, best.plan, previous)
    fewest = Goal.lowest(changed, goal.ceilings)
    for term, room in zip(goal.terms, best.score + within - goal.constants, strict=True):
        if np.count_nonzero(term) > 1:
            fewest = replace(fewest, capped_sum=(term / term.max(), room / term.max() + 1e-5))
        elif term.any():
            fewest.ceilings[term.argmax()] = math.floor(room / term.max() + 1e-5)
    kept = solver.minimise(fewest, clock.share(0.7), [unchanged, best.plan])
    ceilings = fewest.ceilings.copy()
    ceilings[changed] = kept.score
    return [
        kept,
        solver.minimise(replace(goal, ceilings=ceilings), clock.share(0.8), [kept.plan], kept.regions),
    ]
