import pytest

from herds.files import Choices, read_herd, read_pedigree, read_prices, read_rows, read_sires
from herds.files.columns import HERD, SIRES, signature
from tests.herds.files.support import fault, places, workbook

A, B, C = (f"HO84000300000000{number}" for number in (1, 2, 3))
HEADINGS = {
    "id": "On-farm ID (Herd Management #); Cow No.; AnimalID; ID Number; Herd Mgmt #; ID (barn)",
    "registration": "CDCB #; Reg. Nr; Official Animal ID; Registration Code",
    "ear_tag": "DHIID; Ear Tag #; RFID Tag",
    "net_merit": "Net Merit (NM$); GPTA NM$; NM$ Dec 2025; NM$ (04/2026); Lifetime NetMerit $",
    "sire": "Sire Submitted; ID of sire; Sire's Reg. #; Reported Sire; SireRegNo; Father ID",
    "sire_naab": "Sire NAAB Code; NAAB of Sire; Sire (NAAB #); Sire Stud Code",
    "genomic_sire": "Genomic Sire; Suggested Sire; Sire (DNA); Genomic Sire NAAB",
    "dam": "Dam Submitted; Dam's ID; Dam Reg #",
    "genomic_dam": "Dam Correct; Genomic Dam",
    "mgs": "Maternal Grandsire (MGS); Maternal Grand Sire; Mat. Grandsire; Dam's Sire ID; MGS Reg",
    "mgs_naab": "MGS NAAB Code; Maternal Grand-Sire NAAB",
    "breed": "Breed Of Evaluation; Eval Breed",
    "birth_date": "Birth; Date Born; Birthdate (mm/dd/yyyy)",
    "carrier": "Haplotype; Haplo Types; Genetic Conditions; Recessives / Haplotypes; Carrier Status",
    "efi": "EFI; EFI %; Expected Future Inbreeding; EXP_FUT_INB; Expected Future Inbreeding (EFI); Ped EFI",
    "genomic_efi": "GEN_FUT_INB; GFI; GFI%; Fut Inbrd; Genomic EFI; Genomic Future Inbreeding (%)",
    "own_inbreeding": "PED_INB; Pedigree Inbreeding %",
    "sire_stack": "Sire x MGS x MGGS; Sire/MGS; Sire stack; Sire × MGS; Pedigree (Sire x MGS)",
}
OTHERS = (
    "NM$ % Rank; NM$ (% rank); Sire NM$; CM$; Next Sire; Sire's Sire; Sire of Sire; "
    "Dam's Dam; Paternal Grandsire; Grandsire; Dam Birth Date; Sire Breed; Herd ID; Sample ID; No. of cows; "
    "GEN_INB; Ind Inbrd; Genomic Inbreeding; Inbreeding; Recessive Red; "
    "Beef price; Price 50+; Daughter Calving Ease; SCE Rel; Calving Date; MAT; PID"
)


@pytest.mark.parametrize(
    ("heading", "key"), [(heading, key) for key, some in HEADINGS.items() for heading in some.split("; ")]
)
def test_a_heading_is_known_by_its_words(heading, key):
    beside = "EID" if key == "id" else "id"
    assert HERD.match([heading, beside]).get(key) == 0


@pytest.mark.parametrize("heading", OTHERS.split("; "))
def test_one_more_word_makes_another_column(heading):
    assert HERD.match(["id", heading]) == SIRES.match(["id", heading]) == {"id": 0}


def test_a_zoetis_report_is_read(file):
    rows = [
        ["Results for Hillside"],
        *[[]] * 5,
        [
            "Animal ID",
            "Official ID",
            "CDCB #",
            "Breed Of Evaluation",
            "Suggested Sire",
            "Sire NAAB Code",
            "Dam Correct",
            "Maternal Grandsire (MGS)",
            "MGS NAAB Code",
            "Ind Inbrd",
            "Fut Inbrd",
            "NM$ % Rank",
            "NM$",
            "NM$ Reliability",
            "HH1",
            "HCD",
            "BLAD",
            "Brachyspina",
            "Mulefoot",
            "Citrullinemia",
            "Factor XI",
            "Chondrodysplasia",
            "Horn/Polled",
            "Recessive Red",
            "BVDV Results",
            "Kappa Casein",
        ],
        [
            *(
                51,
                840003000000051,
                "HO840003000000051",
                "HO",
                A,
                "7HO1",
                "Yes",
                B,
                "11HO2",
                12.1,
                9.5,
                88,
                402,
                71,
            ),
            *(
                "C",
                "F",
                "Free",
                "Carrier",
                "N/A",
                "F",
                "F",
                "No Result",
                "Horned",
                "Carrier",
                "Negative",
                "AB",
            ),
        ],
    ]
    reading = read_herd(file(workbook({"Results": rows})))
    (cow,) = reading.records
    assert (cow.id, cow.aliases, cow.net_merit) == ("51", ("840003000000051", "HO840003000000051"), 402)
    assert (cow.sire, cow.dam, cow.mgs, cow.parent_aliases) == (A, "", B, ((A, "7HO1"), (B, "11HO2")))
    assert (cow.efi, cow.genomic_efi, cow.own_inbreeding) == (None, 9.5, None)
    assert cow.recessives == {"HH1": 1, "HCD": 0, "HHB": 0, "HH0": 1, "CN": 0, "XI": 0}
    assert reading.warnings == ()


