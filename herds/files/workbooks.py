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
from herds.files.text import tidy

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

DAMAGED = "The workbook is damaged, or is no workbook. Open it in Excel and save it again as xlsx or CSV."
EXACT_DIGITS = 15  # all that Excel keeps of a number
BUILT_IN_PERCENT_FORMATS = {"9", "10"}
CELL_TAG = re.compile(rb"<(?:\w+:)?c ([^>]*)>")
CELL_PLACE = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})(\d+)"[^>/]*>')
CELL_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)<")
PERCENT = "%"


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
        marks = _marks(document, name) if document.workbook == "xlsx" else {}
        sheet = book.get_sheet_by_name(name)
    except (CalamineError, ElementTree.ParseError, KeyError, *DAMAGED_ZIP) as error:
        raise refusal(DAMAGED, document.name) from error
    if sheet.start is None:
        return
    first_column = sheet.start[1]
    for row, values in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_cell, values))
        for column, mark in marks.get(row, ()):
            at = column - first_column
            if 0 <= at < len(cells) and mark != PERCENT:
                cells[at] = mark
            elif 0 <= at < len(cells) and isinstance(cells[at], SheetNumber):
                cells[at] = SheetNumber(f"{Decimal(cells[at]).scaleb(2):f}%")
        if any(cells):
            yield row, cells


def _cell(value: object) -> str:
    if isinstance(value, str):
        text = (value if value.isascii() and value.isprintable() else tidy(value)).strip()
        return text[1:] if text.startswith("'") and text[1:].isdigit() else text
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        if not abs(value) < 10**EXACT_DIGITS:
            return SheetNumber(f"{value:.5E}")
        return SheetNumber(f"{value:.{EXACT_DIGITS}g}")
    if isinstance(value, date):
        return SheetDate((value.date() if isinstance(value, datetime) else value).isoformat())
    return str(value)


def _marks(document: Document, name: str) -> dict[int, list[tuple[int, str]]]:
    """By row, what calamine does not tell: it gives 6.25% as 0.0625, and #DIV/0! as a blank."""
    with zipfile.ZipFile(io.BytesIO(document.data)) as archive:
        styles = _percent_styles(archive)
        content = archive.read(_sheet_part(archive, name))
    _check_extent(document.name, content)
    marks: dict[int, list[tuple[int, str]]] = {}
    for tag in CELL_TAG.finditer(content) if styles or b't="e"' in content else ():
        style = re.search(rb'\bs="(\d+)"', tag[1])
        error = CELL_VALUE.search(content, tag.end()) if b't="e"' in tag[1] else None
        if (error or (style and int(style[1]) in styles)) and (place := CELL_PLACE.search(tag[1])):
            mark = error[1].decode() if error else PERCENT
            marks.setdefault(int(place[2]), []).append((_column_index(place[1]), mark))
    return marks


def _check_extent(file: str, content: bytes) -> None:
    """Calamine allocates the rectangle around all values, however few, and cannot recover if that fails."""
    stated = re.search(rb'dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', content[:4096])
    if stated and (_column_index(stated[1]) + 1) * int(stated[2]) <= limits.SHEET_CELLS:
        return
    # Formatting stretches the stated extent, so measure the cells that hold something.
    columns, rows = set(), 0
    for cell in FILLED_CELL.finditer(content):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    width = max(map(_column_index, columns), default=0) + 1
    if width * rows > limits.SHEET_CELLS:
        message = (
            f"A sheet spans {rows:,} rows by {width:,} columns, over the limit of {limits.SHEET_CELLS:,} "
            "cells. Delete stray cells, or save the table as CSV."
        )
        raise refusal(message, file)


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
