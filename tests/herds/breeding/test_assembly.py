import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from herds.breeding import MAX_PAIRS, assemble, common_ancestors
from herds.breeding.assembly import check_size
from herds.breeding.simulation import simulate
from herds.files.records import InbreedingTable, InputError, PedigreeRecords
from tests.herds.breeding.support import bull, contents, cow, percent, warning
from tests.herds.pedigree.support import records


def table(cows, sires, values):
    return InbreedingTable("table.csv", cows, sires, np.array(values, float))


def test_daughters_half_sibs_and_granddaughters_have_their_textbook_figures():
    cows = [cow("1", sire="B"), cow("2", sire="S"), cow("3", mgs="B"), cow("4", mggs="B"), cow("5")]
    data = assemble(cows, [bull("B", sire="S")])
    assert percent(data) == [[25], [12.5], [12.5], [6.25], [0]]


def test_without_a_pedigree_nothing_is_inbred_and_the_plan_says_so():
    data = assemble([cow("1"), cow("2")], [bull("A")])
    assert percent(data) == [[0], [0]]
    assert data.warnings == (warning(data, "No pedigree was found"),)


def test_a_code_a_registration_and_a_pedigree_row_meet_in_one_bull_who_is_no_candidate():
    sires = [
        bull("007JE00012", price=None, aliases=("JEUSA000000000012",)),
        bull("B", sire="JERUSAM000000000001"),
    ]
    data = assemble([cow("1", sire="507JE12")], sires, pedigrees=[records("840000000000012 JEUSA1")])
    assert percent(data) == [[6.25]]


def test_a_herd_row_that_gives_both_of_a_sires_ids_links_them_for_other_cows():
    both = cow("1", sire="JEUSA000000000012", parent_aliases=(("JEUSA000000000012", "7JE12"),))
    assert percent(assemble([both, cow("2", sire="7J12")], [bull("JEUSA12")])) == [[25], [25]]


def test_a_barn_number_links_to_the_dam_in_the_herd_even_if_she_is_sold():
    data = assemble([cow("7", sire="B", status="sold"), cow("8", dam="7")], [bull("B")])
    assert percent(data) == [[12.5]]


def test_a_dams_barn_number_that_has_passed_to_a_younger_cow_is_not_linked():
    old = cow("8", dam="7", mgs="A", birth_date=date(2018, 5, 1))
    young = cow("7", sire="B", birth_date=date(2024, 5, 1))
    data = assemble([young, old, cow("9", dam="9", mgs="A")], [bull("A"), bull("B")])
    assert percent(data) == [[0, 25], [12.5, 0], [12.5, 0]]
    assert warning(data, "too young").endswith("7 (dam of 8) and 9 (dam of 9).")


def test_a_cow_and_a_bull_who_are_both_number_one_are_not_related():
    data = assemble([cow("1"), cow("2", sire="1"), cow("3", dam="1")], [bull("1")])
    assert percent(data) == [[0], [25], [0]]
    assert warning(data, "both a cow and a bull").endswith(": 1.")


def test_another_farms_cow_with_the_same_barn_number_lends_no_parents():
    other = records("412 B", aliases=[("412", "JEUSA000000000002")])
    ours = cow("412", aliases=("JEUSA000000000001",))
    assert percent(assemble([ours], [bull("B")], pedigrees=[other])) == [[0]]
    assert percent(assemble([cow("412")], [bull("B")], pedigrees=[other])) == [[25]]


def test_two_rows_for_one_cow_are_refused_with_both_places():
    twice = [
        cow(id, aliases=(tag,), file="herd.csv", row=row)
        for row, id, tag in ((2, "1", "JEUSA9"), (5, "2", "USA9"))
    ]
    with pytest.raises(InputError, match=r"herd\.csv, row 5.*same animal as cow 1 in row 2"):
        assemble(twice, [bull("B")])


def test_ids_keep_their_spelling_come_in_natural_order_and_are_found_by_any_other():
    data = assemble([cow("10"), cow("9", aliases=("JEUSA000000000009",)), cow("09")], [bull("007JE00012")])
    assert [c.id for c in data.cows] == ["09", "9", "10"]
    assert [data.find_cow(text) for text in ("840000000000009", "09", "11")] == [1, 0, None]
    assert (data.sires[0].id, data.find_sire("7J12")) == ("007JE00012", 0)


@pytest.mark.parametrize(
    ("generations", "expected"), [(1, 0), (2, 3.125), (3, 3.125), (4, 3.9062), (None, 3.9062)]
)
def test_generations_limit_how_far_back_kinship_looks(generations, expected):
    cousins = records("1 - D; D G; B S; S G; G P Q; P X Y; Q X Y")
    data = assemble([cow("1")], [bull("B")], pedigrees=[cousins], generations=generations)
    assert percent(data) == [[expected]]


def test_unmatched_ancestors_are_listed_by_the_cows_they_affect():
    cows = [cow("1", sire="X", mgs="Y"), cow("2", sire="Y", mgs="Y"), cow("3", sire="B", dam="1"), cow("4")]
    data = assemble(cows, [bull("B", sire="Z")])
    assert (
        warning(data, "Parents found")
        == "Parents found on file: 1 sire and 1 dam of 4 cows; 0 sires and 0 dams of 1 bull."
    )
    assert warning(data, "no row").endswith("Y (3 cows), X (2 cows) and Z (1 bull).")
    assert warning(data, "No parent is known").endswith(": 4.")


