"""What holds for any file. The examples are the same in every run."""

import csv
import io
import os
import random
import zipfile
from datetime import date

import pytest

from herds.files import (
    InputError,
    read_herd,
    read_inbreeding,
    read_pedigree,
    read_prices,
    read_rows,
    read_sires,
)
from herds.files.columns import HERD, SIRES
from herds.files.words import SYNONYMS
from sireweb.api.input_files import account
from tests.herds.files.books import WRITERS, sheet
from tests.herds.files.support import zipped

SEED = int(os.environ.get("SIREWEB_TEST_SEED", 1))
READERS = [
    *(read_herd, read_sires, read_pedigree, read_prices, read_inbreeding),
    lambda sources: read_rows(sources[0], ["id"], optional=["sire"]),
]
PIECES = [
    *("id", "cow", "sire", "dam", "price", "nm", "inbreeding", "born", "carrier", "total", "sep=", "HH1"),
    *("genomic ", "farm ", "relationship", "free", "V1", "1", "2", "0", "-2", "7JE1", "1,234", "2.5", "5%"),
    *("1e999", "²", "1/2/3", " x "),
    *"\"',,,;\t  \n\n\n\n-é#?:",
]
STARTS = [
    "",
    "",
    "id,nm,price,born,sire\n",
    "cow,A,B\n",
    "id,nm,carrier\n1,5,",
    "id sire dam\n",
    ",1,2\n1,1,",
]
ROWS = [
    ["id", "sire", "dam", "nm", "price", "born"],
    [3, 1, 2, 5.5, 20, date(2020, 1, 2)],
    [4, 1, 3, 6, 20, ""],
]


def read_or_refused(sources):
    for read in READERS:
        try:
            outcome = read(sources).tables
        except InputError as error:
            outcome = error.faults
        assert outcome, sources[0].path.read_bytes()


def damaged(data, rng):
    changed = bytearray(data)
    for _ in range(rng.randrange(1, 4)):
        at = rng.randrange(len(changed) + 1)
        changed[at : at + rng.choice((0, 1, 1, 1, 9))] = rng.choice((rng.randbytes(1), b"9", b"0", b"", b"-"))
    return bytes(changed)


def test_any_text_is_read_or_refused_in_words(file):
    rng = random.Random(SEED)
    for _ in range(250):
        read_or_refused(file(rng.choice(STARTS) + "".join(rng.choices(PIECES, k=rng.randrange(30)))))


def test_any_bytes_are_read_or_refused_in_words(file):
    rng = random.Random(SEED)
    marks = [
        b"",
        b"",
        b"id,sire\n",
        b"PK\x03\x04",
        b"\x1f\x8b\x08",
        b"\xff\xfe",
        WRITERS["xls"](sheet(ROWS))[:512],
    ]
    for _ in range(150):
        read_or_refused(file(rng.choice(marks) + rng.randbytes(rng.choice((1, 5, 20, 600)))))


@pytest.mark.parametrize("kind", WRITERS)
def test_a_damaged_workbook_is_read_or_refused_in_words(file, kind):
    rng, book = random.Random(SEED), WRITERS[kind](sheet(ROWS))
    for _ in range(60):
        if kind == "xls" or rng.random() < 0.2:
            read_or_refused(file(damaged(book, rng)))
            continue
        with zipfile.ZipFile(io.BytesIO(book)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choice([name for name in parts if name.startswith(("xl/", "content"))])
        read_or_refused(file(zipped(parts | {name: damaged(parts[name], rng)})))


@pytest.mark.parametrize(("read", "layout"), [(read_herd, HERD), (read_sires, SIRES)], ids=["herd", "sires"])
def test_whatever_its_heading_a_column_is_accounted_for_and_its_carriers_are_not_lost(file, read, layout):
    rng = random.Random(SEED)
    words = [*SYNONYMS, *layout.by_key, "HH1", "CVM", "sexed", "rank", "lab", "#", "%", "(x)"]
    accepted = 0
    for _ in range(250):
        headings = {" ".join(rng.sample(words, rng.randrange(1, 4))) for _ in range(rng.randrange(1, 5))}
        telling, *others = rng.sample(
            sorted(headings - {"id", "nm"} | {"Remarks"}), len(headings - {"id", "nm"}) + 1
        )
        text = io.StringIO()
        csv.writer(text).writerows(
            [["id", "nm", telling, *others], *([cow, 5, "JH1C", *["-"] * len(others)] for cow in (101, 102))]
        )
        try:
            reading = read(file(text.getvalue()))
        except InputError:
            continue
        accepted += 1
        (table,) = reading.tables
        said = "\n".join(account(table)) + ","
        assert all(f" {heading} as " in said or f" {heading}," in said for heading in [telling, *others])
        if table.uses[2] in ("", "carrier"):
            assert reading.records[0].recessives == {"JH1": 1} or telling in table.doubts
    assert accepted > 200
