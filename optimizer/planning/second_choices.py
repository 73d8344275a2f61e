"""Ranking the bulls for one cow, when the rest of the plan stays as it is."""

from collections.abc import Mapping

import numpy as np

from optimizer import engine
from optimizer.engine.problem import Floats, Ints
from optimizer.planning.report import HIGH_INBREEDING, ObjectiveResult
from optimizer.planning.scenario import Scenario

BACKUPS = 2
TIE_WEIGHT = 1e-6  # lets an objective with no weight settle a tie


def mating_penalties(
    scenario: Scenario,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
    cows: Ints,
    sires: Ints,
) -> Floats:
    """(cows, sires): what each mating adds to the weighted distances from the ideals. Less is better."""
    penalties = np.zeros((len(cows), len(sires)))
    for objective in scenario.objectives:
        if isinstance(objective, engine.SquaredShares):
            continue  # it is about the team, and no one mating
        values = (
            objective.values[np.ix_(cows, sires)] if objective.values.ndim == 2 else objective.values[sires]
        )
        if isinstance(objective, engine.OrderCost):
            values = values * scenario.ordering.services[sires]
        ends = objectives[objective.key]
        span = abs(ends["anti_ideal"] - ends["ideal"])
        if span < 1e-9:
            span = float(np.ptp(objective.values)) or 1.0
        sign = -1 if objective.direction == "max" else 1
        penalties += values * (sign * (weights[objective.key] + TIE_WEIGHT) / span)
    return penalties


def choose_backups(
    scenario: Scenario,
    assignment: Ints,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
) -> list[list[str]]:
    cows, sires = np.arange(len(assignment)), np.unique(assignment)
    penalties = mating_penalties(scenario, weights, objectives, cows, sires)
    # Whatever the weights, a close relative comes last.
    penalties[scenario.known_inbreeding(np.s_[:, sires]) >= HIGH_INBREEDING] += np.ptp(penalties) + 1
    penalties[~scenario.permitted[:, sires]] = np.inf
    penalties[cows, np.searchsorted(sires, assignment)] = np.inf
    choices = []
    for _ in range(BACKUPS):
        best = penalties.argmin(axis=1)
        choices.append(np.where(np.isfinite(penalties[cows, best]), sires[best], -1).tolist())
        penalties[cows, best] = np.inf
    return [[scenario.sires[sire].id for sire in hers if sire >= 0] for hers in zip(*choices, strict=True)]
