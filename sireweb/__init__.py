"""Mating plans, survey weights and inbreeding, from files or DataFrames. docs/python.md is the manual."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sireweb.version import __version__ as __version__

if TYPE_CHECKING:
    from herds.files import InputError
    from optimizer.planning import ImpossiblePlan
    from sireweb.api.own_inbreeding import inbreeding
    from sireweb.api.planning import MatingPlan, plan
    from sireweb.api.replacements import heifers_needed
    from sireweb.api.weighing import SurveyWeights, weights

__all__ = [
    "ImpossiblePlan",
    "InputError",
    "MatingPlan",
    "SurveyWeights",
    "heifers_needed",
    "inbreeding",
    "plan",
    "weights",
]

# Imported when first used, so that a command loads only what it needs.
_HOMES = {
    "InputError": "herds.files",
    "ImpossiblePlan": "optimizer.planning",
    "heifers_needed": "sireweb.api.replacements",
    "inbreeding": "sireweb.api.own_inbreeding",
    "MatingPlan": "sireweb.api.planning",
    "plan": "sireweb.api.planning",
    "SurveyWeights": "sireweb.api.weighing",
    "weights": "sireweb.api.weighing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
