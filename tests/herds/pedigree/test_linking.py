import random

import pytest

from herds.pedigree.ids import ParsedIds
from herds.pedigree.linking import link_files
from herds.pedigree.loops import looped
from tests.herds.pedigree.support import records


def linked(*files):
    return link_files([records(file) if isinstance(file, str) else file for file in files], ParsedIds())


def family(result):
    names = [*(text or "?" for text in result.ids), "-"]
    parents = zip(result.pedigree.sire, result.pedigree.dam, strict=True)
    return {names[animal]: f"{names[sire]} {names[dam]}" for animal, (sire, dam) in enumerate(parents)}


def test_an_unsorted_pedigree_with_one_known_parent_and_parents_without_rows_is_linked():
    result = linked("C B -; B A X")
    assert family(result) == {"A": "- -", "X": "- -", "B": "A X", "C": "B -"}
    assert dict(zip(result.ids, result.on_file, strict=True)) == {
        "A": False,
        "X": False,
        "B": True,
        "C": True,
    }
    assert result.warnings == []


def test_unnamed_dams_link_the_grandsires_and_add_nothing_to_depth():
    result = linked("C S - M G")
    calf = result.ids.index("C")
    sire, dam = result.pedigree.sire, result.pedigree.dam
    assert [result.ids[a] for a in (sire[calf], sire[dam[calf]], sire[dam[dam[calf]]])] == ["S", "M", "G"]
    assert result.pedigree.depth(result.named)[calf] == 1 / 2 + 1 / 4 + 1 / 8


def test_a_maternal_grandsire_fills_in_a_named_dams_sire_but_does_not_overrule_her_row():
    assert family(linked("C S D M"))["D"] == "M -"
    result = linked("C S D M; D N -")
    assert family(result)["D"] == "N -"
    assert result.warnings == [
        "The sire of D is given as N in pedigree.csv and M in pedigree.csv. N is used."
    ]


def test_birth_dates_show_which_link_of_a_loop_to_cut():
    result = linked("A - C - - 1990; B - A - - 1994; C S B - - 1999")
    assert family(result) == {"A": "- -", "S": "- -", "B": "- A", "C": "S B"}
    assert result.warnings == [
        "The pedigree has a loop: A, B and C are their own ancestors. "
        "C (born 1999) cannot be the dam of A (born 1990), so that link is ignored."
    ]


def test_without_dates_every_link_of_the_loop_is_cut_and_no_other():
    result = linked("A S C; B - A; C S B; D - C")
    assert family(result) == {"A": "S -", "S": "- -", "B": "- -", "C": "S -", "D": "- C"}
    assert "A, B and C" in result.warnings[0]


def test_a_line_that_only_joins_two_loops_is_kept():
    result = linked("A - B; B - A; M - A; X M Y; Y - X")
    assert (family(result)["M"], family(result)["X"], len(result.warnings)) == ("- A", "M -", 2)


def test_an_animal_that_is_its_own_parent_keeps_the_other_one():
    result = linked("7JE1 007JE00001 D")
    assert family(result)["7JE1"] == "- D"
    assert result.warnings == ["7JE1 is recorded as its own sire. That link is ignored."]


def test_a_loop_through_an_unnamed_dam_names_her_by_her_calf():
    assert "A and the dam of A" in linked("A - - A").warnings[0]


def test_a_files_loops_are_found_without_linking_it():
    assert looped(records("A - B; B - A; C - A; D D -")) == ["A", "B", "D"]


def test_an_id_used_as_both_sire_and_dam_is_named():
    [warning] = linked("A X -; B - X").warnings
    assert "both as a sire and as a dam or cow: X." in warning


def test_the_first_file_wins_a_disagreement_and_the_second_fills_its_blanks():
    result = linked(records("A S -", "one.csv"), records("A T D", "two.csv"))
    assert family(result)["A"] == "S D"
    assert result.warnings == ["The sire of A is given as S in one.csv and T in two.csv. S is used."]


def test_a_registered_sire_is_preferred_to_a_code_that_leads_nowhere_without_a_fuss():
    result = linked("A 7JE1 -", "A JEUSA000000000001 -")
    assert (family(result)["A"], result.warnings) == ("JEUSA000000000001 -", [])


