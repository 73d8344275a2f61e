"""Pedigrees and relationships, as research programs write them."""

import numpy as np
import pytest

from herds.files import Choices, read_herd, read_inbreeding, read_pedigree
from tests.herds.files.support import fault, workbook

TRIOS = [("11", "", ""), ("12", "", ""), ("13", "11", "12"), ("14", "11", "13")]
BARE = "11 0 0\n12 0 0\n13 11 12\n14 11 13\n"


def each(form):
    return "".join(form.format(*line.split(), n=n) + "\n" for n, line in enumerate(BARE.splitlines(), 1))


PEDIGREES = {
    "comments": '# the sire and dam of each animal, by "id\n#\n' + BARE.replace("\n13", "\n# calves\n13"),
    "other marks for comments": "% from the herd book\n#2020 export\n" + BARE,
    "a title": "The herd book of Hillside\n" + BARE,
    "dams first, and further columns": "animal dam sire\n" + each("{0} {2} {1} 2001"),
    "PLINK with headings": "FID IID PID MID SEX PHENO\n" + each("HOL {} {} {} 2 -9"),
    "many comments": "# a line, of many; really\n" * 300 + BARE,
    "a comment after a row": BARE.replace("12 0 0", "12 0 0  # bought in"),
    "a comment above commas": "# herd book, 2020, by id\n" + each("{},{},{}"),
    "commented headings": "# animal dam sire\n" + each("{0} {2} {1}"),
    "commented headings with commas": "#id,dam,sire\n" + each("{0},{2},{1}"),
    "a comment that only mentions headings": "# Columns: animal sire dam\n" + each("{} {} {} 2001"),
    "a comment above headings": "# id of sire\nid sire dam\n" + BARE,
    "further columns": each("{} {} {} 2001 F 0.25"),
    "further columns in some rows": BARE.replace("14 11 13", "14 11 13 2006"),
    "further columns without headings": "id sire dam\n" + each("{} {} {} 200{n}"),
    "further columns with commas": each("{},{},{},2001"),
    "R's write.table": '"id" "sire" "dam"\n' + each('"{n}" {} {} {}').replace(" 0", " NA"),
    "R without quotes": "id\tsire\tdam\n" + each("{n}\t{}\t{}\t{}"),
    "R with commas": '"id","sire","dam"\n' + each('"{n}",{},{},{}'),
    "R's write.csv": '"","id","sire","dam"\n' + each('"{n}",{},{},{}'),
    "R with IDs as row names": '"sire" "dam"\n' + each('"{}" {} {}'),
    "R with IDs as row names and a column": "id sire dam\n" + each("{0} {0} {1} {2}"),
    "R without column names": each('"{n}" {} {} {}'),
    "R's stand-in headings": '"V1" "V2" "V3"\n' + BARE,
    "R's stand-in headings and row names": '"V1" "V2" "V3"\n' + each('"{n}" {} {} {}'),
    "a data frame's index": ",sire,dam\n" + each("{},{},{}"),
    "unknown-parent groups": BARE.replace(" 0 0", " -2 -3"),
    "groups with rows": "-1 0 0\n-2 0 0\n" + BARE.replace(" 0 0", " -2 UPG3"),
    "PLINK": each("HOL {} {} {} 2 -9"),
    "PLINK with the ID as the family": each("{0} {0} {1} {2} 1 -9"),
    "PLINK with a family for each": each("{n} {} {} {} 0 1.5"),
    "PLINK 2": "#FID\tIID\tPAT\tMAT\tSEX\n" + each("HOL\t{}\t{}\t{}\t2"),
    "six columns that are not PLINK's": each("{} {} {} 2001 1 0"),
    "a sheet": workbook({"A": [[*map(int, line.split()), 2001] for line in BARE.splitlines()]}),
}


def trios(sources):
    (pedigree,) = read_pedigree(sources).records
    return list(zip(pedigree.ids, pedigree.sires, pedigree.dams, strict=True))


@pytest.mark.parametrize("form", PEDIGREES)
def test_every_form_gives_the_same_pedigree(file, form):
    assert trios(file(PEDIGREES[form])) == TRIOS


def test_a_bare_pedigree_may_go_by_names(file):
    assert trios(file("Oak 0 0\nIvy Oak 0\n")) == [("Oak", "", ""), ("Ivy", "Oak", "")]


def test_plink_ids_that_recur_go_by_their_family(file):
    content = "A 1 0 0 1 -9\nA 2 1 0 2 -9\nB 1 0 0 1 -9\n"
    assert trios(file(content)) == [("A_1", "", ""), ("A_2", "A_1", ""), ("B_1", "", "")]


def test_bare_columns_in_another_order_are_not_guessed(file):
    content = "1 M 0 0 2001\n2 F 0 0 2001\n3 F 1 2 2003\n"
    assert "no row of headings" in fault(read_pedigree, file(content)).message


