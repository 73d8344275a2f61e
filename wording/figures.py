"""Numbers as they read in a sentence or a table."""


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
