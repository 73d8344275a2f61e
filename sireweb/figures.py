"""Template filters that write figures the same way on every page."""

from django import template

register = template.Library()


@register.filter
def dollars(value: float | None, decimals: int = 0) -> str:
    if value is None:
        return "–"
    amount = round(value, decimals)
    return f"{'−' if amount < 0 else ''}${abs(amount):,.{decimals}f}"


@register.filter
def price(value: float | None) -> str:
    """Dollars, with cents only where there are any."""
    return dollars(value, 2 if value and round(value, 2) % 1 else 0)


@register.filter
def percent(value: float | None, decimals: int = 2) -> str:
    """For a figure that is already in percent."""
    return "–" if value is None else f"{value:.{decimals}f}%"


@register.filter
def share(fraction: float | None, decimals: int = 0) -> str:
    return percent(None if fraction is None else 100 * fraction, decimals)


@register.filter
def objective_value(value: float, key: str) -> str:
    if key == "inbreeding":
        return percent(value)
    if key in ("net_merit", "semen_cost"):
        return dollars(value, 2)
    return f"{value:,.2f}"
