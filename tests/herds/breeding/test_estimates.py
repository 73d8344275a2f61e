"""What a thin pedigree hides. The truth comes from simulated breeds, whose whole pedigree is known."""

import json
import random
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
import pytest

from benchmarks.breed import Breed, Knowledge
from benchmarks.inbreeding import score
from herds.breeding import Selection, assemble
from herds.files import Source, read_pedigree
from herds.files.records import InbreedingTable
from tests.herds.breeding.support import bull, cow, percent, warning
from tests.shared_data import shared

SEEDS = range(500, 504)
THIN = Knowledge("thin")
COMPLETE = Knowledge("complete", complete=True)
GROUNDS = {
    "EFI": ({}, {}),
    "the breed's level": ({"efi": None}, {"base_inbreeding": 9}),
    "birth years": ({"efi": None}, {}),
}


@cache
def breed(seed):
    return Breed(seed, calves=250, bulls=20)


@cache
def files(seed, known=THIN):
    return breed(seed).files(known, cows=60, candidates=40)


def assembled(given, bulls=None, **options):
    sires = [replace(sire, **bulls or {}) for sire in given.sires]
    return assemble(given.cows, sires, pedigrees=given.pedigrees, **options)


def test_the_ten_animals_of_the_birth_year_recursion():
    path = shared("inbreeding/unknown_parents_pedigree.csv")
    expected = json.loads(shared("inbreeding/unknown_parents_expected.json").read_text())["calf_inbreeding"]
    cows = [cow(f"COW{n}", breed="HO") for n in (1, 2, 3)]
    data = assemble(
        cows, [bull("BULL1"), bull("BULL2")], pedigrees=read_pedigree([Source("p", path)]).records
    )
    assert data.inbreeding_basis == "estimated"
    assert data.kinship.ravel() / 10_000 == pytest.approx([calf["corrected"] for calf in expected], abs=1e-4)
    assert (data.known_kinship.ravel() / 10_000).tolist() == [calf["uncorrected"] for calf in expected]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ground", GROUNDS)
def test_an_estimate_is_never_below_what_is_known_and_leaves_that_as_it_was(seed, ground):
    bulls, options = GROUNDS[ground]
    given = files(seed, Knowledge("mixed", recent_bulls=True, blank_share=0.2, cow_efi=ground == "EFI"))
    data = assembled(given, bulls, **options)
    recorded = assembled(given, bulls, unknown_parents="unrelated", **options)
    assert (data.inbreeding_basis, recorded.inbreeding_basis) == ("estimated", "pedigree")
    assert np.array_equal(data.known_kinship, recorded.kinship)
    assert (data.kinship >= data.known_kinship).all()
    assert (data.kinship - data.known_kinship).mean() > 40_000


@pytest.mark.parametrize("seed", SEEDS)
def test_the_estimate_shrinks_to_nothing_as_the_pedigree_is_completed(seed):
    deeper = (assembled(files(seed, COMPLETE), generations=n) for n in (1, 3, 6, None))
    added = [(data.kinship - data.known_kinship).mean() / 10_000 for data in deeper]
    assert added == sorted(added, reverse=True)
    assert added[0] > 5
    assert added[-1] < 0.05


def test_birth_years_add_nothing_to_a_pedigree_that_reaches_the_base_year():
    given = files(500, COMPLETE)
    [pedigree] = given.pedigrees
    older = replace(pedigree, births=[birth - 300_000 for birth in pedigree.births])
    data = assembled(replace(given, pedigrees=[older]), {"efi": None})
    assert data.inbreeding_basis == "estimated"
    assert np.array_equal(data.kinship, data.known_kinship)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ground", GROUNDS)
def test_deleting_a_bulls_parents_does_not_make_him_look_safe(seed, ground):
    bulls, options = GROUNDS[ground]
    given = files(seed, Knowledge("recent", recent_bulls=True))
    before = assembled(given, bulls, **options)
    for column in random.Random(seed).sample(range(40), 3):
        him = before.sires[column].id
        sires = [replace(sire, sire="", mgs="") if sire.id == him else sire for sire in given.sires]
        after = assembled(replace(given, sires=sires), bulls, **options).kinship.mean(axis=0) / 10_000
        if ground == "EFI":
            assert after[column] > before.sires[column].efi - 1
        else:
            assert after[column] > np.median(after) - 1.5


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("ground", GROUNDS)
def test_a_cross_of_two_breeds_gets_nothing_added(seed, ground):
    bulls, options = GROUNDS[ground]
    given = files(seed)
    holsteins = [
        replace(s, id=f"H{s.id}", sire=f"H{s.sire}", mgs=f"H{s.mgs}", breed="HO") for s in given.sires
    ]
    given = replace(given, sires=[*given.sires, *holsteins])
    data = assembled(given, bulls, selection=Selection(breeds=("HO", "JE")), **options)
    is_cross = np.array([sire.breed == "HO" for sire in data.sires])
    assert not data.kinship[:, is_cross].any()
    assert data.kinship[:, ~is_cross].min() > 30_000


