import io
import random
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from herds.files import limits, read_herd, read_pedigree, read_rows, read_sires
from herds.files.documents import Document
from herds.files.workbooks import sheet_grids
from tests.herds.files.books import WRITERS, Percent, ods_of, sheet
from tests.herds.files.support import fault, places

PEDIGREE = [["id", "sire", "dam"], [3, 1, 2], [4, 1, 3]]
FAR = {
    "xlsx": (1_048_575, 16_383),
    "xlsb": (1_048_575, 16_383),
    "ods": (1_048_575, 16_383),
    "xls": (65_535, 255),
}
# Beyond what the program needs to start, which varies with the machine. An extent's cells would take more.
WITHIN_MEMORY = """
import resource, sys
from pathlib import Path
import psutil
from herds.files import InputError, Source, read_pedigree
most = psutil.Process().memory_info().vms + 150_000_000
resource.setrlimit(resource.RLIMIT_AS, (most, most))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print(len(read_pedigree([Source("f", Path(path))]).records[0].ids))
    except InputError as error:
        print(error.faults[0].message)
"""
every_format = pytest.mark.parametrize("kind", WRITERS)


@every_format
def test_every_format_gives_text_numbers_dates_and_percentages(file, kind):
    rows = [
        ["Bulls"],
        [],
        ["", "id", "name", "nm", "born", "SCE"],
        ["", 840003000000017, "Renée & Co", -35, date(2021, 3, 14), Percent(0.021)],
        ["", "0414", "", 1250.5, "", 1.9],
    ]
    reading = read_sires(file(WRITERS[kind](sheet(rows))))
    assert [(b.id, b.name, b.net_merit, b.birth_date, b.calving_ease, b.row) for b in reading.records] == [
        ("840003000000017", "Renée & Co", -35, date(2021, 3, 14), 2.1, 4),
        ("0414", "", 1250.5, None, 1.9, 5),
    ]
    assert (reading.tables[0].sheets, reading.warnings) == (["S"], ())


@every_format
def test_cells_agree_with_calamine(kind):
    rng = random.Random(1)
    makers = (
        lambda: rng.randrange(-(10**6), 10**6),
        lambda: round(rng.gauss(0, 100), 3),
        lambda: "".join(rng.choices("abcé<&7", k=5)),
        lambda: date.fromordinal(rng.randrange(700_000, 750_000)),
    )
    data = WRITERS[kind](sheet([[rng.choice(makers)() for _ in range(30)] for _ in range(100)]))
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name("S").to_python()
    (grid,) = sheet_grids(Document("f", data, kind))
    assert [cells for _, cells in grid.lines()] == [
        [f"{value:.15g}" if isinstance(value, float) else str(value) for value in row] for row in theirs
    ]


@every_format
@pytest.mark.parametrize("length", [2, 200])
def test_a_stray_cell_is_reported_and_the_table_is_read(file, kind, length):
    rows = [["id", "nm"], *([cow, 5] for cow in range(1, length + 1))]
    sources = file(WRITERS[kind](sheet(rows) | {FAR[kind]: "x"}))
    reading = read_herd(sources)
    assert len(reading.records) == len(read_rows(sources[0], ["id", "nm"]).records) == length
    assert places(reading.warnings) == [(FAR[kind][0] + 1, "", "x")]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce a limit on address space")
def test_a_workbook_costs_memory_by_its_content(tmp_path):
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="{}"/>'
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    books = [write(sheet(PEDIGREE) | {FAR[kind]: "x"}) for kind, write in WRITERS.items()]
    books += [path.read_bytes() for path in sorted(Path(__file__).with_name("cases").glob("stray-cell/*"))]
    long = sheet([PEDIGREE[0], *([animal, "", ""] for animal in range(1, 3001))])
    books += [WRITERS[kind](long | {(row, 16_383): "x" for row in range(3001)}) for kind in ("xlsb", "ods")]
    books += [ods_of(row.format(10**9, cell.format(10**9))), ods_of(row.format(10**6, cell.format(20)))]
    books.append(WRITERS["xlsb"](long | {(0, column): f"h{column}" for column in range(3, 16_000)}))
    for number, book in enumerate(books):
        (tmp_path / str(number)).write_bytes(book)
    paths = [tmp_path / str(number) for number in range(len(books))]
    done = subprocess.run([sys.executable, "-c", WITHIN_MEMORY, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    *read, huge, repeated, spread = done.stdout.splitlines()
    assert read == ["2", "2", "2", "2", "1", "1", "3000", "3000"]
    assert "limit of 30,000,000 cells" in huge
    assert "repeats a few values" in repeated
    assert "repeats a few values" in spread


@every_format
def test_every_format_obeys_the_limit_on_cells(file, kind, monkeypatch):
    sources = file(WRITERS[kind](sheet(PEDIGREE)))
    monkeypatch.setattr(limits, "SHEET_CELLS", 9)
    assert read_pedigree(sources).records[0].ids == ["3", "4"]
    monkeypatch.setattr(limits, "SHEET_CELLS", 8)
    assert "limit of 8 cells" in fault(read_pedigree, sources).message


def test_repeated_cells_and_rows_of_an_ods_are_read(file):
    def cell(text, times=1):
        repeats = f'table:number-columns-repeated="{times}"'
        return f"<table:table-cell {repeats}><text:p>{text}</text:p></table:table-cell>"

    rows = (
        f"<table:table-row>{cell('a')}{cell('b')}</table:table-row>"
        f'<table:table-row table:number-rows-repeated="2">{cell("x", 2)}</table:table-row>'
    )
    found = read_rows(file(ods_of(rows))[0], ["a", "b"]).records
    assert [(row.row, row.cells) for row in found] == [(row, {"a": "x", "b": "x"}) for row in (2, 3)]
