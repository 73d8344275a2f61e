"""A report as stored. One of an earlier format is read as today's, with the same figures."""

import json
import zlib
from collections.abc import Callable
from typing import Any

from herds.breeding.plain import check_version
from herds.breeding.studs import company
from herds.files.records import SireRecord
from herds.pedigree.ids import ParsedIds
from optimizer.planning.labels import restored_label
from optimizer.planning.options import Options
from optimizer.planning.report import Report, total_cost
from wording import restored, stored

REPORT_VERSION = 2
# Format 1 said in these warnings, and nowhere else, that the pedigrees were thin.
_THIN = ("No pedigree was found for any", "The cows' pedigrees are shallow")


def pack_report(report: Report) -> bytes:
    packed = json.dumps(
        {"version": REPORT_VERSION, "report": report | _texts(report, stored)}, separators=(",", ":")
    )
    return zlib.compress(packed.encode(), level=3)


def unpack_report(blob: bytes | memoryview, has_supplied_table: Callable[[], bool]) -> Report:
    document = json.loads(zlib.decompress(blob))
    check_version(document["version"], REPORT_VERSION)
    if document["version"] == 1:
        _upgrade_first(document["report"], has_supplied_table())
    if "bill" not in document["report"]:
        _add_the_order(document["report"])
    document["report"].setdefault("no_waste_proven", document["report"]["status"] == "optimal")
    report: Report = (
        {"optimum": None, "changed": None, "pregnant_cows": None}
        | document["report"]
        | _texts(document["report"], restored)
    )
    for result in report["objectives"].values():
        result["label"] = restored_label(result["label"])
    return report


def _texts(report: Any, convert: Callable[[Any], Any]) -> Any:
    """Only these hold messages, and the matings are too many to look through."""
    return {key: convert(report[key]) for key in ("warnings", "broken_rules")}


def _add_the_order(report: dict[str, Any]) -> None:
    """For a report from before semen had types and orders had terms."""
    # Only an exact payoff table ever gave a plan that was called optimal.
    report.setdefault("ideals_proven", report["status"] != "time_limit")
    report |= {"bill": total_cost(report["portfolio"]), "discounts": [], "team_reliability": None}
    heifers = Options.conventional_heifers * len(report["matings"])
    report |= {"expected_heifers": heifers, "expected_beef_calves": 0, "heifers_needed": None}
    for order in report["portfolio"]:
        bull = SireRecord(id=order["sire"], naab=order["naab"], stud=order["stud"])
        order |= {"company": company(bull, ParsedIds()), "semen": "conventional", "reliability": None}
        order |= {"spare": 0, "discount": 0.0}
    for mating in report["matings"]:
        mating["semen"] = "conventional"


def _upgrade_first(report: dict[str, Any], is_supplied: bool) -> None:
    report["inbreeding_basis"] = "supplied" if is_supplied else "pedigree"
    report["inbreeding_is_floor"] = not is_supplied and any(
        text.startswith(_THIN) for text in report["warnings"]
    )
    for order in report["portfolio"]:
        order["price_assumed"] = False
    for mating in report["matings"]:
        mating["known_inbreeding"] = mating["inbreeding"]
