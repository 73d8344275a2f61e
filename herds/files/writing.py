"""CSV and Excel downloads in which text stays text and numbers stay numbers."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from numbers import Real
from typing import NamedTuple

from wording import Sentence, Severity

TOO_MANY_FOR_EXCEL = Sentence(
    "files.too_many_for_excel", Severity.ERROR, "The sheet {sheet} has more rows than Excel can hold."
)

Cell = str | int | float | Decimal | date | None

# A spreadsheet runs a CSV cell that starts like this. The readers take the guarding apostrophe off again.
FORMULA_START = re.compile(r"'*\s*[=+\-@]|[\t\r]")
EXCEL_ROWS = 1_048_576
WIDEST_COLUMN = 50
ID_COLUMN = 19


class Estimate(float):
    """A workbook shows it to two decimals, and keeps its whole value."""

    shown_as = "#,##0.00"


class DollarEstimate(Estimate):
    shown_as = "#,##0"


class Sheet(NamedTuple):
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_csv_cell(heading[:]) for heading in header)  # in English, since programs read them
    writer.writerows(map(_csv_cell, row) for row in rows)
    # Without the byte-order mark Excel assumes the local code page.
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "remove_timezone": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        text = book.add_format({"num_format": "@"})  # so that editing a long ID does not round it
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        rounded: dict[type, object] = {
            kind: book.add_format({"num_format": kind.shown_as}) for kind in (Estimate, DollarEstimate)
        }
        taken: set[str] = set()
        for name, header, rows in sheets:
            sheet = book.add_worksheet(_sheet_name(str(name), taken))
            widths = {column: len(str(heading)) for column, heading in enumerate(header)}
            for column, heading in enumerate(map(str, header)):
                sheet.write_string(0, column, heading, bold)
            line = 0
            for line, row in enumerate(rows, start=1):
                if line == EXCEL_ROWS:
                    raise ValueError(TOO_MANY_FOR_EXCEL(sheet=name))
                for column, cell in enumerate(row):
                    if _is_blank(cell):
                        continue
                    if isinstance(cell, date):
                        sheet.write_datetime(
                            line, column, cell, moment if isinstance(cell, datetime) else day
                        )
                    elif isinstance(cell, Real | Decimal):
                        sheet.write_number(line, column, float(cell), rounded.get(type(cell)))
                    else:
                        sheet.write_string(line, column, str(cell), text)
                    shown = f"{cell:.6g}" if isinstance(cell, float) else str(cell)
                    widths[column] = max(widths.get(column, 0), len(shown))
            for column, width in widths.items():
                if line:
                    sheet.set_column(column, column, min(width, WIDEST_COLUMN) + 2)
                else:  # a blank sheet is there to be typed in
                    sheet.set_column(column, column, max(width, ID_COLUMN) + 2, text)
            sheet.freeze_panes(1, 0)
    return output.getvalue()


def _is_blank(cell: Cell) -> bool:
    return cell is None or cell == "" or (isinstance(cell, float) and not math.isfinite(cell))


def _csv_cell(cell: Cell) -> str:
    if _is_blank(cell):
        return ""
    if isinstance(cell, str) and FORMULA_START.match(cell):
        return f"'{cell}"
    return str(cell)


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel wants unique names of at most 31 characters, without some punctuation."""
    stem = re.sub(r"[\[\]:*?/\\]", " ", wanted)[:31].strip("' ") or "Sheet"
    name, copy = stem, 1
    while name.lower() in taken:
        copy += 1
        name = f"{stem[:26]} {copy}"
    taken.add(name.lower())
    return name