def test_a_neogen_report_is_read_and_the_genomic_parents_are_believed(file):
    content = (
        "Farm ID,Official ID,Sire Submitted,Genomic Sire,Sire NAAB Code,Dam Submitted,Genomic Dam,NM$,"
        "Haplotype,Haplo CVM,Caust CVM,Caust Brachy,JNS,SMA,SDM,Weaver\n"
        f"1,840003000000051,{A},{A},7HO1,USA70000001,,400,HH1C,F,C,F,,,,\n"
        f"2,840003000000052,{B},{A},7HO2,USA70000002,USA70000003,400,,,,,C,F,F,F\n"
        f"3,840003000000053,{C},Not Found,7HO3,,,400,,,,,,,,\n"
    )
    reading = read_herd(file(content))
    assert [(cow.id, cow.sire, cow.dam, cow.parent_aliases) for cow in reading.records] == [
        ("1", A, "USA70000001", ((A, "7HO1"),)),
        ("2", A, "USA70000003", ()),
        ("3", C, "", ((C, "7HO3"),)),
    ]
    assert [cow.recessives for cow in reading.records[:2]] == [
        {"HH1": 1, "HHC": 1, "HH0": 0},
        {"JNS": 1, "BHM": 0, "BHD": 0, "BHW": 0},
    ]
    assert places(reading.warnings) == [(3, "Genomic Sire", A), (3, "Genomic Dam", "USA70000003")]


def test_a_code_on_record_is_the_genomic_sires_only_where_most_rows_agree(file):
    pairs = [(A, "7HO1"), (A, "7HO1"), (A, "7HO2"), (B, "7HO3")]
    rows = "".join(f"{cow},5,{sire},{code}\n" for cow, (sire, code) in enumerate(pairs, 1))
    reading = read_herd(file("id,nm,Genomic Sire,Sire Submitted\n" + rows))
    assert [cow.sire for cow in reading.records] == [A, A, A, B]
    assert {pair for cow in reading.records for pair in cow.parent_aliases} == {(A, "7HO1")}
    assert places(reading.warnings) == [(5, "Genomic Sire", B)]


def test_several_columns_give_the_sire(file):
    content = f"id,nm,Sire Name,Sire ID,Sire Reg\n1,5,Oak,7HO1,{A}\n2,5,Ash,7HO2,\n3,5,Elm,,\n"
    assert [(cow.sire, cow.parent_aliases) for cow in read_herd(file(content)).records] == [
        (A, ((A, "7HO1"),)),
        ("7HO2", ()),
        ("Elm", ()),
    ]


@pytest.mark.parametrize(
    ("headings", "first", "second", "cow"),
    [
        ("Animal ID,On-farm ID", f"{A},11", f"{B},12", ("11", (A,))),
        ("Animal ID,Barn No", "S1,11", "S2,12", ("11", ())),
        ("Cow,Farm ID", "11,900", "12,900", ("11", ())),
        ("Official ID,Farm ID", f"{A},900", f"{B},900", (A, ())),
        ("Official ID,Ear Tag", f"{A},11", f"{B},12", ("11", (A,))),
        ("Farm ID,Official ID", f",{A}", f"12,{B}", (A, ())),
        ("BarnName,DHIID", "ROSE,35ABC1234", "IVY,35ABC1235", ("ROSE", ("35ABC1234",))),
        ("BarnName,DHIID", "ROSE,35ABC1234", "ROSE,35ABC1235", ("35ABC1234", ())),
    ],
)
def test_a_cow_keeps_the_id_that_her_barn_uses(file, headings, first, second, cow):
    found = read_herd(file(f"{headings},nm\n{first},5\n{second},6\n")).records[0]
    assert (found.id, found.aliases) == cow