def test_a_bull_with_a_shallow_pedigree_among_deep_ones_is_named():
    herd = simulate(cows=10, sires=5)
    data = assemble(herd.cows, [*herd.sires, bull("NEW", sire=herd.sires[0].id)], pedigrees=[herd.pedigree])
    assert data.cow_depth.tolist() == [16] * 10
    assert warning(data, "Shallow pedigrees may make 1 bull").endswith("NEW (8.5).")


def test_a_loop_among_unrelated_animals_is_mentioned_as_harmless():
    data = assemble([cow("1", sire="B")], [bull("B")], pedigrees=[records("X - Y; Y - X")])
    assert warning(data, "does not affect this plan").endswith("X and Y.")


def test_net_merit_is_estimated_from_ancestors_with_the_herds_mean_for_the_unknown():
    cows = [
        cow("1", 100),
        cow("2", 300),
        cow("3", None, sire="A", dam="1"),
        cow("4", None, sire="A", mgs="B"),
    ]
    data = assemble([*cows, cow("5", None)], [bull("A", 600), bull("B", 400, price=None)])
    assert data.cow_net_merit.tolist() == [100, 300, 350, 600 / 2 + 400 / 4 + 200 / 4, 200]
    assert data.estimated.tolist() == [False, False, True, True, True]
    assert "3 cows" in warning(data, "estimated")


def test_a_herd_with_no_net_merit_at_all_starts_from_zero():
    assert assemble([cow("1", None), cow("2", None, sire="A")], [bull("A", 600)]).cow_net_merit.tolist() == [
        0,
        300,
    ]


def test_a_recessive_is_passed_on_by_the_animals_own_test_or_else_by_its_ancestors():
    old = bull("OLD", price=None, recessives={"JH1": 1, "JNS": 0})
    cows = [
        cow("1", sire="OLD"),
        cow("2", mgs="OLD"),
        cow("3", sire="OLD", recessives={"JH1": 0}),
        cow("4", dam="3"),
        cow("5", recessives={"JH1": 2}),
    ]
    data = assemble(cows, [old, bull("SON", sire="OLD"), bull("X")])
    assert {code: list(p) for code, p in data.cow_transmits.items()} == {"JH1": [0.25, 0.125, 0, 0, 1]}
    assert {code: list(p) for code, p in data.sire_transmits.items()} == {"JH1": [0.25, 0]}


def test_a_supplied_table_is_matched_by_any_spelling_and_replaces_the_pedigree():
    given = table(["2", "JEUSA1", "99"], ["B", "7J1"], [[1, 2], [-0.5, 4.12345], [9, 9]])
    cows = [cow("1", aliases=("JEUSA000000000001",), sire="B"), cow("2")]
    data = assemble(cows, [bull("007JE00001"), bull("B")], inbreeding=given)
    assert data.kinship.tolist() == [[pytest.approx(41234.5, abs=0.5), -5_000], [20_000, 10_000]]
    assert data.warnings == ()


def test_pairs_that_the_table_misses_come_from_the_pedigree_or_are_refused():
    given = table(["1", "2"], ["B"], [[3], [np.nan]])
    data = assemble([cow("1"), cow("2", sire="B")], [bull("B")], inbreeding=given)
    assert percent(data) == [[3], [25]]
    assert "1 of the 2 matings (it leaves out cow 2)" in warning(data, "The inbreeding table")
    with pytest.raises(InputError, match=r"table\.csv: .*cow 2.*add a pedigree"):
        assemble([cow("1"), cow("2")], [bull("B")], inbreeding=given)


def test_two_spellings_in_a_table_may_share_the_values_but_not_contradict_each_other():
    cows, sires = [cow("1"), cow("2")], [bull("7JE1")]
    halves = table(["1", "2"], ["7JE1", "007JE00001"], [[3, np.nan], [4, 4]])
    assert percent(assemble(cows, sires, inbreeding=halves)) == [[3], [4]]
    with pytest.raises(InputError, match="cow 2 and bull 7JE1 have different values: 4"):
        assemble(cows, sires, inbreeding=replace(halves, percent=np.array([[3, 3], [4, 5.0]])))


def test_too_many_pairs_are_refused_with_the_number_of_bulls_that_would_fit():
    check_size(50_000, 600)
    with pytest.raises(InputError, match=f"limit is {MAX_PAIRS:,}. Narrow the list to at most 5,000 bulls"):
        assemble([cow(str(n)) for n in range(6_000)], [bull(f"B{n}") for n in range(5_001)])


def test_common_ancestors_account_for_the_whole_figure_largest_first():
    pedigree = records("1 S D; D G; B S E; E G")
    data = assemble([cow("1")], [bull("B"), bull("S", name="Sam", price=None)], pedigrees=[pedigree])
    found = [(a.id, a.name, a.inbreeding, a.to_cow, a.to_sire) for a in common_ancestors(data, 0, 0)]
    assert found == [("S", "Sam", 12.5, 1, 1), ("G", "", 3.125, 2, 2)]
    assert percent(data) == [[15.625]]


def test_the_order_of_rows_changes_nothing():
    herd = simulate(cows=30, sires=12, generations=6, extras=True)
    cows = [replace(c, net_merit=None if n % 3 else c.net_merit / 7) for n, c in enumerate(herd.cows)]
    rows = list(zip(herd.pedigree.ids, herd.pedigree.sires, herd.pedigree.dams, strict=True))[50:]

    def shuffled(seed):
        mixed = [random.Random(seed).sample(items, len(items)) for items in (cows, herd.sires, rows)]
        pedigree = PedigreeRecords("pedigree.csv", *map(list, zip(*mixed[2], strict=True)))
        return contents(assemble(mixed[0], mixed[1], pedigrees=[pedigree]))

    assert shuffled(1) == shuffled(2)
