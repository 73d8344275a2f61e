"""OpenDocument spreadsheets, which keep every sheet in one part and write a run of equal cells once."""

import io
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from herds.files.grids import SheetDate
from herds.files.workbooks.cells import (
    MOST_COLUMNS,
    PasswordError,
    SheetReader,
    SheetRow,
    number_cell,
    percent_cell,
    text_cell,
)
from herds.files.workbooks.markup import CHUNK, Markup, local, open_part

MANIFEST = "META-INF/manifest.xml"
CELLS = ("table-cell", "covered-table-cell")
ASIDES = ("annotation", "frame", "custom-shape")  # their paragraphs are not the cell's
SPACES = {"s": " ", "tab": " ", "line-break": "\n"}


class _RowOfRuns(NamedTuple):
    number: int
    repeats: int
    runs: list[tuple[range, str]]


def sheets(data: bytes) -> dict[str, SheetReader]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if MANIFEST in archive.namelist() and b"encryption-data" in _manifest(archive):
            raise PasswordError
        return {name: partial(_rows, rows) for name, rows in _Tables().read(archive, "content.xml")}


def _manifest(archive: zipfile.ZipFile) -> bytes:
    with open_part(archive, MANIFEST) as file:
        return file.read(CHUNK)


def _rows(rows: list[_RowOfRuns]) -> Iterator[SheetRow]:
    for row in rows:
        cells = [(column, text) for columns, text in row.runs for column in columns]
        yield SheetRow(row.number, cells, len(row.runs), row.repeats)


class _Tables(Markup[tuple[str, list[_RowOfRuns]]]):
    def __init__(self) -> None:
        super().__init__()
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._rows: list[_RowOfRuns] = []
        self._row = _RowOfRuns(1, 0, [])
        self._column = self._asides = 0
        self._cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local(tag)
        if name in ASIDES or self._asides:
            self._asides += name in ASIDES
            return
        # LibreOffice repeats some attributes under a prefix of its own, after the standard ones.
        values = {local(key): value for key, value in attributes.items()}
        if name in CELLS:
            self._cell = values
            self.text.clear()
        elif name == "p":
            self.text += ["\n"] * bool(self.text)
            self.listening = True
        elif name in SPACES:
            self.text.append(SPACES[name])
        elif name == "table-row":
            repeats = max(int(values.get("number-rows-repeated", 1)), 1)
            self._row, self._column = _RowOfRuns(self._row.number + self._row.repeats, repeats, []), 0
        elif name == "table":
            self._rows, self._row = [], _RowOfRuns(1, 0, [])
            if values.get("style-name") not in self._hidden_styles:
                self.found.append((values.get("name", ""), self._rows))
        elif name == "style":
            self._style = values.get("name", "")
        elif name == "table-properties" and values.get("display") == "false":
            self._hidden_styles.add(self._style)

    def end(self, tag: str) -> None:
        name = local(tag)
        if self._asides:
            self._asides -= name in ASIDES
        elif name == "p":
            self.listening = False
        elif name in CELLS:
            end = self._column + max(int(self._cell.get("number-columns-repeated", 1)), 1)
            if (text := self._value()) and (columns := range(self._column, min(end, MOST_COLUMNS))):
                self._row.runs.append((columns, text))
            self._column = end
        elif name == "table-row" and self._row.runs:
            self._rows.append(self._row)

    def _value(self) -> str:
        cell, kind = self._cell, self._cell.get("value-type")
        if kind in ("float", "currency", "percentage") and "value" in cell:
            return (percent_cell if kind == "percentage" else number_cell)(float(cell["value"]))
        if kind == "date" and "date-value" in cell:
            return SheetDate(cell["date-value"][:10])
        if kind == "boolean":
            return str(cell.get("boolean-value", "").lower() == "true")
        return text_cell(cell.get("string-value") or self.take_text())
