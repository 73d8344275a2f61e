"""A report as the files that a barn, a semen dealer and herd software take."""

import codecs
from dataclasses import dataclass
from typing import Any

from herds.files.writing import Cell, DollarEstimate, Estimate, Sheet, write_csv, write_xlsx
from herds.pedigree.ids import natural_key
from optimizer.planning.labels import (
    OBJECTIVE_UNITS,
    objective_label,
    products_by_type,
    semen_name,
    stud_title,
)
from optimizer.planning.order_text import discount_line, order_lines
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import (
    DiscountResult,
    Mating,
    Report,
    SireOrder,
    has_terms,
    has_types,
    is_assumed,
    is_close,
    total_cost,
)
from optimizer.planning.second_choices import BACKUPS
from wording import Sentence, Severity, dollars, joined, phrase

NO_STUD = Sentence("order.no_stud", Severity.PHRASE, "Stud not on file")
PRICE_ASSUMED = Sentence("order.price_assumed", Severity.PHRASE, "price assumed")
SAVED = Sentence("order.saved", Severity.NOTE, "The discount takes {amount} off.")
HIGH = Sentence("mating.high", Severity.PHRASE, "high inbreeding")
LOCKED = Sentence("mating.locked", Severity.PHRASE, "locked")
MERIT_ESTIMATED = Sentence("mating.merit_estimated", Severity.PHRASE, "merit estimated")
INBREEDING_ESTIMATED = Sentence(
    "mating.inbreeding_estimated", Severity.PHRASE, "inbreeding estimated ({known:.2f}% known)"
)
# A workbook's headings are translated, and a CSV file's are not.
HEADINGS = {
    name: Sentence(f"heading.{name}", Severity.PHRASE, name, context="heading")()
    for name in (
        *(
            "cow",
            "sire",
            "net_merit",
            "inbreeding",
            "cow_name",
            "sire_name",
            "naab",
            "second_choice",
            "semen",
        ),
        *("third_choice", "note", "stud", "name", "cows", "from_tank", "units", "price", "cost", "company"),
        *("discount", "spare", "objective", "unit", "weight", "value", "ideal", "anti_ideal"),
    )
}


@dataclass(frozen=True)
class StudOrder:
    stud: str
    bulls: list[SireOrder]
    discounts: list[DiscountResult]  # a company may have tiers under several of its codes

    @property
    def title(self) -> str:
        return stud_title(self.stud) or NO_STUD()

    @property
    def units(self) -> int:
        return sum(bull["units"] for bull in self.bulls)

    @property
    def cost(self) -> float | None:
        return total_cost(self.bulls)

    @property
    def saved(self) -> float:
        """By the discount, on the list price of these units."""
        return sum(bull["units"] * (bull["price"] or 0) - (bull["cost"] or 0) for bull in self.bulls)

    @property
    def terms(self) -> str:
        saved = (
            SAVED(amount=dollars(self.saved, 0 if is_assumed(self.bulls) else None))
            if self.saved >= 0.005
            else ""
        )
        return joined([*map(discount_line, self.discounts), saved]) if self.discounts else ""


def order_by_stud(report: Report) -> list[StudOrder]:
    studs: dict[str, StudOrder] = {}
    for bull in report["portfolio"]:
        name = bull["company"]
        discounts = [own for own in report["discounts"] if own["stud"].casefold() == name.casefold()]
        studs.setdefault(name.casefold(), StudOrder(name, [], discounts)).bulls.append(bull)
    return sorted(studs.values(), key=lambda order: (not order.stud, natural_key(order.stud)))


def mating_note(mating: Mating, *, with_known: bool = False) -> str:
    notes = (
        (HIGH, is_close(mating)),
        (LOCKED, mating["locked"]),
        (MERIT_ESTIMATED, mating["estimated"]),
        (INBREEDING_ESTIMATED, with_known and mating["semen"] != "beef"),
    )
    return ", ".join(str(note(known=mating["known_inbreeding"])) for note, applies in notes if applies)


def choices(mating: Mating) -> list[str]:
    """Her first, second and third bull, with "" for a choice that she lacks."""
    return [mating["sire"], *mating["backups"], *[""] * (BACKUPS - len(mating["backups"]))]


