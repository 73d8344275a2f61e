import pytest

from herds.breeding import Selection, assemble
from herds.files import Source, read_sires
from herds.files.records import InputError, PriceRecord
from tests.herds.breeding.support import bull, cow, percent, warning
from tests.herds.pedigree.support import records
from tests.shared_data import shared

COWS = [cow("1")]
NATIONAL = [
    bull("7JE1", 500, status="A"),
    bull("507JE2", 400, status="G"),
    bull("29JE3", 600, status="A", stud="Some Stud"),
    bull("29JE4", 700, status="I"),
    bull("7HO5", 900, status="A"),
    bull("7JE6", 800, price=None),
]


def offered(data):
    return {sire.id: sire.price for sire in data.sires}


def test_bulls_without_a_price_or_net_merit_and_cows_not_to_breed_are_counted():
    cows = [cow("1"), cow("2", status="sold"), cow("3", status="dead"), cow("4", status="do_not_breed")]
    data = assemble(
        cows, [bull("A", -50, price=0), bull("B", price=None), bull("C", None), bull("D", price=None)]
    )
    assert (offered(data), len(data.cows)) == ({"A": 0}, 1)
    assert data.warnings[:5] == (
        "Left out: 1 cow sold (2).",
        "Left out: 1 cow dead (3).",
        "Left out: 1 cow marked do not breed (4).",
        "Left out: 1 bull with no net merit (C).",
        "Left out: 2 bulls with no price (B and D).",
    )


def test_nothing_left_to_plan_is_refused_with_the_reason():
    with pytest.raises(InputError, match=r"no cow to breed.*1 cow sold"):
        assemble([cow("1", status="sold")], [bull("A")])
    with pytest.raises(InputError, match=r"No bull can be used.*1 bull with no price"):
        assemble(COWS, [bull("A", price=None)])


@pytest.mark.parametrize("jersey", [cow("1", breed="JE"), cow("JEUSA000000000001"), cow("1", sire="1JE99")])
def test_a_jersey_herd_is_offered_only_jersey_bulls_on_sale(jersey):
    data = assemble([jersey], NATIONAL)
    assert list(offered(data)) == ["7JE1", "29JE3", "507JE2"]
    assert warning(data, "a breed") == "Left out: 1 bull of a breed other than Jersey (7HO5)."


def test_a_herds_breed_is_also_read_from_the_pedigree():
    data = assemble(COWS, NATIONAL, pedigrees=[records("1 JEUSA000000000077")])
    assert "7HO5" not in offered(data)


def test_a_list_of_another_breed_is_used_only_on_request():
    with pytest.raises(InputError, match="breed other than Holstein"):
        assemble([cow("1", breed="HO")], NATIONAL[:2])
    assert len(assemble([cow("1", breed="HO")], NATIONAL[:2], selection=Selection(("je",))).sires) == 2


def test_a_hand_picked_list_that_only_looks_like_another_breed_is_used_with_a_warning():
    data = assemble([cow("1", sire="7HO9")], NATIONAL[:2])
    assert warning(data, "By their IDs") == "By their IDs the cows are Holstein and all the bulls Jersey."


def test_a_listed_sires_breed_counts_for_more_than_the_letters_of_his_id():
    data = assemble(
        [cow("1", sire="HO840003100000001")], [bull("HO840003100000001", breed="JE"), bull("7HO5")]
    )
    assert list(offered(data)) == ["HO840003100000001"]


def test_a_herd_of_unknown_breed_is_warned_of_a_mixed_list():
    assert "Holstein and Jersey" in warning(assemble([cow("21A104")], NATIONAL), "mixes breeds")


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection(breeds=("HO",)), ["7HO5"]),
        (Selection(studs=("007",)), ["7JE1", "507JE2"]),
        (Selection(studs=("some stud",)), ["29JE3"]),
        (Selection(statuses=("g", "I")), ["29JE4", "507JE2"]),
        (Selection(top=2), ["7JE1", "29JE3"]),
    ],
)
def test_candidates_are_picked_by_breed_stud_status_and_rank(selection, expected):
    assert list(offered(assemble([cow("1", breed="JE")], NATIONAL, selection=selection))) == expected


