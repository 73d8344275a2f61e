from itertools import combinations

import pytest

from herds.pedigree.ids import IdIndex, natural_key, parse


@pytest.mark.parametrize(
    "spellings",
    [
        ["JEUSA000012345678", "JERUSAM000012345678", "USA000012345678", "840000012345678", "JEUSAM12345678"],
        [
            "JEUSA000012345678",
            " jeusa000012345678 ",
            "JE USA 000012345678",
            "JEUSA12345678",
            "JE840000012345678",
        ],
        [
            "HO840003100000042",
            "840003100000042",
            "HO840M3100000042",
            "HOL840M003100000042",
            "XX840003100000042",
        ],
        ["HOCANM1234567", "CAN000001234567", "124000001234567", "HOLCANM000001234567", "HO124000001234567"],
        ["BSUSA0000A1234567", "BSWUSAM0000A1234567", "USA0000A1234567", "BSUSAA1234567"],
        ["276000100000001", "DEU000100000001", "HODEU000100000001", "HOLDEUF000100000001"],
        ["007JE04321", "7JE4321", "7je4321", "7J4321", "507JE4321"],
        ["011HO00045", "11H45", "511HO45"],
        ["14HO45", "614HO45"],
        ["200JE45", "777JE00045"],
        ["Daisy 4", "DAISY 4"],
        ["0412", "412"],
    ],
)
def test_these_may_all_be_one_animal(spellings):
    assert all(parse(a).may_be(parse(b)) for a, b in combinations(spellings, 2))


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("JEUSA000012345678", "HOUSA000012345678"),
        ("JEUSA000012345678", "JECAN000012345678"),
        ("HOCANM1234567", "HOCANF1234567"),
        ("7JE4321", "7HO4321"),
        ("551JE45", "51JE45"),
        ("614HO45", "114HO45"),
        ("1245678", "CAN000000005678"),
        ("12345678", "USA000012345678"),
        ("4-12", "412"),
        ("BELLA12", "ISBELLA12"),
    ],
)
def test_these_are_two_animals(a, b):
    assert not parse(a).may_be(parse(b))


def test_stems_stay_as_stored_pedigrees_have_them():
    stems = [
        parse(text).stem for text in ("JERUSAM000012345678", "124000001234567", "507J0021", "0412", "b 7")
    ]
    assert stems == ["USA:12345678", "CAN:1234567", "7JE21", "#412", "#B 7"]


def test_natural_order_counts_numbers_as_numbers():
    ordered = ["007", "7", "9", "10", "9" * 5000, "a2", "A10", "b"]
    assert sorted([*ordered[3:], *ordered[2::-1]], key=natural_key) == ordered


def test_an_exact_code_is_found_before_an_alias_and_a_doubtful_id_not_at_all():
    index = IdIndex([["200JE1"], ["777JE1"], ["7JE2", "JEUSA000000000009"], ["HOUSA000000000009"]])
    wanted = ["777JE00001", "200JE00001", "507JE2", "JERUSAM000000000009", "USA000000000009", "8JE2"]
    assert [index.find(text) for text in wanted] == [1, 0, 2, 2, None, None]
