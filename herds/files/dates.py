"""Dates, as YYYYMMDD with 0 for a part that is unknown, and the dates that Excel makes of fractions."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

from herds.files.file_table import FileTable
from herds.files.formats import DAIRYCOMP
from herds.files.numbers import NO_VALUE, parse_number
from wording import Sentence, Severity

NOT_A_DATE = Sentence(
    "files.not_a_date", Severity.WARNING, "This is not a date, so the birth date is left blank."
)
NOT_A_BREEDING_DAY = Sentence(
    "files.not_a_breeding_day",
    Severity.WARNING,
    "This is not a day in the past, with its year, so no breeding is recorded.",
)
DIVIDED_BY_ZERO = Sentence("files.divided_by_zero", Severity.ERROR, "A ratio cannot be divided by 0.")
DATE_FOR_RATIO = Sentence(
    "files.date_for_ratio",
    Severity.ERROR,
    "This is a date, not a ratio. Format the column as text and type it again.",
)
MONTH_FIRST = Sentence(
    "files.month_first",
    Severity.WARNING,
    "Read as month/day/year. You can choose the order on the upload page, or with --date-order.",
)

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_NUMBERS = {name: number for number, name in enumerate(MONTHS, 1)}
MONTH_NUMBERS |= {"ene": 1, "abr": 4, "ago": 8, "set": 9, "dic": 12}  # the others are the same in Spanish
TIME_OF_DAY = re.compile(r"[T ]\s*\d{1,2}:\d\d.*")
DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/. ])\s?(\d{1,2})\2\s?(\d{4}|\d\d)")
YEAR_FIRST = re.compile(r"(\d{4})(?:[-/. ](\d{1,2})(?:[-/. ](\d{1,2}))?|(\d\d)(\d\d))?")
EXCEL_EPOCH = date(1899, 12, 30)
EARLIEST_YEAR = 1800


def births(table: FileTable) -> list[int]:
    order = _order(table, "birth_date")
    return table.parsed("birth_date", lambda cell: _parse(cell, order), 0, lenient=True)


def breeding_days(table: FileTable) -> list[date | None]:
    order, tomorrow = _order(table, "bred_on"), datetime.now(UTC).date() + timedelta(days=1)

    def day(cell: str) -> date | None:
        with suppress(ValueError):
            if not (number := _parse(cell, order)):
                return None
            if (found := whole_date(number)) and found <= tomorrow:
                return found
        raise ValueError(NOT_A_BREEDING_DAY())

    return table.parsed("bred_on", day, None, lenient=True)


def whole_date(birth: int) -> date | None:
    year, month, day = birth // 10_000, birth // 100 % 100, birth % 100
    return date(year, month, day) if month and day else None


def parse_ratio(text: str) -> float:
    """3, 0.33, 1/3 or 1:3. Excel turns 1/3 into 3 January or, outside the US, into 1 March."""
    text = text.strip()
    if fraction := re.fullmatch(r"([\d.,]+)\s*[/:⁄]\s*([\d.,]+)", text):
        top, bottom = (parse_number(part, "," if "," in part else ".") for part in fraction.groups())
        if not bottom:
            raise ValueError(DIVIDED_BY_ZERO())
        return top / bottom
    if parts := _day_and_month(text):
        if min(parts) != 1 or max(parts) > 9:
            raise ValueError(DATE_FOR_RATIO())
        return 1 / max(parts)
    return parse_number(text, "," if "," in text else ".")


def _day_and_month(text: str) -> tuple[int, int] | None:
    """In either order."""
    text = TIME_OF_DAY.sub("", text)
    if iso := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)", text):
        return int(iso[1]), int(iso[2])
    if numeric := DAY_AND_MONTH.fullmatch(text):
        return int(numeric[1]), int(numeric[3])
    month, digits = _month(text), re.findall(r"\d+", text)
    return (month, int(digits[0])) if month and digits else None


def _order(table: FileTable, key: str) -> str:
    """Whether 03/04/2021 has its month or its day first. A file writes all its dates one way."""
    if table.choices.date_order:
        return table.choices.date_order
    cells = table.column(key)
    every = {*table.column("birth_date"), *table.column("bred_on")}
    found = {cell: parts for cell in every if (parts := DAY_AND_MONTH.match(cell))}
    day_first = sum(int(parts[1]) > 12 for parts in found.values())
    month_first = sum(int(parts[3]) > 12 for parts in found.values())
    if day_first != month_first:
        return "dmy" if day_first > month_first else "mdy"
    if found and all(parts[2] == "." for parts in found.values()):
        return "dmy"
    if not table.format.startswith(DAIRYCOMP):
        open_to_doubt = {cell for cell, parts in found.items() if int(parts[1]) != int(parts[3])}
        indexes = [index for index, cell in enumerate(cells) if cell in open_to_doubt]
        table.warn(indexes, key, MONTH_FIRST())
    return "mdy"


def _parse(cell: str, order: str) -> int:
    text = TIME_OF_DAY.sub("", cell).strip().removesuffix(".0")
    if text.lower() in NO_VALUE or not text.strip("0/-. "):
        return 0
    year, month, day = _parts(text, order)
    this_year = datetime.now(UTC).year
    if year < 100:
        year += 2000 if 2000 + year <= this_year + 1 else 1900
    try:
        date(year, month or 1, day or 1)
    except ValueError:
        raise ValueError(NOT_A_DATE()) from None
    if not EARLIEST_YEAR <= year <= this_year + 1:
        raise ValueError(NOT_A_DATE())
    return year * 10_000 + month * 100 + day


def _parts(text: str, order: str) -> tuple[int, int, int]:
    if found := YEAR_FIRST.fullmatch(text):
        return int(found[1]), int(found[2] or found[4] or 0), int(found[3] or found[5] or 0)
    if found := DAY_AND_MONTH.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        return (year, first, second) if order == "mdy" else (year, second, first)
    if re.fullmatch(r"\d{5}(\.\d+)?", text):  # a date that lost its format in Excel
        serial = EXCEL_EPOCH + timedelta(days=int(text[:5]))
        return serial.year, serial.month, serial.day
    digits = [int(part) for part in re.findall(r"\d{1,9}", text)]
    month = _month(text)
    if month and len(digits) == 2:
        return (digits[0], month, digits[1]) if digits[0] > 31 else (digits[1], month, digits[0])
    if month and len(digits) == 1 and digits[0] > EARLIEST_YEAR:
        return digits[0], month, 0
    raise ValueError(NOT_A_DATE())


def _month(text: str) -> int:
    """The last that is named, since a date may start with "martes"."""
    words = re.findall(r"[a-z]{3,}", text.lower())
    return next((MONTH_NUMBERS[word[:3]] for word in reversed(words) if word[:3] in MONTH_NUMBERS), 0)
