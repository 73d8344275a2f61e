"""What is worth knowing about the matings that were chosen."""

from collections.abc import Iterator, Mapping

import numpy as np

from optimizer.engine.problem import Ints
from optimizer.planning.report import HIGH_INBREEDING, ObjectiveResult
from optimizer.planning.scenario import Scenario
from wording import Listing, Sentence, Severity

NO_BILL = Sentence(
    "plan.no_bill",
    Severity.NOTE,
    "No bull has a price, so the plan has no bill. Add prices or set a default price.",
)
IDLE_WEIGHT = Sentence(
    "plan.idle_weight",
    Severity.WARNING,
    "The weight on inbreeding has no effect here, because the files show too little kinship to set any "
    "other goal against it.",
)
COW = Sentence("plan.cow", Severity.PHRASE, "cow {cow}")
CLOSE = Sentence(
    "plan.close",
    Severity.SERIOUS,
    "Inbreeding is {percent}% or more in {count:,} mating: {cows}.",
    "Inbreeding is {percent}% or more in {count:,} matings: {cows}.",
)
KNOWN_CLOSE = Sentence(
    "plan.known_close",
    Severity.SERIOUS,
    "Known inbreeding is {percent}% or more in {count:,} mating: {cows}.",
    "Known inbreeding is {percent}% or more in {count:,} matings: {cows}.",
)
ODD_STRAWS = Sentence(
    "tank.odd_straws",
    Severity.NOTE,
    "Odd straws of {bulls} stay in the tank: too few for a cow, and no more can be bought.",
)


def plan_notes(
    scenario: Scenario,
    assignment: Ints,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
) -> Iterator[str]:
    if not scenario.is_priced:
        yield NO_BILL()
    ends = objectives["inbreeding"]
    if (
        weights["inbreeding"]
        and scenario.inbreeding_is_floor
        and abs(ends["anti_ideal"] - ends["ideal"]) < 1e-9
    ):
        yield IDLE_WEIGHT()
    known = scenario.known_inbreeding((np.arange(len(assignment)), assignment))
    if close := [COW(cow=scenario.cows[cow].id) for cow in np.flatnonzero(known >= HIGH_INBREEDING)]:
        sentence = CLOSE if scenario.before_estimate is None else KNOWN_CLOSE
        yield sentence(len(close), percent=HIGH_INBREEDING, cows=Listing(close))
    if scenario.rules.use_tank:
        counts = scenario.cows_per_sire(assignment)
        left = scenario.in_tank > scenario.ordering.straws(counts)
        if odd := [scenario.sires[sire].id for sire in np.flatnonzero(left & (counts >= scenario.tank_cows))]:
            yield ODD_STRAWS(bulls=Listing(odd))
