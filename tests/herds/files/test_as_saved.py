"""However a table was saved, it gives the same records."""

import gzip
from datetime import date
from pathlib import Path

import pytest

from herds.files import (
    Choices,
    InputError,
    Source,
    read_herd,
    read_sires,
)
from tests.herds.files.support import fault, faults, places, workbook, zipped

CLEAN = "id,name,net_merit\n412,Renée,1250.5\n413,Bess,-35\n0414,Mo,310\n"
COWS = [("412", "Renée", 1250.5), ("413", "Bess", -35), ("0414", "Mo", 310)]
ROWS = [["id", "name", "net_merit"], *map(list, COWS)]
SAVED = {
    "UTF-8 with a mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "big-endian UTF-16": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "a stray byte in UTF-8": CLEAN.encode().replace(b"Bess", b"Bess\xa0"),
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "doubled CR": CLEAN.replace("\n", "\r\r\n"),
    "a DOS end mark": CLEAN + "\x1a",
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "a declared delimiter": "sep=^\n" + CLEAN.replace(",", "^"),
    "padding": CLEAN.replace(",", " \xa0,  "),
    "NUL padding": CLEAN.replace(",", "\0\0,"),
    "quotes and trailing commas": "".join(
        f'"{line}",\n'.replace(",", '","', 2) for line in CLEAN.splitlines()
    ),
    "other headings": CLEAN.replace("id,name,net_merit", "Cow ID,BARN NAME,Net Merit ($)"),
    "titles": "Hillside Farm, cows in milk\nHerd ID:,21\n\n" + CLEAN,
    "grouped headings": "Animal,,Index\n" + CLEAN,
    "a row of units": CLEAN.replace("merit\n", "merit\n,,$\n"),
    "blank rows and rulers": CLEAN.replace("\n413", "\n,,\n  \n---,---,---\n413"),
    "page headings": "Herd list\n"
    + CLEAN.replace("\n413", "\nPage 2 of 2\nHerd list\nID,Name,Net_Merit\n413"),
    "totals": CLEAN + "Total,,1525.5\n,Average,508.5\nTotal: 3\nPrinted by the office on Monday\n",
    "guarded IDs": CLEAN.replace("0414", '="0414"').replace("413", "'413"),
    "IDs as floats": CLEAN.replace("412", "412.0"),
    "xlsx": workbook({"Sheet1": ROWS}),
    "a later sheet": workbook({"Notes": [["Read me"]], "Empty": [], "List": ROWS}, corner=(10, 2)),
    "zip": zipped({"export/a.csv": CLEAN, "__MACOSX/._a.csv": b"\0\5\26\7"}),
    "xlsx in a zip": zipped({"a.xlsx": workbook({"Sheet1": ROWS})}),
    "gzip": gzip.compress(CLEAN.encode()),
}


def cows(reading):
    return [(cow.id, cow.name, cow.net_merit) for cow in reading.records]


@pytest.mark.parametrize("form", SAVED)
def test_a_herd_reads_the_same_however_it_was_saved_and_whatever_it_is_called(file, form):
    assert cows(read_herd(file(SAVED[form], "herd.dat"))) == COWS


def test_a_clean_file_gives_no_warning_and_each_record_its_place(file):
    reading = read_herd(file(CLEAN.replace("\n413", "\n\n413"), "cows.csv"))
    assert reading.warnings == ()
    assert [(cow.file, cow.row) for cow in reading.records] == [
        ("cows.csv", 2),
        ("cows.csv", 4),
        ("cows.csv", 5),
    ]


def test_rows_of_a_sheet_are_numbered_as_excel_shows_them(file):
    assert [cow.row for cow in read_herd(file(SAVED["a later sheet"])).records] == [12, 13, 14]


def test_an_old_excel_workbook_is_read():
    records = read_herd([Source("old.xls", Path(__file__).with_name("made_up.xls"))]).records
    assert [(cow.id, cow.net_merit, cow.birth_date, cow.row) for cow in records] == [
        ("412", 1250.5, date(2021, 3, 14), 4),
        ("840003000000017", -35, None, 5),
    ]


def test_skipped_rows_are_reported(file):
    (warning,) = read_herd(file(SAVED["totals"])).warnings
    assert (warning.row, warning.value) == (5, "Total,,1525.5")
    assert "Rows like this: 4" in warning.message


def test_a_guessed_code_page_is_shown_and_can_be_overruled(file):
    sources = file("id,name,net_merit\n1,Růža,5\n".encode("cp1250"))
    assert places(read_herd(sources).warnings) == [(2, "", "Rùža")]
    assert cows(read_herd(sources, Choices(encoding="cp1250"))) == [("1", "Růža", 5)]