def matings_csv(report: Report) -> bytes:
    sheet = _matings(report)
    return write_csv(sheet.header, sheet.rows)


def order_csv(report: Report) -> bytes:
    sheet = _order(report)
    return write_csv(sheet.header, sheet.rows)


def herd_software_csv(report: Report) -> bytes:
    """A bull with no NAAB code on file goes by his ID. The code alone may not show that semen is sexed."""
    types = ["semen"] * has_types(report)
    codes = {key: bull["naab"] or bull["sire"] for key, bull in products_by_type(report).items()}
    rows = (
        [
            mating["cow"],
            *(sire and codes[sire, mating["semen"]] for sire in choices(mating)),
            *(mating["semen"] for _ in types),
        ]
        for mating in report["matings"]
    )
    # An importer would take a byte-order mark for part of the first heading.
    return write_csv(("cow", "sire1", "sire2", "sire3", *types), rows).removeprefix(codecs.BOM_UTF8)


def workbook(report: Report, *remarks: str) -> bytes:
    sheets = (_matings(report), _order(report), _objectives(report), _notes(report, remarks))
    return write_xlsx(map(_for_people, sheets))


def _for_people(sheet: Sheet) -> Sheet:
    rows = (
        [
            semen_name(str(cell)) if key == "semen" else cell
            for key, cell in zip(sheet.header, row, strict=True)
        ]
        for row in sheet.rows
    )
    return Sheet(sheet.name, [HEADINGS.get(key, key) for key in sheet.header], rows)


def _matings(report: Report) -> Sheet:
    bulls, with_type = products_by_type(report), has_types(report)
    header = "cow sire net_merit inbreeding cow_name sire_name naab second_choice third_choice note"
    rows: list[list[Cell]] = [
        [
            mating["cow"],
            mating["sire"],
            None if mating["net_merit"] is None else DollarEstimate(round(mating["net_merit"], 6)),
            Estimate(mating["inbreeding"]),
            mating["name"],
            bulls[mating["sire"], mating["semen"]]["name"],
            bulls[mating["sire"], mating["semen"]]["naab"],
            *choices(mating)[1:],
            mating_note(mating, with_known=report["inbreeding_basis"] == "estimated"),
            *[mating["semen"]] * with_type,
        ]
        for mating in report["matings"]
    ]
    return Sheet(phrase("Matings"), header.split() + ["semen"] * with_type, rows)


def _order(report: Report) -> Sheet:
    """The first nine columns are always there, and the others only where they have something to say."""
    header = ["stud", "sire", "naab", "name", "cows", "from_tank", "units", "price", "cost"]
    bulls: list[dict[str, Any]] = [
        {**bull, "note": str(PRICE_ASSUMED()) if bull["price_assumed"] else ""}
        for stud in order_by_stud(report)
        for bull in stud.bulls
    ]
    header += ["note"] * is_assumed(report["portfolio"])
    header += ["company"] * any(bull["company"].casefold() != bull["stud"].casefold() for bull in bulls)
    header += ["semen"] * has_types(report) + ["discount", "spare"] * has_terms(report)
    return Sheet(phrase("Semen order"), header, [[bull[column] for column in header] for bull in bulls])


def _objectives(report: Report) -> Sheet:
    rows: list[list[Cell]] = [
        [
            str(objective_label(report, key)),
            OBJECTIVE_UNITS.get(key, ""),
            report["weights"][key],
            *map(
                DollarEstimate if key in ("net_merit", "semen_cost") else Estimate,
                (result["value"], result["ideal"], result["anti_ideal"]),
            ),
        ]
        for key, result in report["objectives"].items()
    ]
    return Sheet(phrase("Objectives"), ("objective", "unit", "weight", "value", "ideal", "anti_ideal"), rows)


def _notes(report: Report, remarks: tuple[str, ...]) -> Sheet:
    notes = (
        *remarks,
        what_is_proven(report),
        *order_lines(report),
        *report["broken_rules"],
        *report["warnings"],
    )
    return Sheet(phrase("Notes"), ("note",), ([str(note)] for note in notes))
