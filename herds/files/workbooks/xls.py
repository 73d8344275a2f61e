"""Workbooks of Excel 2003 and earlier, whose sheets have at most 65,536 rows and 256 columns."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from herds.files.workbooks.cells import (
    ERRORS,
    PasswordError,
    SheetReader,
    SheetRow,
    Styles,
    shown_as,
    text_cell,
)

ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")  # an xlsx with a password is wrapped as an xls


def sheets(data: bytes) -> dict[str, SheetReader]:
    import xlrd

    with _any_failure_as_damage(data):
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # many report writers leave sectors that Excel does not mind
        )
    codes = {number: form.format_str or "" for number, form in book.format_map.items()}
    shown = {style: shown_as(form.format_key, codes) for style, form in enumerate(book.xf_list)}
    styles = Styles(shown, bool(book.datemode))
    # A sheet's own `visibility` is known only once it is loaded.
    listed = zip(book.sheet_names(), book._sheet_visibility, strict=False)
    return {name: partial(_rows, book, name, styles) for name, hidden in listed if not hidden}


def _rows(book: Any, name: str, styles: Styles) -> Iterator[SheetRow]:
    import xlrd

    with _any_failure_as_damage(b""):
        sheet = book.sheet_by_name(name)
        book.unload_sheet(name)  # so that it goes with this generator

    def text(row: int, column: int, value: Any) -> str:
        kind = sheet.cell_type(row, column)
        if kind == xlrd.XL_CELL_TEXT:
            return text_cell(value)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return str(bool(value))
        if kind == xlrd.XL_CELL_ERROR:
            return ERRORS.get(value, "#N/A")
        return styles.cell(value, sheet.cell_xf_index(row, column))

    for row in range(sheet.nrows):
        values = enumerate(sheet.row_values(row))
        if cells := [(at, cell) for at, value in values if value != "" and (cell := text(row, at, value))]:
            yield SheetRow(row + 1, cells, len(cells))


@contextmanager
def _any_failure_as_damage(data: bytes) -> Iterator[None]:
    """xlrd meets damage with whatever error the bytes lead to, its own assertions included."""
    try:
        yield
    except Exception as error:
        if "encrypted" in str(error) or ENCRYPTED_PACKAGE in data:
            raise PasswordError from error
        raise ValueError(str(error)) from error