def test_a_bull_in_two_files_is_one_candidate_with_the_facts_of_both():
    first = bull("7JE1", 500, None, aliases=("JEUSA9",), traits={"DPR": 1}, file="a.csv")
    second = bull("USA000000000009", 510, 25, sire="S", traits={"DPR": 2, "SCS": 3}, file="b.csv")
    data = assemble([cow("1", sire="S")], [first, second])
    [one] = data.sires
    assert (one.id, one.net_merit, one.price, one.traits) == ("7JE1", 500, 25, {"DPR": 1, "SCS": 3})
    assert percent(data) == [[12.5]]
    assert warning(data, "different net merits").endswith("7JE1.")


def test_two_sire_files_that_disagree_on_a_sire_are_named():
    sires = [bull("7JE1", sire="S", file="a.csv"), bull("007JE00001", sire="T", file="b.csv")]
    assert "S in a.csv and T in b.csv" in warning(assemble(COWS, sires), "The sire of")


def test_one_bull_with_two_prices_is_refused_with_file_row_column_and_value():
    sires = [bull("007JE00001", file="sires.csv", row=2), bull("7JE1", price=30, file="sires.csv", row=9)]
    with pytest.raises(
        InputError, match=r'sires\.csv, row 9, column price, value "30".*20 as 007JE00001.*row 2'
    ):
        assemble(COWS, sires)
    prices = [PriceRecord("7J1", 21, "prices.csv", 2), PriceRecord("007JE00001", 22, "prices.csv", 3)]
    with pytest.raises(InputError, match=r'prices\.csv, row 3, column price, value "22"'):
        assemble(COWS, sires[:1], prices=prices)


def test_a_bull_sold_both_sexed_and_conventional_is_one_candidate_at_the_conventional_price():
    data = assemble([cow("1", sire="507JE1")], [bull("507JE1", price=45), bull("7JE1", price=20)])
    assert (offered(data), percent(data)) == ({"7JE1": 20}, [[25]])
    assert warning(data, "sexed").endswith("7JE1.")


def test_a_price_list_matches_any_spelling_and_the_exact_code_first():
    sires = [bull("7JE1", price=None), bull("200JE2"), bull("777JE2"), bull("1JE3", aliases=("JEUSA3",))]
    prices = {"507JE1": 45, "007JE00001": 21, "777JE00002": 33, "840000000000003": 12, "9JE9": 5}
    data = assemble(COWS, sires, prices=[PriceRecord(*pair) for pair in prices.items()])
    assert offered(data) == {"1JE3": 12, "7JE1": 21, "200JE2": 20, "777JE2": 33}
    assert warning(data, "no listed bull").endswith("9JE9.")


def test_a_price_that_fits_two_bulls_is_refused():
    with pytest.raises(InputError, match="fits several bulls: HOUSA9 and JEUSA9"):
        assemble(COWS, [bull("JEUSA9"), bull("HOUSA9")], prices=[PriceRecord("USA000000000009", 5)])


def test_a_locked_sire_must_be_a_candidate():
    sires = [bull("A", price=None), bull("B"), bull("7JE1")]
    assert assemble([cow("1"), cow("2", locked_sire="007JE00001")], sires).locked == {1: 0}
    with pytest.raises(InputError) as refusal:
        assemble([cow("1", locked_sire="A", file="herd.csv", row=2), cow("2", locked_sire="Z")], sires)
    assert [(fault.row, fault.message) for fault in refusal.value.faults] == [
        (2, "Cow 1 is locked to A, who is left out as a bull with no price."),
        (None, "Cow 2 is locked to Z, which is not the ID of one bull in the sire list."),
    ]


def test_real_naab_rows_link_through_a_sire_who_has_no_row():
    path = shared("sires/naab_aiss_2608_sample.txt")
    sires = read_sires([Source(path.name, path)]).records
    half_brother = next(
        sire for sire in sires if sire.price is None and sire.sire in {s.sire for s in sires if s.price}
    )
    data = assemble([cow("1", sire=half_brother.naab)], sires)
    assert sorted(data.known_kinship[0]) == [0, 62_500]
