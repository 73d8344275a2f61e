"""Each objective as values for the engine, whose means over all matings are the figures of a plan."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from optimizer import engine
from optimizer.engine.problem import Floats, Objective
from optimizer.planning.labels import DISTANCE
from optimizer.planning.scenario import Scenario
from surveys.ahp.objectives import INBREEDING, NET_MERIT, SEMEN_COST, TEAM_RISK, ObjectiveSpec

RELIABILITY = "reliability of net merit"  # its key among a scenario's columns


def objectives_of(
    scenario: Scenario, further: Sequence[ObjectiveSpec], cow_values: Mapping[str, Floats]
) -> Iterator[Objective]:
    """The standard three always lead, since ties are broken in their order."""
    merit, inbreeding = scenario.columns["net_merit"] / 2, scenario.inbreeding
    cow_merit = float(scenario.cow_net_merit.mean()) / 2
    if scenario.semen:  # a mating counts by its chance of a heifer
        of_cows, of_columns = heifer_weights(scenario)
        merit, inbreeding = merit * of_columns, inbreeding * of_cows[:, None]
        cow_merit = float((scenario.cow_net_merit * of_cows).mean()) / 2
    yield _objective(NET_MERIT, merit, cow_merit)
    yield _objective(INBREEDING, inbreeding)
    yield _cost(scenario)
    for spec in further:
        if spec.key == TEAM_RISK.key:
            risk = scenario.over_dairy(scenario.over_dairy(100 - scenario.columns[RELIABILITY]))
            yield engine.SquaredShares(spec.key, spec.label, spec.direction, risk[scenario.first_products])
        elif spec.target is None:
            yield _objective(spec, scenario.over_dairy(scenario.columns[spec.key]))
        else:
            calves = (cow_values[spec.key][:, None] + scenario.columns[spec.key]) / 2
            # Rounded as kinship is, so that ties are exact.
            distances = scenario.over_dairy(np.abs(calves - spec.target).round(6))
            yield Objective(spec.key, DISTANCE(trait=spec.label, target=f"{spec.target:g}"), "min", distances)


def heifer_weights(scenario: Scenario) -> tuple[Floats, Floats]:
    """For each cow and each product, the chance of a heifer over the herd's mean chance."""
    chances = scenario.options.heifer_chances
    of_cows, of_columns = (
        np.array([chances[semen] for semen in types.tolist()])
        for types in (scenario.cow_semen, scenario.column_semen)
    )
    return of_cows / of_cows.mean(), of_columns / of_cows.mean()


def _cost(scenario: Scenario) -> Objective:
    ordering = scenario.ordering
    if ordering.is_plain or not scenario.is_priced:
        return _objective(SEMEN_COST, scenario.over_dairy(ordering.price * ordering.services))
    return engine.OrderCost(SEMEN_COST.key, SEMEN_COST.label, "min", ordering.price, order=ordering.terms)


def _objective(spec: ObjectiveSpec, values: Floats, offset: float = 0.0) -> Objective:
    return Objective(spec.key, spec.label, spec.direction, values, offset)
