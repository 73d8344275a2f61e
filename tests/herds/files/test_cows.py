from datetime import date

import pytest

from herds.files import Source, read_herd
from tests.herds.files.support import fault, places, workbook
from tests.shared_data import shared


def test_the_plain_columns_are_read(file):
    content = (
        "id,net_merit,sire,dam,mgs,lactation,status,locked_sire\n7,12,S,D,G,2,Do not breed,7JE1\n8,,,,,,,\n"
    )
    full, bare = read_herd(file(content)).records
    assert (full.sire, full.dam, full.mgs, full.lactation, full.locked_sire) == ("S", "D", "G", 2, "7JE1")
    assert (full.status, bare.status, bare.net_merit, bare.lactation) == (
        "do_not_breed",
        "active",
        None,
        None,
    )


def test_a_dairycomp_list_is_read(file):
    content = (
        '"ID","BNAME","REG","EID","SID","SREG","MGSID","MMGSID","DID","LACT","CBRD","BDAT","RC",\r\n'
        "  21 ,ROSE ,USA70000021,840003000000021,7JE1 ,USA70000001,11JE2 ,1JE3 , 9 , 3 ,J ,01/02/19, 5 ,\r\n"
        "  22 ,-    ,00000000   ,-              ,29JE4,-          ,-     ,-    , 0 , 0 ,H ,-       , 1 ,\r\n"
        "  23 ,IVY  ,GRADE      ,-              ,-    ,-          ,-     ,-    ,21 , 1 ,X ,-       , 7 ,\r\n"
        "Total: 3\r\n"
    )
    reading = read_herd(file(content))
    rose, second, ivy = reading.records
    assert reading.tables[0].format.startswith("DairyComp")
    assert rose.aliases == ("USA70000021", "840003000000021")
    assert (rose.sire, rose.mgs, rose.mggs, rose.dam) == ("USA70000001", "11JE2", "1JE3", "9")
    assert rose.parent_aliases == (("USA70000001", "7JE1"),)
    assert (rose.breed, rose.birth_date, rose.net_merit) == ("JE", date(2019, 1, 2), None)
    assert (second.name, second.aliases, second.sire, second.dam, ivy.aliases) == ("", (), "29JE4", "", ())
    assert [cow.status for cow in reading.records] == ["active", "do_not_breed", "sold"]


def test_a_real_list_of_events_is_not_taken_for_a_herd():
    found = fault(read_herd, [Source("events.csv", shared("herds/dairycomp_events_500.csv"))])
    assert "list of events" in found.message


def test_a_genomic_test_report_is_read_without_its_bull_calves(file):
    rows = [
        ["Genomic results"],
        *[[]] * 9,
        [
            "Animal ID",
            "Official ID",
            "Sex",
            "NM$",
            "NM$ Rel",
            "Sire of Record NAAB",
            "Maternal Grandsire NAAB",
            "JH1",
        ],
        [51, 840003000000051, "F", 402, 71, "007JE00001", "011JE00002", "C"],
        [52, 840003000000052, "M", 388, 70, "007JE00001", "", "F"],
    ]
    reading = read_herd(file(workbook({"Results": rows})))
    (cow,) = reading.records
    assert (cow.id, cow.aliases, cow.net_merit) == ("51", ("840003000000051",), 402)
    assert (cow.sire, cow.mgs, cow.recessives) == ("007JE00001", "011JE00002", {"JH1": 1})
    assert places(reading.warnings) == [(13, "Sex", "M")]


def test_a_sires_code_is_preferred_to_his_name(file):
    (cow,) = read_herd(file("id,nm,Sire,Sire NAAB\n1,5,Oliver,7JE1\n")).records
    assert (cow.sire, cow.parent_aliases) == ("7JE1", ())


def test_a_registration_that_two_cows_share_identifies_neither(file):
    reading = read_herd(file("id,nm,reg\n1,5,99999999\n2,5,99999999\n3,5,70000003\n"))
    assert [cow.aliases for cow in reading.records] == [(), (), ("70000003",)]
    assert places(reading.warnings) == [(2, "", "99999999")]


def test_an_unknown_status_is_reported(file):
    reading = read_herd(file("id,nm,status\n1,5,SOLD\n2,5,Died\n3,5,PREG\n4,5,verkauft\n"))
    assert [cow.status for cow in reading.records] == ["sold", "dead", "active", "active"]
    assert places(reading.warnings) == [(5, "status", "verkauft")]


def test_columns_of_yes_and_no_give_the_status(file):
    records = read_herd(file("id,nm,active,dnb\n1,5,yes,\n2,5,no,\n3,5,1,X\n")).records
    assert [cow.status for cow in records] == ["active", "sold", "do_not_breed"]


def test_an_unrecognised_net_merit_heading_does_not_pass_in_silence(file):
    (warning,) = read_herd(file("id,net_merrit\n1,5\n")).warnings
    assert warning.message.startswith("No column gives the cows' net merit (NM$), so it is estimated")
    assert warning.message.endswith("Columns not used: net_merrit.")


def test_a_cow_listed_twice_counts_once_unless_the_rows_disagree(file):
    reading = read_herd(file("id,nm,sire\n1,5,\n1,5,S\n"))
    assert ([cow.sire for cow in reading.records], places(reading.warnings)) == (["S"], [(3, "id", "1")])
    found = fault(read_herd, file("id,nm\n1,5\n", "a.csv") + file("id,nm\n1,6\n", "b.csv"))
    assert str(found).startswith(
        'b.csv, row 2, column nm, value "6": 1 is also in a.csv, row 2, with net merit 5.'
    )


@pytest.mark.parametrize(
    ("cell", "results"),
    [
        ("", {}),
        ("none", {}),
        ("jh1", {"JH1": 1}),
        ("JH1C JNSF", {"JH1": 1, "JNS": 0}),
        ("JH1 free; JNS (carrier)", {"JH1": 0, "JNS": 1}),
        ("JH1=0, HH1 = 2", {"JH1": 0, "HH1": 2}),
        ("HH1T JNS-TF", {"HH1": 0, "JNS": 0}),
        ("TY TV TL TC TD", {"HH0": 0, "HHC": 0, "HHB": 0, "HCD": 0, "HHD": 0}),
        ("BY CV BLF CDS", {"HH0": 1, "HHC": 1, "HHB": 0, "HCD": 2}),
        ("PO PP RC TR B/R A2A2 A1/A2 JHP", {}),
        ("XYZ JH9F", {"XYZ": 1, "JH9": 0}),
    ],
)
def test_recessive_codes_come_under_one_name_each(file, cell, results):
    assert read_herd(file(f'id,nm,carrier\n1,5,"{cell}"\n')).records[0].recessives == results


def test_a_cow_can_be_declared_free_of_everything(file):
    results = read_herd(file("id,nm,carrier\n1,5,Tested free\n")).records[0].recessives
    assert (results["JH1"], results["HH1"], set(results.values())) == (0, 0, {0})


def test_brown_swiss_codes_keep_their_own_meaning(file):
    (cow,) = read_herd(file("id,nm,breed,carrier\n1,5,Brown Swiss,TM TD W\n")).records
    assert cow.recessives == {"BHM": 0, "BHD": 0, "BHW": 1}


@pytest.mark.parametrize(("heading", "cell"), [("carrier", "yes"), ("JH1", "maybe"), ("lactation", "1.5")])
def test_a_cell_that_says_too_little_is_refused(file, heading, cell):
    assert places([fault(read_herd, file(f"id,nm,{heading}\n1,5,{cell}\n"))]) == [(2, heading, cell)]