@pytest.mark.parametrize("short", ["Name", "Short Name", "Bull", "Bull Short Name"])
def test_a_bull_goes_by_his_short_name_if_he_has_one(file, short):
    content = f"naab,nm,Reg Name,{short}\n7HO1,1,Hill Oak-ET,Oak\n7HO2,1,Hill Ash-ET,\n"
    assert [bull.name for bull in read_sires(file(content)).records] == ["Oak", "Hill Ash-ET"]


def test_a_list_that_calls_its_bulls_sires_gives_their_own_names(file):
    (bull,) = read_sires(file("Sire Code,Sire Name,NM$\n7HO1,Oak,1\n")).records
    assert (bull.id, bull.name, bull.sire) == ("7HO1", "Oak", "")


def test_a_sexed_price_is_never_the_price(file):
    (bull,) = read_sires(file("id,nm,Sexed price,Conventional Price/Unit\nA,1,45,20\n")).records
    assert bull.price == 20
    assert (bull.sexed_price, read_prices(file("id,Sexed price\nA,45\n")).records[0].id) == (45, "A:sexed")


@pytest.mark.parametrize("heading", ["Sexed price", "Price (sexed)", "Price ($/sexed dose)"])
def test_a_sexed_price_is_known_by_its_words(heading):
    assert SIRES.match(["id", heading]) == {"id": 0, "sexed_price": 1}


def test_a_figure_that_is_recognised_stays_a_trait_under_its_heading(file):
    content = "id,nm,Sire Calving Ease (SCE),EFI %,GEN_FUT_INB,PED_INB,GEN_INB\nA,1,2.1,9.5,10.5,8,14\n"
    (bull,) = read_sires(file(content)).records
    assert (bull.calving_ease, bull.efi, bull.genomic_efi, bull.own_inbreeding) == (2.1, 9.5, 10.5, 8)
    assert list(bull.traits) == ["Sire Calving Ease (SCE)", "EFI %", "GEN_FUT_INB", "PED_INB", "GEN_INB"]


@pytest.mark.parametrize(
    ("cells", "figures", "warned"),
    [
        (("9.5%", ""), [9.5, None], 0),
        (("0.095", "0.08"), [9.5, 8], 1),
        (("95", "-0.4"), [None, 0], 1),
        (("high", "low"), [None, None], 1),
    ],
)
def test_published_inbreeding_is_in_percent_and_never_stops_a_file(file, cells, figures, warned):
    reading = read_herd(file("id,nm,EFI\n1,5,{}\n2,5,{}\n".format(*cells)))
    assert ([cow.efi for cow in reading.records], len(reading.warnings)) == (figures, warned)


@pytest.mark.parametrize(
    ("heading", "cell", "males"),
    [
        ("Sire x MGS x MGGS", "Birch x Cedar X Dogwood", ("Birch", "Cedar", "Dogwood")),
        ("Sire/MGS", "Birch / Cedar", ("Birch", "Cedar", "")),
        ("Sire stack", "N/A × Max", ("", "Max", "")),
        ("Sire", "Rex x Xavier", ("Rex", "Xavier", "")),
        ("Pedigree", "see the website", ("", "", "")),
    ],
)
def test_a_sire_stack_gives_the_males_of_a_pedigree(file, heading, cell, males):
    (bull,) = read_sires(file(f"naab,nm,{heading}\n7HO1,1,{cell}\n")).records
    assert (bull.sire, bull.mgs, bull.mggs) == males


def test_a_stack_names_the_sire_whose_id_is_given_and_fills_in_the_rest(file):
    (bull,) = read_sires(file(f"naab,nm,sire,Sire x MGS\n7HO1,1,{A},Birch x Cedar\n")).records
    assert (bull.sire, bull.mgs, bull.parent_aliases) == (A, "Cedar", ((A, "Birch"),))


