"""Writes a sheet, given as {(row, column): value} counted from 0, in each workbook format."""

import io
import struct
from datetime import date
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from tests.herds.files.support import zipped

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Percent(NamedTuple):
    fraction: float


def sheet(rows):
    return {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""}


def xlsx(cells):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "default_date_format": "d mmm yyyy"}) as book:
        page, percent = book.add_worksheet("S"), book.add_format({"num_format": "0.0%"})
        book.add_worksheet("Hidden").hide()
        for place, value in cells.items():
            page.write(*place, *((value.fraction, percent) if isinstance(value, Percent) else (value,)))
    return output.getvalue()


def xls(cells):
    book, output = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("S")
    book.add_sheet("Hidden").visibility = 1
    styles = {Percent: xlwt.easyxf(num_format_str="0.0%"), date: xlwt.easyxf(num_format_str="d mmm yyyy")}
    for place, value in cells.items():
        style = styles.get(type(value), xlwt.Style.default_style)
        page.write(*place, value.fraction if isinstance(value, Percent) else value, style)
    book.save(output)
    return output.getvalue()


def ods(cells):
    def cell(value):
        if isinstance(value, str):
            text = escape(value).replace(" ", "<text:s/>")
            note = "<office:annotation><text:p>a note</text:p></office:annotation>"
            return f'office:value-type="string">{note}<text:p>{text}</text:p>'
        if isinstance(value, date):
            return f'office:value-type="date" office:date-value="{value}"><text:p>shown</text:p>'
        kind, number = ("percentage", value.fraction) if isinstance(value, Percent) else ("float", value)
        return f'office:value-type="{kind}" office:value="{number}"><text:p>shown</text:p>'

    body, last_row = [], -1
    for row, values in _rows(cells).items():
        if row > last_row + 1:
            body.append(f'<table:table-row table:number-rows-repeated="{row - last_row - 1}"/>')
        body.append("<table:table-row>")
        last_row, last = row, -1
        for column, value in values:
            if column > last + 1:
                body.append(f'<table:table-cell table:number-columns-repeated="{column - last - 1}"/>')
            body.append(f"<table:table-cell {cell(value)}</table:table-cell>")
            last = column
        body.append("</table:table-row>")
    return ods_of("".join(body))


def ods_of(rows):
    content = (
        '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x" xmlns:style="s">'
        '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
        f'<office:body><office:spreadsheet><table:table table:name="S">{rows}</table:table>'
        '<table:table table:name="Hidden" table:style-name="off"></table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def xlsb(cells):
    def record(kind, *fields):
        content = b"".join(fields)
        return short(kind) + short(len(content)) + content

    def short(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + short(number >> 7)

    def whole(*numbers):
        return struct.pack(f"<{len(numbers)}i", *numbers)

    def text(value):
        return whole(len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        if isinstance(value, str):
            return record(7, whole(column, 0, strings.setdefault(value, len(strings))))
        if isinstance(value, int) and abs(value) < 2**29:
            return record(2, whole(column, 0, value << 2 | 2))
        if isinstance(value, date):
            return record(5, whole(column, 1), struct.pack("<d", (value - date(1899, 12, 30)).days))
        style, number = (2, value.fraction) if isinstance(value, Percent) else (0, value)
        return record(5, whole(column, style), struct.pack("<d", number))

    strings = {}
    rows = b"".join(
        record(0, whole(row), bytes(13)) + b"".join(cell(*pair) for pair in values)
        for row, values in _rows(cells).items()
    )
    extent = whole(0, max(row for row, _ in cells), 0, max(column for _, column in cells))
    sheets = [
        record(156, whole(at, at + 1), text("rId1"), text(name)) for at, name in enumerate(["S", "Hidden"])
    ]
    styles = [record(47, struct.pack("<HH12x", 0, number)) for number in (0, 14, 10)]
    shared = [record(19, b"\0", text(value)) for value in strings]
    link = f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/worksheet" Target="worksheets/sheet1.bin"/>'
    book = f'<Relationship Id="rId1" Type="{RELATIONSHIPS}/officeDocument" Target="xl/workbook.bin"/>'
    parts = {
        "workbook": [record(131), record(143), *sheets, record(144), record(157, bytes(26)), record(132)],
        "styles": [record(617, whole(3)), *styles, record(618)],
        "sharedStrings": [record(159, whole(len(shared), len(shared))), *shared, record(160)],
        "worksheets/sheet1": [record(129), record(148, extent), record(145), rows, record(146), record(130)],
    }
    links = {"xl/_rels/workbook.bin.rels": link, "_rels/.rels": book}
    return zipped(
        {f"xl/{name}.bin": b"".join(records) for name, records in parts.items()}
        | {name: f"<Relationships>{link}</Relationships>" for name, link in links.items()}
    )


def _rows(cells):
    rows = {}
    for (row, column), value in sorted(cells.items()):
        rows.setdefault(row, []).append((column, value))
    return rows


WRITERS = {"xlsx": xlsx, "xls": xls, "ods": ods, "xlsb": xlsb}
