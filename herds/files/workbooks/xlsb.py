"""Excel's binary workbooks ([MS-XLSB]): parts as in xlsx, each a run of numbered records."""

import io
import struct
import zipfile
from collections.abc import Iterator
from functools import partial

from herds.files.workbooks.cells import ERRORS, SheetReader, SheetRow, Styles, shown_as, text_cell
from herds.files.workbooks.markup import open_part, related_parts

ROW, SHARED_STRING, FORMAT, STYLE, PROPERTIES, SHEET, CELL_STYLES = 0, 19, 44, 47, 153, 156, 617
# A constant's record, and the record of a formula that gave such a value.
PACKED_NUMBER, STRING_INDEX, ERROR, BOOLEAN, NUMBER, STRING = 2, 7, (3, 11), (4, 10), (5, 9), (6, 8)
RICH_STRING = 62
VALUES = {PACKED_NUMBER, STRING_INDEX, RICH_STRING, *ERROR, *BOOLEAN, *NUMBER, *STRING}


def sheets(data: bytes) -> dict[str, SheetReader]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = related_parts(archive, "workbook.bin")
    visible, from_1904 = {}, False
    for kind, record in _records(archive, "xl/workbook.bin"):
        if kind == PROPERTIES:
            from_1904 = bool(record[0] & 1)
        elif kind == SHEET and not _integer(record, 0) and (link := _string(record, 8)) in parts:
            visible[_string(record, 12 + 2 * len(link))] = parts[link]
    shared = _records(archive, parts["sharedStrings"]) if parts["sharedStrings"] else ()
    strings = [text_cell(_string(record, 1)) for kind, record in shared if kind == SHARED_STRING]
    styles = _styles(archive, parts["styles"], from_1904)
    return {name: partial(_rows, archive, part, strings, styles) for name, part in visible.items()}


def _styles(archive: zipfile.ZipFile, part: str, from_1904: bool) -> Styles:
    codes: dict[int, str] = {}
    formats: list[int] = []
    for kind, record in _records(archive, part) if part else ():
        if kind == FORMAT:
            codes[int.from_bytes(record[:2], "little")] = _string(record, 2)
        elif kind == CELL_STYLES:
            formats.clear()  # those before it are the named styles
        elif kind == STYLE:
            formats.append(int.from_bytes(record[2:4], "little"))
    return Styles({style: shown_as(number, codes) for style, number in enumerate(formats)}, from_1904)


def _rows(archive: zipfile.ZipFile, part: str, strings: list[str], styles: Styles) -> Iterator[SheetRow]:
    row = 0
    cells: list[tuple[int, str]] = []
    for kind, record in _records(archive, part):
        if kind == ROW:
            if cells:
                yield SheetRow(row, cells, len(cells))
            row, cells = _integer(record, 0) + 1, []
        elif kind in VALUES and (text := _value(kind, record, strings, styles)):
            cells.append((_integer(record, 0), text))
    if cells:
        yield SheetRow(row, cells, len(cells))


def _value(kind: int, record: bytes, strings: list[str], styles: Styles) -> str:
    if kind == STRING_INDEX:
        return strings[_integer(record, 8)]
    if kind in (*STRING, RICH_STRING):
        return text_cell(_string(record, 9 if kind == RICH_STRING else 8))
    if kind in ERROR:
        return ERRORS.get(record[8], "#N/A")
    if kind in BOOLEAN:
        return str(bool(record[8]))
    number = struct.unpack_from("<d", record, 8)[0] if kind in NUMBER else _unpacked(record[8:12])
    return styles.cell(number, _integer(record, 4) & 0xFFFFFF)


def _unpacked(packed: bytes) -> float:
    """30 bits of an integer or of a double's upper end, a bit that says which, and a bit for hundredths."""
    (bits,) = struct.unpack("<i", packed)
    number: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return number / 100 if bits & 1 else number


def _records(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[int, bytes]]:
    with io.BufferedReader(open_part(archive, part)) as file:
        while file.peek(1):
            kind, size = _short_number(file), _short_number(file)
            yield kind, file.read(size)


def _short_number(file: io.BufferedIOBase) -> int:
    """Seven bits a byte, the least first; the eighth says that more follow."""
    number = 0
    for shift in range(0, 28, 7):
        byte = file.read(1)[0]
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number


def _integer(record: bytes, offset: int) -> int:
    return int(struct.unpack_from("<I", record, offset)[0])


def _string(record: bytes, offset: int) -> str:
    return record[offset + 4 : offset + 4 + 2 * _integer(record, offset)].decode("utf-16-le", "replace")