@pytest.mark.parametrize(
    ("heading", "cells", "content"),
    [
        ("Lab", ("HH1C", ""), "carrier results"),
        ("Notes", ("lame in May", "carries brachyspina"), "carrier results"),
        ("Codes", ("TY TV TL", "BYC"), "carrier results"),
        ("Test 7", ("Free", "Carrier"), "carrier results"),
        ("Test 8", ("F", "C"), "carrier results"),
        ("HH1 checked", ("1", "0"), "carrier results"),
        ("Pere", ("7HO12345", "29HO18000"), "animal IDs"),
        ("Vater", (A, ""), "animal IDs"),
        ("Granddam No", ("17", "18"), "animal IDs"),
        ("Mum", ("", "Rose"), "animal IDs"),
        ("Lineage", ("Oak x Ash x Elm", ""), "animal IDs"),
        ("Recessive Red", ("Free", "Carrier"), ""),
        ("Beta Casein", ("A1A2", "A2A2"), ""),
        ("Owner", ("Weaver", "Smith"), ""),
        ("Sample ID", ("202400000012345", "202400000012346"), ""),
        ("Stall", ("1", "2"), ""),
        ("Fresh", ("20240101", "20240202"), ""),
    ],
)
def test_an_unused_column_is_judged_by_its_content(file, heading, cells, content):
    reading = read_herd(file(f"id,nm,{heading}\nRose,5,{cells[0]}\nIvy,5,{cells[1]}\n"))
    said = [warning.message.partition(", such as")[0] for warning in reading.warnings]
    assert said == [f'The column "{heading}" is not used, but seems to hold {content}'] * bool(content)
    assert reading.tables[0].uses == ["id", "net_merit", ""]


def test_a_column_without_a_heading_is_judged_and_can_be_named(file):
    sources = file("id,,nm\n1,HH1C,5\n")
    assert read_herd(sources).warnings[0].message.startswith("Column 2 is not used")
    assert read_herd(sources, Choices(columns={"column 2": "carrier"})).records[0].recessives == {"HH1": 1}


def test_a_pedigrees_unused_columns_are_judged_too(file):
    assert list(read_pedigree(file(f"id,sire,mum\n{C},{A},{B}\n")).tables[0].doubts) == ["mum"]


def test_a_bull_list_serves_as_prices_without_warnings(file):
    assert read_prices(file(f"naab,price,Sire,Recessives\n7HO1,20,{A},HH1C\n")).warnings == ()


def test_a_named_column_replaces_a_parent_but_adds_to_the_recessives(file):
    sources = file("id,nm,sire,Pere,carrier,Lab,Test 7\n1,5,S,P,HH1C,HH2C,yes\n")
    reading = read_herd(sources, Choices(columns={"pere": "Sire", "Lab": "haplotypes", "Test 7": "BLAD"}))
    assert (reading.records[0].sire, reading.records[0].recessives) == ("P", {"HH1": 1, "HH2": 1, "HHB": 1})
    assert reading.tables[0].uses[2:] == ["", "sire", "carrier", "carrier", "recessive:HHB"]


def test_a_mapping_from_the_first_release_holds_and_leaves_later_columns_to_their_headings(file):
    headings = ["Koe", "NM$", "Sire", "Haplotype", "GFI"]
    stored = {"id": "Koe", "net_merit": "NM$", "sire": "", "carrier": ""}
    sources = file(",".join(headings) + "\n1,5,S,HH1C,9.5\n")
    reading = read_herd(sources, Choices(mappings={signature(headings): stored}))
    (cow,) = reading.records
    assert (cow.id, cow.sire, cow.recessives, cow.genomic_efi) == ("1", "", {}, 9.5)
    assert list(reading.tables[0].doubts) == ["Sire", "Haplotype"]


def test_other_tables_are_matched_in_the_order_of_their_words_and_without_warnings(file):
    reading = read_rows(file("who,b_vs_a,a_vs_b,note\nx,1,2,HH1C\n")[0], ["who", "a_vs_b"])
    assert (reading.records[0].cells["a_vs_b"], reading.warnings) == ("2", ())


@pytest.mark.parametrize("read", [read_herd, read_sires, read_prices])
@pytest.mark.parametrize(
    "content",
    [
        "101,Rose,400\n102,Ivy,300\n",
        "101 Rose 400\n102 Ivy 300\n",
        "101,Rose,cow,active\n102,Ivy,cow,active\n",
        "Rose,Oak,Pearl\nIvy,Ash,Ruby\n",
        "Rose,7HO123,x\n",
        "# Rose and the other cows, by id and sire\n101,a,400\n102,b,300\n",
        "# Rose\n",
    ],
)
def test_an_error_quotes_no_row_or_comment_as_the_headings(file, read, content):
    message = fault(read, file(content)).message
    assert "Rose" not in message
    assert "headings are" not in message
