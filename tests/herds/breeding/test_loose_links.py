"""A half-brother of the cow shows as 12.5, her sire as 25, and a link that is not made as 0."""

import random
from dataclasses import replace
from datetime import date

import pytest

from herds.breeding import Decision, Selection, assemble
from tests.herds.breeding.support import bull, cow, warning
from tests.herds.pedigree.support import records

JERSEY, HOLSTEIN = "JEUSA000070000123", "HOUSA000070000123"


def known(cows, bulls, **options):
    data = assemble(cows, bulls, unknown_parents="unrelated", selection=Selection(("HO", "JE")), **options)
    return (data.kinship[0] / 10_000).tolist(), data


def born(year):
    return date(year, 6, 1)


@pytest.mark.parametrize(
    ("hers", "his"),
    [
        ("70000123", JERSEY),
        ("000070000123", "USA000070000123"),
        (JERSEY, "70000123"),
        ("3200648784", "JE840003200648784"),
        ("151JE09001", "551JE9001"),
        ("550JE9001", "250JE09001"),
    ],
)
def test_two_forms_of_a_sire_who_has_no_row_are_one(hers, his):
    figures, data = known([cow("1", sire=hers)], [bull("7JE1", sire=his)])
    assert figures == [12.5]
    assert warning(data, "Linked").count(" as ") == 1


@pytest.mark.parametrize(
    ("text", "sire"),
    [
        ("70000123", bull("7JE1", aliases=(JERSEY,))),
        (JERSEY, bull("7JE1", aliases=("70000123",))),
        ("151HO09001", bull("551HO09001")),
        ("551HO9001", bull("151HO09001")),
        ("birch", bull("7JE1", name="BIRCH")),
        ("Birch", bull("7JE1", name="JX HILLTOP ALDER BIRCH {6}-P-ET")),
        ("Main Thing", bull("7JE1", name="HILLTOP MAIN THING-ET")),
        ("Zoe-Red", bull("7JE1", name="Zoë")),
    ],
)
def test_a_loosely_written_sire_is_found_in_the_list(text, sire):
    figures, data = known([cow("1", sire=text)], [sire])
    assert figures == [25]
    assert f"{text} as " in warning(data, "Linked") or f" as {text}" in warning(data, "Linked")


def test_a_link_leads_on_through_the_pedigree_and_further_loose_links():
    pedigree = records(f"{JERSEY} 151JE500")
    assert known([cow("1", sire="70000123")], [bull("551JE500")], pedigrees=[pedigree])[0] == [12.5]


def test_a_name_is_found_in_a_pedigree_only_for_an_animal_known_to_be_a_bull():
    pedigree = replace(records(f"{JERSEY} 7JE1"), names=["Hilltop Birch"])
    figures, data = known([cow("1", sire="Birch")], [bull("7JE1")], pedigrees=[pedigree])
    assert figures == [0]
    assert JERSEY in warning(data, "Birch (1 cow) is not linked")
    assert known([cow("1", sire="Birch")], [bull("7JE2", sire=JERSEY)], pedigrees=[pedigree])[0] == [12.5]


def test_a_bull_listed_under_both_codes_is_one_ancestor_unless_the_rows_disagree():
    old, new = bull("151HO9001", price=None, name="Birch"), bull("551HO9001", name="Birch")
    assert known([cow("1", sire=old.id)], [old, new])[0] == [25]
    for ours, theirs in (
        ({}, {"name": "Cedar"}),
        ({"sire": "7HO1"}, {"sire": "7HO2"}),
        ({"birth_date": born(2015)}, {"birth_date": born(2021)}),
        ({"aliases": (HOLSTEIN,)}, {"aliases": ("HOUSA000070000456",)}),
    ):
        assert known([cow("1", sire=old.id)], [replace(old, **ours), replace(new, **theirs)])[0] == [0]


@pytest.mark.parametrize(
    ("her", "bulls", "doubt"),
    [
        (cow("1", sire="70000123"), [bull("7JE1", sire=JERSEY), bull("7HO1", sire=HOLSTEIN)], HOLSTEIN),
        (cow("1", sire="70000123"), [bull("7JE1", sire=JERSEY), bull("7JE2", sire="JECAN70000123")], JERSEY),
        (cow("1", sire="70000123", breed="HO"), [bull("7JE1", sire=JERSEY)], "of another breed"),
        (cow("1", sire="412"), [bull("JEUSA000000000412")], "may be a barn number"),
        (cow("1", sire="Birch"), [bull("7JE1", name="Birch"), bull("7JE2", name="Oak Birch-ET")], "7JE2"),
        (
            cow("1", sire="Birch", birth_date=born(2020)),
            [bull("7JE1", name="Birch", birth_date=born(2022))],
            "born too late",
        ),
        (cow("1", sire="Birtch"), [bull("7JE1", name="Birch")], "7JE1 (Birch)"),
        (cow("1", sire="51JE9001"), [bull("551JE9001")], "551JE9001"),
    ],
)
def test_a_doubtful_match_is_suggested_and_not_made(her, bulls, doubt):
    figures, data = known([her], bulls)
    assert not any(figures)
    assert doubt in warning(data, f"{her.sire} (1 cow) is not linked")


