"""`sireweb.heifers_needed`: the calculator behind a plan's keyword of that name."""

from typing import Any

from optimizer.planning.replacements import Replacements
from sireweb.api.keywords import Keywords, takes
from sireweb.api.languages import Language, speaks


@takes(Replacements, Language)
@speaks
def heifers_needed(**settings: Any) -> int:
    """The heifer calves a year that keep a herd at its size. Rates are shares, such as 0.35."""
    return Keywords(settings, Replacements, Language).of(Replacements).heifers_needed
