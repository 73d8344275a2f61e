from datetime import date

import pytest

from herds.files import Choices, parse_ratio, read_herd, read_pedigree, read_rows, read_sires
from tests.herds.files.support import fault, faults, places, workbook


def merits(sources, **choices):
    return [cow.net_merit for cow in read_herd(sources, Choices(**choices)).records]


@pytest.mark.parametrize(
    ("typed", "number"),
    {
        "+412": 412, "$1,250": 1250, "-$35.50": -35.5, "$-35": -35, "($35)": -35, "35-": -35, "−35": -35,
        "1 250": 1250, "1'250.5": 1250.5, "1.250,5": 1250.5, "1,250.5": 1250.5, "12,5": 12.5, "-.5": -0.5,
        "1.25e3": 1250, "250 USD": 250, "２５．５": 25.5, "1.250": 1.25,
        "": None, "NA": None, "-": None, ".": None,
    }.items(),
)  # fmt: skip
def test_numbers_are_read_as_typed(file, typed, number):
    assert merits(file(f'id,net_merit\n1,"{typed}"\n')) == [number]


@pytest.mark.parametrize(
    "typed", ["about 12", "inf", "1e999", "1_000", "1,23,4", "1.2.3", "12-14", "45%", "#DIV/0!"]
)
def test_what_is_no_number_is_named_with_its_place(file, typed):
    assert places(faults(read_herd, file(f'id,NM$\n1,5\n2,"{typed}"\n'))) == [(3, "NM$", typed)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("id;nm\n1;1.250\n2;12,5\n", [1250, 12.5]),
        ("id;nm\n1;1,250\n2;12.5\n", [1250, 12.5]),
        ("id;nm\n1;1,250\n2;850,125\n", [1.25, 850.125]),
        ("id;nm;fat\n1;1.250;0,5\n", [1250]),
        ("id\tnm\n1\t1,250\n2\t850\n", [1250, 850]),
    ],
)
def test_the_rest_of_the_table_settles_a_number_that_reads_two_ways(file, content, expected):
    assert merits(file(content)) == expected


def test_a_number_that_nothing_settles_needs_a_choice(file):
    sources = file("id;nm\n1;1.250\n")
    found = fault(read_herd, sources)
    assert places([found]) == [(2, "nm", "1.250")]
    assert "--decimal-mark" in found.message
    assert (merits(sources, decimal_mark=","), merits(sources, decimal_mark=".")) == ([1250], [1.25])


def test_a_sheets_own_numbers_ignore_the_decimal_commas_of_its_text(file):
    assert merits(file(workbook({"A": [["id", "nm"], [1, 1.234], [2, "12,5"]]}))) == [1.234, 12.5]


def test_a_sheets_errors_and_dates_are_not_taken_for_blanks_or_ids(file):
    rows = [["id", "nm"], [1, "#DIV/0!"], [date(2024, 1, 2), 5], [1234567890123456789, 5], [4, "#N/A"]]
    assert places(faults(read_herd, file(workbook({"A": rows})))) == [
        (2, "nm", "#DIV/0!"),
        (3, "id", "2024-01-02"),
        (4, "id", "1.23457E+18"),
    ]


def test_a_cell_shown_as_a_percentage_is_read_as_shown(file):
    rows = [["id", "nm", "SCE"], ["A", 1, (0.021, "0.0%")], ["B", 1, (1.9, '0.0"%"')]]
    bulls = read_sires(file(workbook({"A": rows}, corner=(1, 1)))).records
    assert [bull.calving_ease for bull in bulls] == [2.1, 1.9]


@pytest.mark.parametrize("rounded", ["8.40003E+14", "8,40003E+14", "840003000000000"])
def test_an_id_that_excel_rounded_is_refused(file, rounded):
    found = fault(read_pedigree, file(f"id;sire;dam\n1;{rounded};\n"))
    assert places([found]) == [(2, "sire", rounded)]
    assert "rounded" in found.message


def test_a_rounded_ear_tag_costs_only_the_tag(file):
    reading = read_herd(file("id,nm,eid\n1,5,8.40003E+14\n"))
    assert (reading.records[0].aliases, places(reading.warnings)) == ((), [(2, "eid", "8.40003E+14")])


@pytest.mark.parametrize(
    "unknown", ["", "0", "-", "NA", "n/a", ".", "00000000", "0.0", "JEUSA000000000000", "Unknown"]
)
def test_an_unknown_parent_is_blank(file, unknown):
    (pedigree,) = read_pedigree(file(f"id,sire,dam\n1,{unknown},10\n")).records
    assert (pedigree.sires, pedigree.dams) == ([""], ["10"])


@pytest.mark.parametrize(
    "typed",
    ["2021-03-14", "20210314", "2021/3/14", "03/14/21", "3/14/2021", "14/03/2021", "14.03.2021", "14-Mar-21",
     "March 14, 2021", "14MAR2021", "2021-03-14T06:30:00Z", "3/14/2021 12:00 AM", "44269"],
)  # fmt: skip
def test_dates_are_read_in_their_common_spellings(file, typed):
    assert read_herd(file(f'id,nm,born\n1,5,"{typed}"\n')).records[0].birth_date == date(2021, 3, 14)


def test_a_date_that_reads_two_ways_follows_its_column_or_a_choice_or_is_reported(file):
    def first(content, **choices):
        reading = read_pedigree(file(f"id,sire,dam,born\n1,,,03/04/2021\n{content}"), Choices(**choices))
        return reading.records[0].births[0], places(reading.warnings)

    assert first("2,,,25/12/2020\n") == (20210403, [])
    assert first("", date_order="dmy") == (20210403, [])
    assert first("") == (20210304, [(2, "born", "03/04/2021")])


def test_part_of_a_date_is_kept_and_a_wrong_one_is_reported(file):
    reading = read_pedigree(file("id,sire,dam,born\n1,,,1998\n2,,,19980700\n3,,,1998-02-30\n4,,,12/31/98\n"))
    assert reading.records[0].births == [19980000, 19980700, 0, 19981231]
    assert places(reading.warnings) == [(4, "born", "1998-02-30")]


@pytest.mark.parametrize("typed", ["1/4", "1:4", "0.25", "0,25", "4-Jan", "01-Apr", "2026-01-04", "1/4/2026"])
def test_a_ratio_survives_what_excel_makes_of_it(typed):
    assert parse_ratio(typed) == 0.25


@pytest.mark.parametrize("typed", ["1/0", "2026-05-06", "much", ""])
def test_what_is_no_ratio_is_refused(typed):
    with pytest.raises(ValueError, match=r"ratio|number"):
        parse_ratio(typed)


def test_any_table_can_be_read_as_rows_of_text(file):
    rows = [["Answers"], ["Ratio", "RESPONDENT", "note"], [date(2026, 1, 3), 17, "x"]]
    (row,) = read_rows(file(workbook({"A": rows}))[0], ["respondent", "ratio"], optional=["name"]).records
    assert row.cells == {"respondent": "17", "ratio": "2026-01-03", "name": ""}
    assert str(row.notice("respondent", "Who?")) == 'file.csv, row 3, column respondent, value "17": Who?'
