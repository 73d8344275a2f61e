import io
import zipfile
from datetime import date

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from herds.files import read_herd
from herds.files.writing import Sheet, write_csv, write_xlsx

TEXTS = ["=1+1", "+1", "-2", "@SUM(A1)", "'=x", '="7"', 'Renée, "Red"', "007", "https://example.org"]


def test_csv_is_marked_as_utf8_and_guards_only_text():
    content = write_csv(["a", "=b"], [["=1+1", -2], ["\t@x", np.float64(-0.5)], [None, float("nan")]])
    assert content == b"\xef\xbb\xbfa,'=b\r\n'=1+1,-2\r\n'\t@x,-0.5\r\n,\r\n"


def test_xlsx_keeps_each_type_and_holds_no_formula():
    row = [*TEXTS, "840003000000017", -2, np.int64(3), 0.5, date(2026, 1, 2)]
    content = write_xlsx([Sheet("Plan", ["h"] * len(row), [row])])
    assert CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("Plan").to_python()[1] == row
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert b"hyperlink" not in sheet


def test_sheet_names_are_made_acceptable():
    content = write_xlsx([Sheet(name, ["h"], []) for name in ("a/b", "A?B", "x" * 40)])
    assert CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names == ["a b", "A B 2", "x" * 31]


@pytest.mark.parametrize("write", [write_csv, lambda header, rows: write_xlsx([Sheet("A", header, rows)])])
def test_the_readers_read_back_what_was_written(file, write):
    rows = [(f"00{n}", text, n - 2.125) for n, text in enumerate(TEXTS, 1)]
    cows = read_herd(file(write(["id", "name", "net_merit"], rows))).records
    assert [(cow.id, cow.name, cow.net_merit) for cow in cows] == rows
