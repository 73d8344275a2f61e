from pathlib import Path

import numpy as np
import pytest

from herds.files import Choices, Source, read_inbreeding
from tests.herds.files.support import fault, faults, places, workbook

LONG = "cow,sire,inbreeding\n1,A,{}\n1,B,{}\n2,A,{}\n"
SMALL = LONG.format(0.0625, 0, 0.125)
SAME = {
    "long": LONG.format(6.25, 0, 12.5),
    "a repeated row": LONG.format(6.25, 0, 12.5) + "2,A,12.5\n",
    "percent signs": LONG.format("6.25%", "0", "12.5 %"),
    "a fraction by its heading": SMALL.replace("inbreeding", "Inbreeding (fraction)"),
    "cows by bulls": "cow,A,B\n1,6.25,0\n2,12.5,\n",
    "a blank corner and a title": "Expected inbreeding\n;A;B\n1;6,25;0\n2;12,5;-\n",
    "no corner": "A\tB\n1\t6.25\t0\n2\t12.5\tNA\n",
    "names and averages": "ID,Name,A,B,Average\n1,Bess,6.25,0,3.1\n2,Daisy,12.5,,12.5\nAverage,,9.4,0,\n",
    "units, remarks and the cows last": "A,B,Remarks,cow\n%,%,,\n6.25,0,checked,1\n12.5,,,2\n",
    "bulls by cows": "bull,1,2\nA,6.25,12.5\nB,0,\n",
    "cells shown as percent": workbook(
        {"F": [["Inbreeding %", "A", "B"], [1, (0.0625, "0.00%"), (0, "0%")], [2, (0.125, "0.0%")]]},
        corner=(2, 1),
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_every_shape_gives_the_same_table(file, form):
    table = read_inbreeding(file(SAME[form])).records
    assert (table.cows, table.sires) == (["1", "2"], ["A", "B"])
    np.testing.assert_array_equal(table.percent, [[6.25, 0], [12.5, np.nan]])


def test_a_large_table_of_numbered_bulls_is_read(file):
    values = np.random.default_rng(1).uniform(0, 25, (80, 30)).round(3)
    lines = [["cow", *range(901, 931)], *([cow, *row] for cow, row in enumerate(values, 1))]
    table = read_inbreeding(file("".join(",".join(map(str, line)) + "\n" for line in lines))).records
    np.testing.assert_array_equal(table.percent, values)


def test_values_that_could_be_either_unit_need_a_heading_or_a_choice(file):
    found = fault(read_inbreeding, file(SMALL))
    assert places([found]) == [(4, "inbreeding", "0.125")]
    assert "0.125% or, as a fraction, 12.5%" in found.message

    def first(content, unit=""):
        return read_inbreeding(file(content), Choices(inbreeding_unit=unit)).records.percent[0, 0]

    assert (first(SMALL, "fraction"), first(SMALL, "percent")) == (6.25, 0.0625)
    assert first(SMALL.replace("inbreeding", "inbreeding_percent")) == 0.0625
    assert first(LONG.format(0, 0, 0)) == 0


def test_an_old_workbooks_percentages_are_read_as_shown():
    reading = read_inbreeding([Source("old.xls", Path(__file__).with_name("made_up.xls"))])
    assert reading.records.percent[0, 0] == 6.25


def test_impossible_and_conflicting_values_are_named(file):
    assert places(faults(read_inbreeding, file(LONG.format(101, "x", 5)))) == [
        (2, "inbreeding", "101"),
        (3, "inbreeding", "x"),
    ]
    assert places(faults(read_inbreeding, file(SAME["long"] + "1,A,7\n"))) == [(5, "inbreeding", "7")]
    assert (
        "above 1" in fault(read_inbreeding, file(SAME["long"]), Choices(inbreeding_unit="fraction")).message
    )


def test_a_long_table_with_foreign_headings_is_not_taken_for_cows_by_bulls(file):
    content = "koe,stier,inteelt\n1,7,6.25\n1,8,3\n2,7,1\n2,8,2\n"
    assert "No column was found" in fault(read_inbreeding, file(content)).message
