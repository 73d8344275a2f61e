"""Reads worksheets as rows of text.

The usual libraries fill in the whole rectangle around a sheet's cells, so that one stray cell costs
gigabytes. Each format's module here gives only the cells that hold something.
"""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from xml.parsers import expat

from herds.files import limits
from herds.files.documents import DAMAGED_ZIP, Document
from herds.files.formats import SPREADSHEET
from herds.files.grids import TOP_ROWS, Grid, Line
from herds.files.reading import refusal
from herds.files.workbooks import ods, xls, xlsb, xlsx
from herds.files.workbooks.cells import PasswordError, SheetReader, SheetRow
from wording import Sentence, Severity

DAMAGED_WORKBOOK = Sentence(
    "files.damaged_workbook",
    Severity.ERROR,
    "The workbook is damaged, or is no workbook. Open it in Excel and save it again as xlsx or CSV.",
)
WORKBOOK_PASSWORD = Sentence(
    "files.workbook_password", Severity.ERROR, "The workbook has a password. Save a copy without one."
)
SHEET_OF_FILE = Sentence("files.sheet_of_file", Severity.PHRASE, "{file} (sheet {sheet})")
SHEET_TOO_LARGE = Sentence(
    "files.sheet_too_large",
    Severity.ERROR,
    "A sheet's table has more than the limit of {count:,} cell. Save it as CSV.",
    "A sheet's table has more than the limit of {count:,} cells. Save it as CSV.",
)
SHEET_SPREAD = Sentence(
    "files.sheet_spread",
    Severity.ERROR,
    "A sheet spreads or repeats a few values over {count:,} cell or more. Delete what is not part of the "
    "table, or copy the table to a new workbook.",
    "A sheet spreads or repeats a few values over {count:,} cells or more. Delete what is not part of the "
    "table, or copy the table to a new workbook.",
)

DAMAGE = (*DAMAGED_ZIP, expat.ExpatError, struct.error, LookupError, ArithmeticError)
FORMATS = {"xlsx": xlsx.sheets, "xlsb": xlsb.sheets, "xls": xls.sheets, "ods": ods.sheets}
KEPT_GAP = 3  # blank columns that may still be a table's own, as the parents of a pedigree's founders


def sheet_grids(document: Document) -> list[Grid]:
    with _refusing_damage(document.name):
        sheets = FORMATS[document.workbook](document.data)
    names = list(sheets)
    return [
        Grid(
            file=SHEET_OF_FILE(file=document.name, sheet=name) if len(names) > 1 else document.name,
            format=SPREADSHEET(kind=document.workbook),
            lines=partial(_lines, document.name, sheet),
            sheet=name or "1",
            sheets=names,
        )
        for name, sheet in sheets.items()
    ]


@contextmanager
def _refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise refusal(WORKBOOK_PASSWORD(), file) from error
    except DAMAGE as error:
        raise refusal(DAMAGED_WORKBOOK(), file) from error


def _lines(file: str, sheet: SheetReader) -> Iterator[Line]:
    """The first rows settle the columns. Wide gaps close up, and a cell further out joins its row's end."""
    with _refusing_damage(file):
        rows = _within_limits(file, sheet())
        top = list(islice(rows, TOP_ROWS))
        used = {column for row in top for column, _ in row.cells}
        kept = sorted({column + step for column in used for step in range(KEPT_GAP + 1)})
        places = {column: at for at, column in enumerate(kept)}
        width = max(len(kept) - KEPT_GAP, 0)
        spanned = written = 0
        for row in chain(top, rows):
            spanned, written = spanned + width * row.repeats, written + row.written
            _check_cell_count(file, spanned, written)
            cells = [""] * width
            for column, text in row.cells:
                at = places.get(column, max(len(kept), len(cells)))
                if at >= len(cells):
                    cells += [""] * (at + 1 - len(cells))
                cells[at] = text
            yield row.number, cells
            for number in range(row.number + 1, row.number + row.repeats):
                yield number, cells.copy()


def _within_limits(file: str, rows: Iterator[SheetRow]) -> Iterator[SheetRow]:
    filled = written = 0
    for row in rows:
        filled, written = filled + len(row.cells) * row.repeats, written + row.written
        _check_cell_count(file, filled, written)
        yield row


def _check_cell_count(file: str, cells: int, written: int) -> None:
    if cells > limits.SHEET_CELLS:
        message = SHEET_TOO_LARGE(limits.SHEET_CELLS)
        raise refusal(message, file)
    if cells > limits.SPARE_CELLS + limits.CELLS_FOR_ONE_WRITTEN * written:
        message = SHEET_SPREAD(cells)
        raise refusal(message, file)
