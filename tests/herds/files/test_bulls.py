from datetime import date

import pytest

from herds.files import Source, read_herd, read_prices, read_sires
from tests.herds.files.support import fault, faults, places, zipped
from tests.shared_data import shared

PAIR = [f"sires/cdcb_JE_young_1904_info{half}.csv" for half in ("ANIM", "EVAL")]
ANIM = "#TYPE:ANIM|DATE:2604\nID17|INFORMATION|VALUE\n" + "".join(
    f"HOUSA000000000001|{fact}\n" for fact in ("SEX|M", "HH1|0", "HH2|.", "HMW|3", "HHP|1", "HHR|1")
)
EVAL = (
    "#TYPE:EVAL|DATE:2604\nID17|TRAIT|GPTA|GREL\nHOUSA000000000001|NM|901|80\nHOUSA000000000001|SCE|1.8|60\n"
)


def real(*names):
    return [Source(name, shared(name)) for name in names]


def aiss_row(count=144, **changes):
    fields = {1: "JE", 2: "840", 3: "003000000001", 8: "  7JE1  ", 9: "MADE-UP MÜLLER", 45: " -12", 89: "  0"}
    fields |= {90: "20240229", 94: "JH1C JNSF PO ZZ", 95: "G"} | {int(at[1:]): v for at, v in changes.items()}
    return ",".join(f'"{fields.get(at, " ")}"' for at in range(1, count + 1)) + "\r\n"


def test_the_plain_columns_and_further_traits_are_read(file):
    content = (
        "id,net_merit,price,calving_ease,max_units,in_tank,PTA Milk,Casein\n"
        '007JE00001,500,$22.50,2.1%,40,6,"+1,350",A2A2\nB,,call,,,,,A1A2\n'
    )
    first, second = read_sires(file(content)).records
    assert (first.price, first.calving_ease, first.max_units, first.in_tank) == (22.5, 2.1, 40, 6)
    assert (first.naab, first.stud, first.traits) == ("007JE00001", "7", {"PTA Milk": 1350})
    assert (second.net_merit, second.price, second.max_units, second.traits) == (None, None, None, {})


def test_a_column_headed_sire_is_the_bull_only_when_nothing_else_is(file):
    assert [(b.id, b.sire) for b in read_sires(file("sire,nm\nA,1\n")).records] == [("A", "")]
    assert [(b.id, b.sire) for b in read_sires(file("sire_id,sire,nm\nA,B,1\n")).records] == [("A", "B")]
    assert [(b.id, b.sire) for b in read_sires(file("naab,sire,nm\n7JE1,B,1\n")).records] == [("7JE1", "B")]


def test_a_choice_of_price_columns_is_left_to_a_person(file):
    reading = read_sires(file("id,nm,Price sexed,Price bulk,Stud code\nA,1,40,20,007\n"))
    assert [(bull.price, bull.stud, bull.aliases) for bull in reading.records] == [(None, "7", ())]
    assert "not read from Price bulk." in reading.warnings[0].message


def test_a_list_without_net_merit_is_refused_unless_another_has_it(file):
    bare = file("id,price\nA,20\n", "bare.csv")
    assert "No column was found for net_merit" in fault(read_sires, bare).message
    assert len(read_sires(bare + file("id,nm\nA,1\n")).records) == 2


@pytest.mark.parametrize("read", [read_sires, read_prices])
def test_one_bull_with_two_prices_or_a_negative_one_is_refused(file, read):
    found = faults(read, file("id,nm,price\nA,1,20\nB,1,-5\nA,1,25\n"))
    assert places(found) == [(3, "price", "-5"), (4, "price", "25")]
    assert "A is also in row 2, with price 20" in found[1].message


def test_a_price_list_reports_blank_and_zero_prices(file):
    reading = read_prices(file("NAAB Code;Price per unit\n7JE1;22,50 €\n7JE2;\n7JE3;0\n"))
    assert [(price.id, price.price, price.row) for price in reading.records] == [
        ("7JE1", 22.5, 2),
        ("7JE3", 0, 4),
    ]
    assert [warning.row for warning in reading.warnings] == [3, 4]


