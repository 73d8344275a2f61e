"""Figures and lists as they read in a sentence."""

from collections.abc import Iterable, Mapping
from typing import Any

from herds.files.records import AnimalRecord
from herds.pedigree.wording import counted, listed
from optimizer.planning.report import Report, is_assumed, total_cost

UNITS = {"net_merit": "$", "inbreeding": "%", "semen_cost": "$ per conception"}
PRICE_ADVICE = "Add prices or set a default price"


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


def inbreeding_qualifier(report: Mapping[str, Any]) -> str:
    """The word that tells an estimate or a floor from a recorded figure. A plan's outline will do."""
    if report.get("inbreeding_basis") == "estimated":
        return "estimated"
    return "at least" if report.get("inbreeding_is_floor") else ""


def objective_label(report: Report, key: str) -> str:
    return ", ".join(filter(None, (report["objectives"][key]["label"], qualifier(report, key))))


def qualifier(report: Mapping[str, Any], key: str) -> str:
    """What an objective's figure rests on, where that is not simply the files."""
    if key == "semen_cost":
        orders = report["portfolio"]
        return "not known" if total_cost(orders) is None else "assumed" if is_assumed(orders) else ""
    return inbreeding_qualifier(report) if key == "inbreeding" else ""