def test_a_number_in_two_herd_books_is_two_bulls_and_a_calfs_breed_says_which():
    result = linked(
        "JEUSA000000000001; HOUSA000000000001; JEUSA000000000002 USA000000000001;"
        "HOUSA000000000003 USA000000000001; X USA000000000001"
    )
    assert family(result)["JEUSA000000000002"] == "JEUSA000000000001 -"
    assert family(result)["HOUSA000000000003"] == "HOUSA000000000001 -"
    assert family(result)["X"] == "USA000000000001 -"
    assert (
        "could each mean more than one animal, so they are not linked: USA000000000001" in result.warnings[0]
    )


def test_a_jerseys_sire_is_not_the_holstein_with_his_number():
    result = linked("HOUSA000000000001; JEUSA000000000002 USA000000000001")
    assert family(result)["JEUSA000000000002"] == "USA000000000001 -"


def test_a_bull_and_a_cow_with_one_number_are_told_apart_by_the_column():
    result = linked("HOCANM77; HOCANF77; X CAN000000000077 124000000000077")
    assert (family(result)["X"], result.warnings) == ("HOCANM77 HOCANF77", [])


@pytest.mark.parametrize(
    ("text", "sire"),
    [
        ("X 507JE1; 7JE1 S", "7JE1"),
        ("X 7JE1; 507JE1 S", "507JE1"),
        ("X 777JE1; 200JE1 S", "200JE1"),
        ("X 777JE1; 200JE1; 777JE00001", "777JE00001"),
        ("X 200JE1; 200JE1; 777JE00001", "200JE1"),
        ("X 507JE1; 7JE1 S; 507JE1 T", "507JE1"),
        ("X 0412; 412 S", "412"),
        ("X 007; 7; 007", "007"),
    ],
)
def test_an_alias_links_unless_the_exact_id_is_another_animals(text, sire):
    assert family(linked(text))["X"] == f"{sire} -"


def test_two_ids_on_one_row_are_one_animal_but_a_word_beside_many_is_not():
    pairs = [("JEUSA000000000001", "7JE1"), ("A", "GRADE"), ("B", "GRADE")]
    result = family(linked(records("JEUSA000000000001 S; A 7JE1; B", aliases=pairs)))
    assert (result["A"], result["B"]) == ("JEUSA000000000001 -", "- -")


def test_one_code_beside_two_registrations_does_not_make_them_one_bull():
    pairs = [("JEUSA000000000001", "7JE1"), ("JEUSA000000000002", "7JE1")]
    result = linked(records("A JEUSA000000000001; B JEUSA000000000002", aliases=pairs))
    assert family(result)["A"] != family(result)["B"]
    assert "kept apart: 7JE1 with JEUSA000000000002" in result.warnings[0]


def test_two_farms_pedigrees_do_not_share_a_cow_by_her_barn_number():
    one = records("412 S; 500 - 412", "one.csv", [("412", "JEUSA000000000001")])
    two = records("412 T; 600 - 412", "two.csv", [("412", "JEUSA000000000002")])
    result = family(linked(one, two))
    assert (result["500"], result["600"]) == ("- JEUSA000000000001", "- JEUSA000000000002")


@pytest.mark.parametrize("seed", range(60))
def test_a_pedigree_full_of_faults_links_the_same_in_any_order(seed):
    rng = random.Random(seed)
    spellings = (
        "{}",
        "0{}",
        "7JE{}",
        "507JE{}",
        "JEUSA00000000000{}",
        "USA00000000000{}",
        "HOLUSAF00000000000{}",
    )

    def animal():
        return rng.choice(spellings).format(rng.randint(1, 4))

    rows = [
        " ".join(
            [animal(), *(rng.choice((animal(), "-")) for _ in range(4)), str(rng.choice((0, 1990, 2000)))]
        )
        for _ in range(12)
    ]
    pairs = [(animal(), animal()) for _ in range(2)]
    first, second = (
        linked(records(";".join(rng.sample(rows, 12)), aliases=rng.sample(pairs, 2))) for _ in "12"
    )
    assert (first.ids, first.warnings) == (second.ids, second.warnings)
    assert first.pedigree.sire.tolist() == second.pedigree.sire.tolist()
    assert first.pedigree.dam.tolist() == second.pedigree.dam.tolist()
