import io
import zipfile

import pytest
import xlsxwriter

from herds.files import InputError


def faults(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return caught.value.faults


def fault(read, *arguments):
    (only,) = faults(read, *arguments)
    return only


def places(notices):
    return [(notice.row, notice.column, notice.value) for notice in notices]


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


def workbook(sheets, corner=(0, 0)):
    """A cell may be a pair: its value and its number format."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows, corner[0]):
                for column, cell in enumerate(cells, corner[1]):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    elif isinstance(cell, str) and cell.startswith("#"):
                        sheet.write_formula(row, column, "=1/0", None, cell)
                    else:
                        sheet.write(row, column, cell)
    return output.getvalue()
