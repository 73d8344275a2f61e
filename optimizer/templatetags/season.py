"""What other pages show of the season."""

from django import template

from optimizer.models import Plan
from optimizer.season.needs import running_out
from optimizer.season.tank import still_to_buy

register = template.Library()
register.filter(running_out)


@register.filter
def straws_to_buy(plan: Plan) -> int:
    return sum(still_to_buy(plan).values())
