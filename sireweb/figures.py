"""Template filters that write figures the same way on every page."""

from collections.abc import Iterable

from django import template
from django.utils.translation import gettext

import wording
from wording.figures import whole_percents

register = template.Library()


@register.filter(name="dollars")
def amount(value: float | None, decimals: int | None = 0) -> str:
    return "–" if value is None else wording.dollars(value, decimals, minus="−")


@register.filter
def price(value: float | None) -> str:
    """Dollars, with cents only where there are any."""
    return amount(value, None)


@register.filter
def percent(value: float | None, decimals: int = 2) -> str:
    """For a figure that is already in percent."""
    return "–" if value is None else f"{value:.{decimals}f}%"


@register.filter
def share(fraction: float | None, decimals: int = 0) -> str:
    return percent(None if fraction is None else 100 * fraction, decimals)


@register.filter
def to_100(weights: Iterable[tuple[str, float]]) -> list[tuple[str, float]]:
    """Labelled weights, rounded so that their whole percentages add up to 100."""
    rows = list(weights)
    percents = whole_percents(weight for _, weight in rows)
    return [(label, whole / 100) for (label, _), whole in zip(rows, percents, strict=True)]


@register.filter
def change(value: float, key: str) -> str:
    """Of inbreeding in points, and of anything else in dollars."""
    if abs(value) < 0.005:
        return gettext("The same")
    size = (
        gettext("%(size).2f points") % {"size": abs(value)}
        if key == "inbreeding"
        else price(round(abs(value), 2))
    )
    return (gettext("%(size)s more") if value > 0 else gettext("%(size)s less")) % {"size": size}


@register.filter
def objective_value(value: float, key: str) -> str:
    if key in ("inbreeding", "team_risk"):
        return percent(value)
    if key in ("net_merit", "semen_cost"):
        return amount(value, 2)
    return f"{value:,.2f}"
