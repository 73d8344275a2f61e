"""Template filters that write figures the same way on every page."""

from collections.abc import Iterable

from django import template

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
