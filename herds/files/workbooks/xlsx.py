"""Excel's XML workbooks (ECMA-376)."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial

from herds.files.grids import SheetDate
from herds.files.workbooks.cells import SheetReader, SheetRow, Styles, shown_as, text_cell
from herds.files.workbooks.markup import Markup, T, Tags, local, related_parts

ESCAPE = re.compile(r"_x00([0-7][0-9A-Fa-f])_")


def sheets(data: bytes) -> dict[str, SheetReader]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = related_parts(archive, "workbook.xml")
    visible, from_1904 = {}, False
    for tag, values in Tags().read(archive, "xl/workbook.xml"):
        if tag == "workbookPr":
            from_1904 = from_1904 or values.get("date1904") in ("1", "true")
        elif tag == "sheet" and values.get("state", "visible") == "visible" and values["id"] in parts:
            visible[values["name"]] = parts[values["id"]]
    strings = list(_Strings().read(archive, parts["sharedStrings"])) if parts["sharedStrings"] else []
    styles = _styles(archive, parts["styles"], from_1904)

    def rows(part: str) -> Iterator[SheetRow]:
        return _SheetRows(strings, styles).read(archive, part)

    return {name: partial(rows, part) for name, part in visible.items()}


def _styles(archive: zipfile.ZipFile, part: str, from_1904: bool) -> Styles:
    codes: dict[int, str] = {}
    formats, section = [], ""
    for tag, values in Tags().read(archive, part) if part else ():
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(values["numFmtId"])] = values.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append(int(values.get("numFmtId", 0)))
    return Styles({style: shown_as(number, codes) for style, number in enumerate(formats)}, from_1904)


class _Texts(Markup[T]):
    """A string may come in several runs, with a guide to its pronunciation that is no part of it."""

    phonetic = False

    def listen(self, name: str) -> None:
        if name == "rPh":
            self.phonetic = True
        self.listening = name in ("v", "t") and not self.phonetic

    def stop_listening(self, name: str) -> None:
        self.listening = False
        if name == "rPh":
            self.phonetic = False


class _Strings(_Texts[str]):
    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.listen(local(tag))

    def end(self, tag: str) -> None:
        self.stop_listening(name := local(tag))
        if name == "si":
            self.found.append(_string(self.take_text()))


class _SheetRows(_Texts[SheetRow]):
    def __init__(self, strings: list[str], styles: Styles) -> None:
        super().__init__()
        self._strings, self._styles = strings, styles
        self._row, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._cells: list[tuple[int, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local(tag)
        if name == "c":
            self._cell = attributes
            place = attributes.get("r")
            self._column = _column_index(place.rstrip("0123456789")) if place else self._column + 1
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
        else:
            self.listen(name)

    def end(self, tag: str) -> None:
        name = local(tag)
        if name == "c":
            if self.text and (text := self._value(self.take_text())):
                self._cells.append((self._column, text))
        elif name != "row":
            self.stop_listening(name)
        elif self._cells:
            self.found.append(SheetRow(self._row, self._cells, len(self._cells)))
            self._cells = []

    def _value(self, text: str) -> str:
        kind = self._cell.get("t", "n")
        if kind == "s":
            return self._strings[int(text)]
        if kind == "n":
            with suppress(ValueError):  # some programs write text without saying so
                return self._styles.cell(float(text), int(self._cell.get("s", 0)))
        if kind == "b":
            return str(text.strip() in ("1", "true"))
        return SheetDate(text[:10]) if kind == "d" else _string(text)


def _string(text: str) -> str:
    return text_cell(ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


@lru_cache(maxsize=16_384)
def _column_index(letters: str) -> int:
    number = 0
    for letter in letters[:3].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