@pytest.mark.parametrize("label", ["XX", "JE", ""])
def test_a_first_cross_gets_half_with_either_breed(label):
    cows = [cow("1", breed=label, sire="7JE1", mgs="7HO1"), cow("2", breed="JE"), cow("3", breed="HO")]
    bulls = [bull("7HO2", efi=10), bull("7JE2", efi=8)]
    data = assemble(cows, bulls, selection=Selection(breeds=("HO", "JE")))
    # Her unknown granddam goes by the cow's own label, or else by the grandsire.
    assert percent(data) == [[5, 4], [0, 8], [10, 0]]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_supplied_table_is_used_as_it_is_and_only_its_gaps_are_estimated(seed):
    given = files(seed)
    values = np.random.default_rng(seed).integers(0, 900, (60, 40)) / 100
    values[0] = np.nan
    table = InbreedingTable("t.csv", [c.id for c in given.cows], [s.id for s in given.sires], values)
    data, estimated = assembled(given, inbreeding=table), assembled(given)
    assert data.inbreeding_basis == "supplied"
    assert data.kinship[1:] / 10_000 == pytest.approx(values[1:])
    assert np.array_equal(data.known_kinship[1:], data.kinship[1:])
    assert np.array_equal(data.kinship[0], estimated.kinship[0])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_the_rows_does_not_count(seed):
    given, shuffle = (
        files(seed, Knowledge("all", recent_bulls=True, cow_efi=True)),
        random.Random(seed).sample,
    )
    mixed = replace(given, cows=shuffle(given.cows, 60), sires=shuffle(given.sires, len(given.sires)))
    assert np.array_equal(assembled(mixed).kinship, assembled(given).kinship)


@pytest.mark.parametrize(
    "known", [THIN, Knowledge("blank", recent_bulls=True, blank_share=0.1), Knowledge("one", one_sire=True)]
)
def test_plans_avoid_more_than_by_the_pedigree_alone_and_report_about_the_truth(known):
    cases = [files(seed, known) for seed in SEEDS]
    avoided, error = np.mean([score(assembled(given), given) for given in cases], axis=0)
    alone = np.mean([score(assembled(given, unknown_parents="unrelated"), given) for given in cases], axis=0)
    assert avoided > alone[0] + 10
    assert abs(error) < 1.5 < -alone[1]


@pytest.mark.parametrize("seed", SEEDS)
def test_cows_much_shallower_than_the_bulls_are_not_taken_for_outcrosses(seed):
    given = files(seed, Knowledge("deep bulls", complete_for_bulls=True))
    orphans = [replace(her, sire="", mgs="") for her in given.cows]
    efi = np.mean([sire.efi for sire in given.sires])
    for cows in (given.cows, orphans):
        assert assembled(replace(given, cows=cows)).kinship.mean() / 10_000 == pytest.approx(efi, abs=1.2)


def test_a_herd_of_one_sires_daughters_keeps_the_warning_against_him_and_his_sons():
    cows = [cow(str(n), sire="7JE1") for n in range(30)]
    bulls = [bull("7JE1", efi=8), bull("7JE2", sire="7JE1", efi=8), bull("7JE3", sire="7JE9", efi=8)]
    sire, half_brother, stranger = percent(assemble(cows, bulls))[0]
    assert sire > 29
    assert half_brother > 16
    assert stranger == pytest.approx(8, abs=0.7)


def test_a_list_of_one_family_does_not_explain_away_its_efi():
    bulls = [bull(f"7JE{n}", sire="7JE999", mgs="7JE998", efi=8) for n in range(1, 31)]
    assert min(percent(assemble([cow("1", sire="7JE500", mgs="7JE501")], bulls))[0]) > 6


def test_the_grounds_are_taken_in_order():
    herd, born = [cow("1", breed="JE")], date(2023, 5, 1)

    def figures(*bulls, **options):
        return percent(assemble(herd, bulls, **options))[0]

    assert figures(bull("A", efi=7, genomic_efi=3), bull("B", genomic_efi=6), bull("C")) == [7, 6, 7]
    assert figures(bull("A", efi=7), bull("B", price=None, efi=9), bull("C"), base_inbreeding=5) == [7, 8]
    assert figures(bull("A", birth_date=born), base_inbreeding=5) == [5]
    assert figures(bull("A"), ancestors=[bull("A", efi=6), bull("OLD", efi=4)]) == [6]
    assert figures(bull("A", birth_date=born)) == [7.59]
    assert figures(bull("A")) == [0]


def test_the_efi_of_a_bull_whom_his_publisher_could_not_trace_is_no_less_than_the_breeds():
    bulls = [bull("A", efi=6, own_inbreeding=0), bull("B", efi=6, own_inbreeding=4), bull("C", efi=12)]
    assert percent(assemble([cow("1")], bulls)) == [[8, 6, 12]]


def test_a_sires_efi_counts_for_his_daughter_and_for_a_son_without_one():
    sires = [bull("HIGH", price=None, efi=10), bull("LOW", price=None, efi=6)]
    cows = [cow("1", sire="HIGH"), cow("2", sire="LOW"), cow("3")]
    data = assemble(cows, [*sires, bull("A", efi=8), bull("SON1", sire="HIGH"), bull("SON2", sire="LOW")])
    assert data.kinship[0, 0] > data.kinship[2, 0] > data.kinship[1, 0]
    assert data.kinship[2, 1] > data.kinship[2, 2]


@pytest.mark.parametrize(
    ("cows", "bulls", "options", "remedy"),
    [
        ([cow("1")], [bull("A", sire="S")], {}, "A herd file with each cow's sire"),
        ([cow("1", sire="S")], [bull("A")], {}, "A bull list with expected future inbreeding"),
        ([cow("1", sire="S")], [bull("A", efi=8)], {"unknown_parents": "unrelated"}, "let Sireweb estimate"),
    ],
)
def test_without_ground_a_thin_figure_is_a_floor_and_the_most_helpful_file_is_named(
    cows, bulls, options, remedy
):
    data = assemble(cows, bulls, **options)
    assert (data.inbreeding_basis, data.inbreeding_is_floor) == ("pedigree", True)
    assert remedy in warning(data, "at least as inbred as shown")


def test_a_deep_pedigree_is_no_floor():
    assert not assembled(files(500, COMPLETE), unknown_parents="unrelated").inbreeding_is_floor
