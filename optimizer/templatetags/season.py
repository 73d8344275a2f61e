"""What other pages show of the season."""

from collections.abc import Mapping
from typing import Any

from django import template

from optimizer.models import Plan
from optimizer.planning.short_names import short_names
from optimizer.season.needs import running_out
from optimizer.season.tank import still_to_buy

register = template.Library()
register.filter(running_out)


@register.filter
def straws_to_buy(plan: Plan) -> int:
    return sum(still_to_buy(plan).values())


@register.filter
def short_name(product: Mapping[str, Any]) -> str:
    """For a line that has no room for a registered name."""
    return next(iter(short_names([product]).values()), "") if product["sire"] else "–"
