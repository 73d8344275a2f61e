"""Figures and lists as they read in a sentence."""

from collections.abc import Iterable

from herds.files.records import AnimalRecord
from herds.pedigree.wording import counted, listed

UNITS = {"net_merit": "$", "inbreeding": "%", "semen_cost": "$ per conception"}


def named(noun: str, names: Iterable[str]) -> str:
    """As in "2 cows (17 and 21)"."""
    items = list(names)
    return f"{counted(len(items), noun)} ({listed(items)})"


def called(animal: AnimalRecord) -> str:
    return f"{animal.id} ({animal.name})" if animal.name else animal.id


def figure(value: float, decimals: int = 6) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".rstrip("0").removesuffix(".")


def dollars(amount: float) -> str:
    cents = round(amount, 2)
    return f"{'-' if cents < 0 else ''}${abs(cents):,.2f}".removesuffix(".00")
