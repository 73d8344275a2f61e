"""Numbers as they read in a sentence or a table."""

from collections.abc import Iterable


def figure(value: float, decimals: int = 6) -> str:
    """With no trailing zeros."""
    text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return text.rstrip("0").removesuffix(".") if decimals else text


def dollars(amount: float, decimals: int | None = None, *, minus: str = "-") -> str:
    """Without `decimals`, cents show only where there are any."""
    if decimals is None:
        decimals = 2 if round(amount, 2) % 1 else 0
    rounded = round(amount, decimals)
    return f"{minus if rounded < 0 else ''}${abs(rounded):,.{decimals}f}"


def whole_percents(shares: Iterable[float]) -> list[int]:
    """Each one's part of their sum, rounded by largest remainder so that the parts add up to 100.

    >>> whole_percents([1, 1, 1]), whole_percents([0.605, 0.305, 0.09]), whole_percents([0, 0])
    ([34, 33, 33], [61, 30, 9], [0, 0])
    """
    shares = list(shares)
    if not (total := sum(shares)):
        return [0] * len(shares)
    exact = [round(100 * share / total, 9) for share in shares]
    whole = [int(percent) for percent in exact]
    by_remainder = sorted(range(len(whole)), key=lambda at: round(whole[at] - exact[at], 9))
    for at in by_remainder[: 100 - sum(whole)]:
        whole[at] += 1
    return whole
