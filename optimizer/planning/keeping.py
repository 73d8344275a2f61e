"""An earlier plan, whose matings a new one keeps unless a change is worth it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from herds.breeding.data import BreedingData
from optimizer.engine.problem import Ints
from optimizer.planning.labels import named_bulls
from optimizer.planning.scenario import Scenario
from wording import Sentence, Severity

NO_COW_IN_COMMON = Sentence(
    "previous.no_cow_in_common",
    Severity.WARNING,
    "None of the cows of the earlier plan is in this one, so nothing of it could be kept.",
)
BULLS_GONE = Sentence(
    "previous.bulls_gone",
    Severity.WARNING,
    "In the earlier plan, but no longer on offer for the same cows: {bulls}.",
)


def with_previous(scenario: Scenario, data: BreedingData, matings: Mapping[str, str]) -> Scenario:
    """The earlier plan may know an animal by any of its IDs."""
    bulls = {bull: data.find_sire(bull) for bull in set(matings.values())}
    previous = {}
    for cow, bull in matings.items():
        if (her := data.find_cow(cow)) is not None and data.cows[her].id in scenario.cow_index:
            his = bulls[bull]
            previous[scenario.cow_index[data.cows[her].id]] = bull if his is None else data.offered[his].id
    gone = sorted({bull for cow, bull in previous.items() if scenario.product_for(cow, bull) is None})
    notes = [BULLS_GONE(bulls=named_bulls(gone))] if gone else [] if previous else [NO_COW_IN_COMMON()]
    return replace(scenario, previous=previous, warnings=(*scenario.warnings, *notes))


def previous_columns(scenario: Scenario) -> Ints | None:
    """As the engine takes them: -1 for a new cow, and for one whose bull is gone."""
    if not scenario.previous:
        return None
    columns = (scenario.product_for(cow, scenario.previous.get(cow, "")) for cow in range(len(scenario.cows)))
    return np.array([-1 if column is None else column for column in columns])


def cows_changed(scenario: Scenario, assignment: Ints) -> int | None:
    if scenario.previous is None:
        return None
    return sum(scenario.sires[assignment[cow]].id != bull for cow, bull in scenario.previous.items())