def test_a_price_list_needs_no_headings(file):
    assert [(p.id, p.price) for p in read_prices(file("7JE1,$20\n7JE2,$25\n")).records] == [
        ("7JE1", 20),
        ("7JE2", 25),
    ]


def test_the_real_aiss_sample_is_read():
    reading = read_sires(real("sires/naab_aiss_2608_sample.txt"))
    assert [bull.net_merit for bull in reading.records] == [4, 171, 264, 499, 34, 186, -79, 243]
    assert [bull.price for bull in reading.records if bull.price is not None] == [52, 45]
    assert all(
        bull.naab and bull.name and bull.sire and len(bull.aliases[0]) == 17 for bull in reading.records
    )
    assert reading.warnings == ()


@pytest.mark.parametrize("count", [95, 144, 150])
def test_aiss_is_read_zipped_and_with_another_count_of_fields(file, count):
    reading = read_sires(file(zipped({"list.txt": aiss_row(count).encode("cp1252")})))
    (bull,) = reading.records
    assert (bull.id, bull.aliases, bull.name) == ("7JE1", ("JE840003000000001",), "MADE-UP MÜLLER")
    assert (bull.breed, bull.status, bull.birth_date) == ("JE", "G", date(2024, 2, 29))
    assert (bull.net_merit, bull.price, bull.recessives) == (-12, None, {"JH1": 1, "JNS": 0})
    assert "ZZ is not a code" in reading.warnings[0].message


def test_aiss_that_went_through_excel_keeps_its_registrations(file):
    assert read_sires(file(aiss_row(f3="3000000001"))).records[0].aliases == ("JE840003000000001",)


def test_aiss_with_moved_fields_or_cut_short_is_refused(file):
    found = faults(read_sires, file(aiss_row(f90="25", f91="20240229") + aiss_row(60)))
    assert [notice.row for notice in found] == [1, 2]


def test_aiss_is_no_herd(file):
    assert "not a herd" in fault(read_herd, file(aiss_row())).message


def test_the_real_cdcb_pair_is_read():
    bulls = read_sires(real(*reversed(PAIR))).records
    merits = [bull.net_merit for bull in bulls]
    assert (len(bulls), min(merits), max(merits)) == (1050, -268, 668)
    assert sum(bull.recessives.get("JH1") == 1 for bull in bulls) == 185
    assert {code for bull in bulls for code in bull.recessives} == {"JH1"}
    assert {bull.breed for bull in bulls} == {"JE"}


def test_cdcb_haplotypes_tell_free_from_untested_and_leave_out_horns_and_colour(file):
    (bull,) = read_sires(file(zipped({"a.csv": ANIM, "b.csv": EVAL}))).records
    assert (bull.net_merit, bull.calving_ease, bull.recessives) == (901, 1.8, {"HH1": 0, "HMW": 1})


def test_cdcb_females_are_a_herd_and_males_are_not(file):
    evaluation = file(EVAL, "e.csv")
    assert read_herd(file(ANIM.replace("SEX|M", "SEX|F")) + evaluation).records[0].net_merit == 901
    assert "Every animal in this file is male" in fault(read_herd, file(ANIM) + evaluation).message


@pytest.mark.parametrize(("content", "wanted"), [(ANIM, "Add the infoEVAL"), (EVAL, "Add the infoANIM")])
def test_half_a_cdcb_pair_asks_for_the_other(file, content, wanted):
    assert wanted in fault(read_sires, file(content)).message


def test_a_real_stud_list_is_read():
    bulls = read_sires(real("sires/stud_holstein_list_13.csv")).records
    assert len(bulls) == 13
    assert all(bull.naab == bull.id and bull.net_merit is not None and bull.price is None for bull in bulls)
    assert all("PTA Milk" in bull.traits and "Beta Casein" not in bull.traits for bull in bulls)
