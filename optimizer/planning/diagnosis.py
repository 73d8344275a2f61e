"""Why no plan exists, and the least change that gives one."""

from collections.abc import Iterable, Iterator
from functools import reduce

import numpy as np

from optimizer.engine.results import NoPlanInTime
from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.labels import named_cows
from optimizer.planning.limits import Limit, Search, limits_in_force
from optimizer.planning.limits.base import Tick
from optimizer.planning.scenario import Scenario
from wording import Listing, Sentence, Severity, joined

ANY_ONE = Sentence("diagnosis.any_one", Severity.NOTE, "Any one of these changes gives a plan:")
ALL_TOGETHER = Sentence(
    "diagnosis.all_together", Severity.NOTE, "No single change is enough. These together give a plan:"
)
NOT_ALL = Sentence("diagnosis.not_all", Severity.ERROR, "No plan meets all of: {rules}.")
OUT_OF_TIME = Sentence(
    "diagnosis.out_of_time",
    Severity.NOTE,
    "Time ran out in the search for values that work. Loosen a rule or add bulls.",
)
NO_BULL_FOR = Sentence(
    "diagnosis.no_bull", Severity.ERROR, "Between them, the rules leave no bull for {cows}."
)
CLASH = Sentence(
    "diagnosis.clash", Severity.ERROR, "No plan meets {rules}.", "No plan meets {rules} together."
)


def diagnose(scenario: Scenario, on_tick: Tick | None) -> ImpossiblePlan:
    """For a scenario that is proven to have no plan."""
    limits = limits_in_force(scenario)
    lines = [cause for limit in limits for cause in limit.causes()] or _stranded_cows(scenario)
    search = Search(scenario.options.time_limit, on_tick)
    try:
        enough_alone = [limit for limit in limits if search.works(limit.lift(scenario))]
        if not lines:
            lines.append(_conflict(scenario, limits, search))
        if enough_alone:
            advice = [limit.nearest(limit.lift(scenario), search).advice for limit in reversed(enough_alone)]
            heading = ANY_ONE()
        else:
            advice = list(_joint_advice(scenario, limits, search))
            heading = ALL_TOGETHER()
    except NoPlanInTime:
        lines = lines or [NOT_ALL(rules=Listing(limit.name for limit in limits))]
        lines.append(OUT_OF_TIME())
    else:
        lines += advice if len(advice) == 1 else [heading, *(joined(["-", line]) for line in advice)]
    return ImpossiblePlan(*lines)


def _lifted(scenario: Scenario, limits: Iterable[Limit]) -> Scenario:
    return reduce(lambda loosened, limit: limit.lift(loosened), limits, scenario)


def _stranded_cows(scenario: Scenario) -> list[str]:
    cows = np.flatnonzero(~scenario.permitted.any(axis=1))
    if not len(cows):
        return []
    return [NO_BULL_FOR(cows=named_cows(scenario.cows[cow].id for cow in cows))]


def _conflict(scenario: Scenario, limits: list[Limit], search: Search) -> str:
    """Names limits that clash, none of which is a bystander."""
    needed = []
    for limit in limits:
        without = limit.lift(scenario)
        if search.works(without):
            needed.append(limit.name)
        else:
            scenario = without
    return CLASH(len(needed), rules=Listing(needed))


def _joint_advice(scenario: Scenario, limits: list[Limit], search: Search) -> Iterator[str]:
    """Keeps each limit that fits beside those before it, then brings the rest as close as they come."""
    bent: list[Limit] = []
    for position, limit in enumerate(limits):
        if not search.works(_lifted(scenario, [*bent, *limits[position + 1 :]])):
            bent.append(limit)
    scenario = _lifted(scenario, bent)
    for limit in bent:
        remedy = limit.nearest(scenario, search)
        scenario = remedy.scenario
        yield remedy.advice
