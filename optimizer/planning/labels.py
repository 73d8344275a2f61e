"""What animals and figures are called, wherever a plan is shown."""

from collections.abc import Iterable, Mapping
from typing import Any

from herds.files.records import SEXED_SUFFIX, AnimalRecord
from optimizer.planning.report import Report, SireOrder, is_assumed, total_cost
from wording import Listing, Message, Sentence, Severity, joined, phrase

OBJECTIVE_UNITS = {
    "net_merit": "$",
    "inbreeding": "%",
    "semen_cost": phrase("$ per conception"),
    "team_risk": "%",
}

SEMEN_NAMES = {
    name: Sentence(f"semen.{name}", Severity.PHRASE, name) for name in ("conventional", "sexed", "beef")
}
NAMED_COWS = Sentence("label.cows", Severity.PHRASE, "{count:,} cow ({cows})", "{count:,} cows ({cows})")
NAMED_BULLS = Sentence(
    "label.bulls", Severity.PHRASE, "{count:,} bull ({bulls})", "{count:,} bulls ({bulls})"
)
ESTIMATED = Sentence("label.estimated", Severity.PHRASE, "estimated")
AT_LEAST = Sentence("label.at_least", Severity.PHRASE, "at least")
NOT_KNOWN = Sentence("label.not_known", Severity.PHRASE, "not known")
ASSUMED = Sentence("label.assumed", Severity.PHRASE, "assumed")
STUD = Sentence("order.stud", Severity.PHRASE, "Stud {code}")
DISTANCE = Sentence("label.distance", Severity.PHRASE, "{trait}, distance from {target}")


def restored_label(english: str) -> str:
    """An objective's label as a report stores it."""
    trait, is_distance, target = english.rpartition(", distance from ")
    return DISTANCE(trait=phrase(trait), target=target) if is_distance else phrase(english)


def stud_title(company: str) -> str:
    """A company whose name is not known has only its NAAB code."""
    return STUD(code=company) if company.isdigit() else company


def named_cows(ids: Iterable[str]) -> Message:
    return NAMED_COWS(len(cows := Listing(ids)), cows=cows)


def named_bulls(ids: Iterable[str]) -> Message:
    return NAMED_BULLS(len(bulls := Listing(ids)), bulls=bulls)


def called(animal: AnimalRecord) -> str:
    return f"{animal.id} ({animal.name})" if animal.name else animal.id


def semen_name(semen: str) -> str:
    return SEMEN_NAMES[semen]()


def with_type(bull: str, semen: str) -> str:
    """Conventional semen goes without saying."""
    return bull if semen == "conventional" else joined([bull, semen_name(semen)], ", ")


def product_key(order: Mapping[str, Any]) -> str:
    """Tells a bull's two rows in a portfolio apart. A first-format outline has no types."""
    return str(order["sire"] + SEXED_SUFFIX * (order.get("semen") == "sexed"))


def product_name(order: Mapping[str, Any]) -> str:
    return with_type(order["name"] or order["naab"] or order["sire"], order.get("semen", "conventional"))


def inbreeding_qualifier(report: Mapping[str, Any]) -> str:
    """The word that tells an estimate or a floor from a recorded figure. A plan's outline will do."""
    if report.get("inbreeding_basis") == "estimated":
        return ESTIMATED()
    return AT_LEAST() if report.get("inbreeding_is_floor") else ""


def qualifier(report: Mapping[str, Any], key: str) -> str:
    """What an objective's figure rests on, where that is not simply the files."""
    if key == "semen_cost":
        orders = report["portfolio"]
        return NOT_KNOWN() if total_cost(orders) is None else ASSUMED() if is_assumed(orders) else ""
    return inbreeding_qualifier(report) if key == "inbreeding" else ""


def objective_label(report: Report, key: str) -> str:
    return joined([report["objectives"][key]["label"], qualifier(report, key)], ", ")


def products_by_type(report: Report) -> dict[tuple[str, str], SireOrder]:
    """By bull and type of semen, as a mating names them."""
    return {(order["sire"], order["semen"]): order for order in report["portfolio"]}


def count_bulls(orders: Iterable[Mapping[str, Any]]) -> int:
    return len({order["sire"] for order in orders})