def test_a_herd_may_have_rs_row_names(file):
    (cow,) = read_herd(file('"id" "nm"\n"7" 101 400\n')).records
    assert (cow.id, cow.net_merit) == ("101", 400)


# Mrode, Linear Models for the Prediction of Animal Breeding Values, the relationships of table 2.1.
A = np.array(
    [
        [1, 0, 0.5, 0.5, 0.5, 0.25],
        [0, 1, 0.5, 0, 0.25, 0.625],
        [0.5, 0.5, 1, 0.25, 0.625, 0.5625],
        [0.5, 0, 0.25, 1, 0.625, 0.3125],
        [0.5, 0.25, 0.625, 0.625, 1.125, 0.6875],
        [0.25, 0.625, 0.5625, 0.3125, 0.6875, 1.125],
    ]
)


def square(values, top=",1,2,3,4,5,6", mark=",", lower=False):
    rows = [[at, *row[: at if lower else None]] for at, row in enumerate(values.round(6).tolist(), 1)]
    return top + "\n" + "".join(mark.join(map(str, row)) + "\n" for row in rows)


def pairs(values, top=""):
    return top + "".join(f"{i + 1} {j + 1} {values[i, j]}\n" for i in range(6) for j in range(i + 1))


MATRICES = {
    "square": square(A),
    "a corner that says inbreeding": square(A, "inbreeding %,1,2,3,4,5,6"),
    "R's write.table": square(A, '"1" "2" "3" "4" "5" "6"', " "),
    "the lower triangle": square(A, lower=True),
    "the lower triangle with spaces": square(A, "1 2 3 4 5 6", " ", lower=True),
    "no IDs down the side": "1,2,3,4,5,6\n" + "".join(",".join(map(str, row)) + "\n" for row in A),
    "decimal commas": square(A, ";1;2;3;4;5;6", ";").replace(".", ","),
    "R's names for numbers": square(A, ",X1,X2,X3,X4,X5,X6"),
    "the IDs last": "1,2,3,4,5,6,\n"
    + "".join(",".join(map(str, [*row, at])) + "\n" for at, row in enumerate(A, 1)),
    "in percent": square(100 * A),
    "kinship": square(A / 2),
    "kinship in percent": square(50 * A),
    "pairs": pairs(A, "ID1 ID2 relationship\n"),
    "pairs without headings": pairs(A),
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_told_by_its_diagonal(file, form):
    table = read_inbreeding(file(MATRICES[form])).records
    assert table.cows == table.sires == list("123456")
    np.testing.assert_allclose(table.percent, 50 * A)


def test_relationships_without_a_diagonal_need_a_heading_or_a_choice(file):
    content = "cow,A,B\n1,0.53,0.04\n"
    assert "as a relationship 26.5%" in fault(read_inbreeding, file(content)).message
    chosen = read_inbreeding(file(content), Choices(inbreeding_unit="relationship"))
    headed = read_inbreeding(file(content.replace("cow", "Relationship")))
    assert chosen.records.percent.tolist() == headed.records.percent.tolist() == [[26.5, 2]]


def test_one_cows_row_of_a_relationship_matrix_is_recognised(file):
    assert read_inbreeding(file("id,C1,B1,B2\nC1,1.02,0.5,0.04\n")).records.percent[0, 1:].tolist() == [25, 2]


def test_cows_and_bulls_that_share_numbers_are_no_relationship_matrix(file):
    table = read_inbreeding(file("cow,1,2\n1,1.0,6.25\n2,3.1,1.1\n")).records
    assert table.percent.tolist() == [[1, 6.25], [3.1, 1.1]]


@pytest.mark.parametrize("unit", ["", "relationship"])
@pytest.mark.parametrize(
    "values", [0.6 + 0.7 * A, 0.7 + 0.3 * np.eye(6), 2 * A], ids=["0.5", "IBS", "doubled"]
)
def test_a_scale_that_cannot_be_inbreeding_is_refused(file, values, unit):
    found = fault(read_inbreeding, file(square(values)), Choices(inbreeding_unit=unit))
    assert "cannot be inbreeding" in found.message


@pytest.mark.parametrize(
    ("content", "unit", "cause"),
    [
        (square(A), "fraction", "the unit is not fraction"),
        (square(A / 2), "relationship", "the unit is not relationship"),
        ("cow,A,B\n1,6.25,0\n", "relationship", "cannot be above 2"),
        ("1.0,0.5,0.1,0.0\n0.5,1.0,0.2,0.0\n0.1,0.2,1.0,0.0\n0.0,0.0,0.0,1.0\n", "", "no row of headings"),
        ("1 0.5 0\n0.5 1 0\n0 0 1\n", "", "no row of headings"),
    ],
)
def test_a_unit_that_the_values_contradict_or_a_matrix_without_ids_is_refused(file, content, unit, cause):
    assert cause in fault(read_inbreeding, file(content), Choices(inbreeding_unit=unit)).message