def test_the_cows_breed_or_age_settles_which_of_two_is_meant():
    bulls = [bull("7HO1", sire=HOLSTEIN), bull("7JE1", sire=JERSEY)]
    assert known([cow("1", sire="70000123", breed="JE")], bulls)[0] == [0, 12.5]
    namesakes = [bull(f"7JE{year}", name="Birch", birth_date=born(year)) for year in (2016, 2023)]
    assert known([cow("1", sire="Birch", birth_date=born(2020))], namesakes)[0] == [25, 0]


@pytest.mark.parametrize("seed", range(5))
def test_a_barn_number_never_becomes_a_registration_by_chance(seed):
    rng = random.Random(seed)
    numbers = [str(rng.randrange(10 ** (digits - 1), 10**digits)) for digits in (2, 3, 4, 5, 6) * 3]
    cows = [cow(own, dam=dam, sire=sire) for own, dam, sire in zip(*[iter(numbers)] * 3, strict=True)]
    cows.append(cow("2019001", dam="2015007"))
    pedigree = records(";".join(f"JEUSA{int(n):012} 7JE1" for n in [*numbers, 2019001, 2015007]))
    assert not assemble(cows, [bull("7JE1")], pedigrees=[pedigree]).kinship.any()


def test_a_cows_own_bare_registration_links_with_more_than_the_number_to_go_by():
    pedigree = records(";".join(f"JEUSA00007000000{n} 7JE1 - - - 2020" for n in (1, 2, 3)))

    def figure(*cows):
        return known(cows, [bull("7JE1")], pedigrees=[pedigree])[0]

    assert figure(cow("70000001")) == [0]
    assert figure(cow("412", aliases=("70000001",))) == [25]
    assert figure(cow("70000001", birth_date=born(2020))) == [25]
    assert figure(*(cow(f"7000000{n}") for n in (1, 2, 3))) == [25]


def test_a_bull_is_not_his_own_namesake_grandsire_nor_a_cow_anyones_sire():
    figures, data = known(
        [cow("1", sire="Rose"), cow("2", name="Rose")], [bull("7JE1", name="Oak", mgs="Oak")]
    )
    assert figures == [0]
    assert not [text for text in data.warnings if "inked" in text]


def test_a_confirmed_match_is_made_and_a_rejected_one_is_neither_made_nor_offered():
    her, bulls = [cow("1", sire="Birch")], [bull("7JE1", name="Birch"), bull("7JE2", name="Birch")]
    assert known(her, bulls, decisions=[Decision("BIRCH", "007JE00002")])[0] == [0, 25]
    assert known(her, bulls, decisions=[Decision("Birch", "7JE2", accepted=False)])[0] == [25, 0]
    figures, data = known(her, bulls[:1], decisions=[Decision("Birch", "7JE1", accepted=False)])
    assert figures == [0]
    assert not [text for text in data.warnings if "inked" in text]
    assert known([cow("1", sire="412")], bulls, decisions=[Decision("412", "7JE1")])[0] == [25, 0]


def test_a_confirmed_bull_who_has_left_the_list_is_not_replaced_by_his_namesake():
    bulls = [bull("7JE2", name="Birch"), bull("7JE3", sire="7JE1")]
    assert known([cow("1", sire="Birch")], bulls, decisions=[Decision("Birch", "7JE1")])[0] == [0, 12.5]


def test_bulls_of_earlier_lists_are_ancestors_with_their_merit_and_recessives():
    earlier = [
        bull("7JE1", 400, name="Birch", aliases=(JERSEY,), recessives={"JH1": 1}),
        bull("7JE1", 300, sire="7JE9"),
        bull("7JE2", 1, sire="7JE8"),
    ]
    cows = [cow("1", None, sire="Birch"), cow("2", 100)]
    figures, data = known(
        cows, [bull("7JE2", 500, sire="7JE9"), bull("7JE3", sire=JERSEY)], ancestors=earlier
    )
    assert figures == [6.25, 12.5]
    assert [(sire.id, sire.net_merit) for sire in data.sires] == [("7JE2", 500), ("7JE3", 300)]
    assert data.cow_net_merit[0] == (400 + 100) / 2
    assert data.cow_transmits["JH1"][0] == 0.25


def test_a_short_number_in_an_earlier_list_is_nobody_in_this_one():
    assert known([cow("9", sire="1")], [bull("2", sire="S")], ancestors=[bull("1", sire="S")])[0] == [0]
