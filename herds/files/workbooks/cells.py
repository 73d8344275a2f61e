"""What the workbook formats share: a cell's text, from its value and its number format."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Literal, NamedTuple

from herds.files.grids import SheetDate, SheetNumber
from herds.files.text import tidy

EXACT_DIGITS = 15  # all that Excel keeps of a number
MOST_COLUMNS = 16_384
LONGEST_TEXT = 32_767
LAST_DAY = 2_957_003  # of the year 9999, counted from 1904
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The number formats that Excel knows without being told (ECMA-376, 18.8.30).
PERCENT_FORMATS = {9, 10}
DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')

Shown = Literal["number", "percent", "date"]


class SheetRow(NamedTuple):
    number: int  # from 1
    cells: list[tuple[int, str]]  # the column, from 0, and the text; never blank
    written: int  # how many of them the file spells out
    repeats: int = 1


SheetReader = Callable[[], Iterator[SheetRow]]


class PasswordError(Exception):
    """The workbook is encrypted."""


@dataclass(frozen=True)
class Styles:
    """Excel keeps dates and percentages as bare numbers, which only their style tells apart."""

    shown: Mapping[int, Shown]
    from_1904: bool

    def cell(self, value: float, style: int) -> str:
        shown = self.shown.get(style)
        if shown == "date" and 0 <= value <= LAST_DAY:
            start = "1904-01-01" if self.from_1904 else "1899-12-30" if value >= 60 else "1899-12-31"
            moment = datetime.fromisoformat(start) + timedelta(seconds=round(value * 86_400))
            return SheetDate(moment.date().isoformat()) if value >= 1 else moment.time().isoformat()
        return percent_cell(value) if shown == "percent" else number_cell(value)


def shown_as(format_id: int, codes: Mapping[int, str]) -> Shown:
    code = LITERALS.sub("", codes.get(format_id, ""))
    if "%" in code or (not code and format_id in PERCENT_FORMATS):
        return "percent"
    if re.search("[dmyhs]", code, re.IGNORECASE) and code.lower() != "standard":
        return "date"
    return "date" if not code and format_id in DATE_FORMATS else "number"


def text_cell(value: str) -> str:
    text = (value if value.isascii() and value.isprintable() else tidy(value)).strip()[:LONGEST_TEXT]
    return text[1:] if text.startswith("'") and text[1:].isdigit() else text


def number_cell(value: float) -> str:
    return SheetNumber(f"{value:.{EXACT_DIGITS}g}" if abs(value) < 10**EXACT_DIGITS else f"{value:.5E}")


def percent_cell(value: float) -> str:
    return SheetNumber(f"{Decimal(number_cell(value)).scaleb(2):f}%")
