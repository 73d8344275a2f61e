"""Each farm rule as an object that can check a plan, step aside, and find the nearest value that works."""

from optimizer.planning.limits.base import Limit, Search
from optimizer.planning.limits.matings import Breeds, CalvingEase, Inbreeding, Locks, Recessives
from optimizer.planning.limits.order import Budget, MaxSires, MinCows, TraitAverage
from optimizer.planning.limits.usage import Share, Supply, Tank
from optimizer.planning.scenario import NO_LIMIT, Scenario

__all__ = ["Limit", "Search", "limits_in_force"]


def limits_in_force(scenario: Scenario) -> list[Limit]:
    """Those that a farm can least do without come first; a remedy bends the later ones."""
    rules = scenario.rules
    kinds: list[tuple[type[Limit], object]] = [
        (Recessives, "recessive" in scenario.bars),
        (CalvingEase, "calving_ease" in scenario.bars),
        (Breeds, "breed" in scenario.bars),
        (Supply, (scenario.max_units < NO_LIMIT).any()),
        (Inbreeding, "inbreeding" in scenario.bars),
        (Share, scenario.share_cap < len(scenario.cows)),
        (Locks, scenario.locks),
        (Tank, rules.use_tank and scenario.in_tank.any()),
        (MaxSires, rules.max_sires is not None),
        (MinCows, (rules.min_cows or 1) > 1),
    ]
    limits = [kind(scenario) for kind, in_force in kinds if in_force]
    limits += [TraitAverage(scenario, column, floor=True) for column in sorted(rules.min_average)]
    limits += [TraitAverage(scenario, column, floor=False) for column in sorted(rules.max_average)]
    return limits if rules.budget is None else [*limits, Budget(scenario)]
