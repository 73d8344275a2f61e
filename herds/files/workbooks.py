"""Reads worksheets as rows of text."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from herds.files import limits
from herds.files.documents import DAMAGED_ZIP, Document
from herds.files.grids import Grid, Line, SheetDate, SheetNumber
from herds.files.reading import refusal
from herds.files.text import tidy, unguard

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

DAMAGED = "The workbook is damaged, or is no workbook. Open it in Excel and save it again as xlsx or CSV."
EXACT_DIGITS = 15  # all that Excel keeps of a number
BUILT_IN_PERCENT_FORMATS = {"9", "10"}
CELL_TAG = re.compile(rb"<(?:\w+:)?c ([^>]*)>")


def sheet_grids(document: Document) -> list[Grid]:
    from python_calamine import (
        CalamineError,
        CalamineWorkbook,
        PasswordError,
        SheetTypeEnum,
        SheetVisibleEnum,
    )

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.data))
    except PasswordError as error:
        raise refusal("The workbook has a password. Save a copy without one.", document.name) from error
    except CalamineError as error:
        raise refusal(DAMAGED, document.name) from error
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    return [
        Grid(
            file=f"{document.name} (sheet {name})" if len(names) > 1 else document.name,
            format=f"Spreadsheet ({document.workbook})",
            lines=partial(_lines, document, book, name),
            sheet=name,
            sheets=names,
            hides_percent=document.workbook != "xlsx",
        )
        for name in names
    ]


def _lines(document: Document, book: "CalamineWorkbook", name: str) -> Iterator[Line]:
    from python_calamine import CalamineError

    try:
        percent = _percent_cells(document, name) if document.workbook == "xlsx" else {}
        sheet = book.get_sheet_by_name(name)
    except (CalamineError, ElementTree.ParseError, KeyError, *DAMAGED_ZIP) as error:
        raise refusal(DAMAGED, document.name) from error
    if sheet.start is None:
        return
    first_column = sheet.start[1]
    for row, values in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_cell, values))
        for column in percent.get(row, ()):
            at = column - first_column
            if 0 <= at < len(cells) and isinstance(cells[at], SheetNumber):
                cells[at] = SheetNumber(f"{Decimal(cells[at]).scaleb(2):f}%")
        if any(cells):
            yield row, cells


def _cell(value: object) -> str:
    if isinstance(value, str):
        return unguard(value if value.isascii() else tidy(value))
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        if not abs(value) < 10**EXACT_DIGITS:
            return SheetNumber(f"{value:.5E}")
        return SheetNumber(f"{value:.{EXACT_DIGITS}g}")
    if isinstance(value, date):
        return SheetDate((value.date() if isinstance(value, datetime) else value).isoformat())
    return str(value)


def _percent_cells(document: Document, name: str) -> dict[int, list[int]]:
    """Row -> columns shown as percentages. Calamine gives 6.25% as 0.0625 and does not tell the format."""
    with zipfile.ZipFile(io.BytesIO(document.data)) as archive:
        styles = _percent_styles(archive)
        with archive.open(_sheet_part(archive, name)) as part:
            _check_extent(document.name, part.read(4096))
        if not styles:
            return {}
        content = archive.read(_sheet_part(archive, name))
    cells: dict[int, list[int]] = {}
    for tag in CELL_TAG.finditer(content):
        style = re.search(rb'\bs="(\d+)"', tag[1])
        if style and int(style[1]) in styles and (place := re.search(rb'\br="([A-Z]+)(\d+)"', tag[1])):
            cells.setdefault(int(place[2]), []).append(_column_index(place[1]))
    return cells


def _check_extent(file: str, start: bytes) -> None:
    """Calamine allocates the whole rectangle, however few cells are filled."""
    extent = re.search(rb'dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', start)
    if extent and (_column_index(extent[1]) + 1) * int(extent[2]) > limits.SHEET_CELLS:
        corner = (extent[1] + extent[2]).decode()
        message = f"A sheet reaches to cell {corner}, past the limit of {limits.SHEET_CELLS:,} cells."
        raise refusal(f"{message} Save the table as CSV.", file)


def _percent_styles(archive: zipfile.ZipFile) -> set[int]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = BUILT_IN_PERCENT_FORMATS | {
        code.attrib["numFmtId"]
        for code in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in re.sub(r'"[^"]*"|\\.', "", code.get("formatCode", ""))  # a quoted % does not scale
    }
    cell_styles = styles.iterfind("{*}cellXfs/{*}xf")
    return {index for index, style in enumerate(cell_styles) if style.get("numFmtId") in formats}


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = {
        sheet.get("name"): link
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {relation.get("Id"): relation.attrib["Target"] for relation in relations}[links[name]]
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _column_index(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1
