"""Each farm rule as an object that can check a plan, step aside, and find the nearest value that works."""

from __future__ import annotations

from typing import TYPE_CHECKING

from declared.settings import settings_of
from optimizer.planning.limits.base import Limit, Search
from optimizer.planning.limits.matings import Breeds

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

__all__ = ["Limit", "Search", "limits_in_force"]


def limits_in_force(scenario: Scenario) -> list[Limit]:
    """Those that a farm can least do without come first; a remedy bends the later ones."""
    effects = (setting for setting in settings_of(scenario.rules, scenario.options) if setting.effect)
    limits: list[Limit] = [
        limit for setting in effects for limit in setting.effect.in_force(scenario, setting)
    ]
    # Crossing is a setting of the herd, since it also decides which bulls are offered.
    limits += [Breeds(scenario)] if "breed" in scenario.bars else []
    return sorted(limits, key=lambda limit: limit.rank)
