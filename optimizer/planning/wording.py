"""Figures and lists as they read in a sentence."""

from collections.abc import Iterable, Mapping
from typing import Any

from herds.files.records import AnimalRecord
from herds.pedigree.wording import counted, listed
from optimizer.planning.report import Report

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


def inbreeding_qualifier(report: Mapping[str, Any]) -> str:
    """The word that tells an estimate or a floor from a recorded figure. A plan's outline will do."""
    if report.get("inbreeding_basis") == "estimated":
        return "estimated"
    return "at least" if report.get("inbreeding_is_floor") else ""


def objective_label(report: Report, key: str) -> str:
    qualifier = inbreeding_qualifier(report) if key == "inbreeding" else ""
    return ", ".join(filter(None, (report["objectives"][key]["label"], qualifier)))