def test_a_cyrillic_code_page_is_recognised(file):
    content = "id,name,net_merit\n1,Красавица,5\n2,Ромашка,6\n3,Бурёнка,7\n".encode("cp1251")
    assert cows(read_herd(file(content)))[1] == ("2", "Ромашка", 6)


def test_values_that_are_headings_elsewhere_do_not_become_the_headings(file):
    content = "id,kind,state\nA1,cow,active\nA2,cow,active\n7,heifer,active\n"
    assert [cow.id for cow in read_herd(file(content)).records] == ["A1", "A2", "7"]


def test_cows_that_go_by_name_are_not_taken_for_notes(file):
    content = "id,net_merit\nDaisy May,10\nOld Bess,\nMo,3\n"
    assert [cow.id for cow in read_herd(file(content)).records] == ["Daisy May", "Old Bess", "Mo"]


def test_each_reader_takes_its_own_sheet_and_names_the_others(file):
    sources = file(
        workbook({"Bulls": [["id", "nm", "price"], ["B", 1, 20]], "Cows": [["id", "nm"], ["C", 2]]})
    )
    herd = read_herd(sources)
    assert cows(herd) == [("C", "", 2)]
    assert "could also be a herd: Bulls" in herd.warnings[0].message
    assert read_sires(sources).records[0].id == "B"
    assert read_herd(sources, Choices(sheet="Bulls")).records[0].id == "B"


def test_a_zip_gives_its_tables_and_says_what_it_left_out(file):
    members = {
        "cows.csv": CLEAN,
        "more.csv": "id,nm\n9,1\n",
        "sires.csv": "id,nm\nB,1\n",
        "a.pdf": "%PDF-1.7",
    }
    reading = read_herd(file(zipped(members), "all.zip"))
    assert [cow.id for cow in reading.records] == ["412", "413", "0414", "9"]
    assert [warning.file for warning in reading.warnings] == ["all.zip/a.pdf", "all.zip/sires.csv"]


def test_a_mapping_names_the_columns_of_a_set_of_headings_in_any_order(file):
    with pytest.raises(InputError) as caught:
        read_herd(file("Vache,Valeur\n1,20\n"))
    (table,) = caught.value.tables
    assert (table.headings, table.first_rows) == (["Vache", "Valeur"], [["1", "20"]])
    choices = Choices(mappings={table.signature: {"id": "Vache", "net_merit": "Valeur"}})
    assert cows(read_herd(file("Troupeau\nVALEUR;VACHE\n20;1\n"), choices)) == [("1", "", 20)]


@pytest.mark.parametrize(
    ("content", "row", "cause"),
    [
        ("", None, "empty"),
        ("id,net_merit\n", None, "no rows"),
        ("a,b\n1,2\n", None, "No column was found for id"),
        ("id,net_merit\n1,1,250\n2,30\n", 2, "3 cells under 2 headings"),
        ("id,net_merit,name\n1,1,250,\n2,30,\n", 2, "4 cells under 3 headings"),
        ('id,name,net_merit\n1,"Bess,3\n2,Mo,4\n3,Jo,5\n', 2, "not closed"),
        ("id,net_merit,net_merit\n1,2,3\n", 1, "both headed"),
        ("id,net_merit\n1,2\nnet_merit,id\n3,4\n", 3, "another order"),
        ("%PDF-1.7\n", None, "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\1\2\3\4", None, "not a table"),
        ("<html><table>", None, "web page"),
        (SAVED["xlsx"][:900], None, "damaged"),
        (b"\xd0\xcf\x11\xe0 and no more", None, "damaged"),
        (zipped({}), None, "no files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(file, content, row, cause):
    found = fault(read_herd, file(content))
    assert (found.file, found.row) == ("file.csv", row)
    assert cause in found.message


def test_a_missing_file_is_named(tmp_path):
    assert str(fault(read_herd, [Source("x.csv", tmp_path / "x.csv")])).startswith(
        "x.csv: The file cannot be opened"
    )


def test_all_faults_of_all_files_come_at_once_and_a_flood_is_counted(file):
    flood = "id,net_merit\n" + "".join(f"{n},bad\n" for n in range(10, 160))
    found = faults(read_herd, file("id,net_merit\n1,x\n,5\n", "a.csv") + file(flood, "b.csv"))
    assert [(notice.file, notice.row, notice.column) for notice in found[:3]] == [
        ("a.csv", 2, "net_merit"),
        ("a.csv", 3, "id"),
        ("b.csv", 2, "net_merit"),
    ]
    assert (len(found), found[-1].message) == (101, "Further errors not listed here: 52.")
