"""Volume discounts: which bulls each stud's tiers cover."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from declared.values import BadValue, Number, ValueKind
from herds.breeding.studs import COMPANIES, company, own_code, stud_code
from herds.files.records import SireRecord
from herds.files.words import plain
from herds.pedigree.ids import ParsedIds
from optimizer.engine.problem import Ints
from wording import Sentence, Severity

MIN_UNITS, PERCENT = Number(1, 1_000_000, whole=True), Number(0, 99, unit="percent")

NOT_TIERS = Sentence(
    "discounts.not_tiers", Severity.ERROR, "each tier is a stud, a number of units and a percentage"
)


class Tiers(ValueKind):
    """Rows of a stud, the units from which a discount applies, and its percentage."""

    def read(self, value: Any) -> list[list[Any]]:
        try:
            return sorted(
                [str(stud), MIN_UNITS.read(units), PERCENT.read(percent)] for stud, units, percent in value
            )
        except BadValue:
            raise
        except (TypeError, ValueError):
            raise BadValue(NOT_TIERS()) from None


@dataclass(frozen=True, eq=False)
class StudDiscount:
    stud: str  # as the order calls it
    columns: Ints
    tiers: tuple[tuple[int, float], ...]  # units and percent, both rising


def stud_discounts(rows: Sequence[Sequence[Any]], products: Sequence[SireRecord]) -> list[StudDiscount]:
    """A stud goes by its code or by its name. Where both fit a bull, the code counts."""
    ids = ParsedIds()
    names: dict[str, str] = {}
    tiers: dict[str, list[tuple[int, float]]] = {}
    for stud, units, percent in rows:
        key = stud_key(stud)
        names.setdefault(key, COMPANIES.get(key, stud))
        tiers.setdefault(key, []).append((units, percent))
    covered: dict[str, list[int]] = {key: [] for key in tiers}
    for column, bull in enumerate(products if tiers else ()):
        code = stud_code(bull, ids)
        keys = (own_code(bull.stud), code, _name_key(company(bull, ids)), _name_key(COMPANIES.get(code, "")))
        next((covered[key] for key in keys if key in covered), []).append(column)
    for key, columns in covered.items():  # Tiers under a bare code take the name that the bulls' file gives.
        if names[key].isdigit() and len(given := {company(products[column], ids) for column in columns}) == 1:
            names[key] = given.pop()
    return [
        StudDiscount(names[key], np.array(covered[key], np.int64), _rising(tiers[key]))
        for key in sorted(tiers)
    ]


def stud_key(stud: str) -> str:
    return own_code(stud) or _name_key(stud)


def _name_key(name: str) -> str:
    """ABS is ABS Global, and Select Sires, Inc. is Select Sires."""
    text = plain(name)
    for ending in ("inc", "llc", "ltd", "global", "alliance", "cooperative", "usa"):
        text = text.removesuffix(ending) or text
    return {"alta": "altagenetics", "select": "selectsires", "st": "stgenetics"}.get(text, text)


def _rising(tiers: list[tuple[int, float]]) -> tuple[tuple[int, float], ...]:
    """A tier that gives no more than one below it never matters."""
    kept: list[tuple[int, float]] = []
    for units, percent in sorted(tiers, key=lambda tier: (tier[0], -tier[1])):
        if percent > (kept[-1][1] if kept else 0):
            kept.append((units, percent))
    return tuple(kept)
