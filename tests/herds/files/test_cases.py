"""Small files that were once misread, through the command line."""

import csv
import json
from pathlib import Path

import pytest

from herds.files import Source, read_sires
from sireweb.cli import main

CASES = Path(__file__).with_name("cases")


@pytest.fixture
def run(capsys, monkeypatch):
    def command(folder, *arguments):
        monkeypatch.chdir(CASES / folder)
        try:
            code = main(list(arguments))
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return command


@pytest.fixture
def plan(run):
    def command(folder, *flags, weights="net_merit=1"):
        files = ("--herd", "herd.csv", "--sires", "sires.csv")
        return run(folder, "plan", *files, "--max-share", "1", "--weights", weights, "--json", *flags)

    return command


def matings(result):
    code, out, err = result
    assert code == 0, err
    return {mating["cow"]: mating["sire"] for mating in json.loads(out)["matings"]}


@pytest.fixture
def folder(tmp_path):
    def write(herd, sires="id,net_merit,price,carrier\nA,900,20,HH1C\nB,800,20,HH1F\n"):
        (tmp_path / "herd.csv").write_text(herd)
        (tmp_path / "sires.csv").write_text(sires)
        return tmp_path

    return write


@pytest.mark.parametrize("case", ["two-recessive-columns", "haplotype-heading", "result-column"])
def test_no_carrier_is_mated_to_a_carrier(plan, case):
    assert set(matings(plan(case)).values()) == {"7HO10002"}


def test_a_zoetis_cow_keeps_her_barn_number_and_her_grandsire(plan):
    result = plan("mgs-heading", weights="inbreeding=1")
    assert matings(result) == {"101": "7HO10002"}
    (mating,) = json.loads(result[1])["matings"]
    assert mating.get("known_inbreeding", mating["inbreeding"]) == pytest.approx(12.5)


def test_a_pcdart_cow_goes_by_her_barn_name(plan):
    assert matings(plan("pcdart-id")) == {"ROSE": "7HO10001"}


def test_a_studs_stack_gives_each_bull_his_sire_and_grandsires():
    bulls = read_sires([Source("sires.csv", CASES / "sire-stack" / "sires.csv")]).records
    assert [(bull.name, bull.sire, bull.mgs, bull.mggs) for bull in bulls[:2]] == [
        ("Alder", "Birch", "Cedar", "Dogwood"),
        ("Elm", "Birch", "Fir", "Gum"),
    ]


def test_a_relationship_matrix_is_halved(plan):
    result = plan("relationship-matrix", "--inbreeding", "G.csv", "--max-inbreeding", "6.25")
    assert matings(result) == {"C1": "B2"}
    assert json.loads(result[1])["matings"][0]["inbreeding"] == pytest.approx(2)


def test_unclear_cells_are_questions_that_an_option_answers(plan):
    code, out, err = plan("recessive-cells")
    assert (code, out) == (2, "")
    assert '--cell "HH1 HH2 HH3 free=free"' in err
    assert '--cell "HH1-=free"' in err
    found = matings(plan("recessive-cells", "--cell", "HH1 HH2 HH3 free=free", "--cell", "hh1-=carrier"))
    assert found == dict.fromkeys(["101", "103", "104", "105"], "7HO10001") | {"102": "7HO10002"}


@pytest.mark.parametrize(
    ("case", "animal", "percent"),
    [
        ("ped-comment-line", "4", 25),
        ("ped-extra-column", "4", 25),
        ("ped-r-row-names", "14", 25),
        ("unknown-parent-groups", "3", 0),
    ],
)
def test_research_pedigrees_give_the_right_inbreeding(run, case, animal, percent):
    code, out, _ = run(case, "inbreeding", "--pedigree", "ped.txt")
    last = list(csv.DictReader(out.splitlines()))[-1]
    assert (code, last["id"], float(last["inbreeding"])) == (0, animal, percent)


def test_the_columns_are_accounted_for_on_stderr(plan, folder):
    result = plan(folder("Cow #,NM$,Stall,Lab says\n1,5,3,HH1C\n"))
    assert matings(result) == {"1": "A"}
    assert result[2].splitlines()[:2] == [
        "columns: herd.csv: read Cow # as id, NM$ as net_merit",
        "columns: herd.csv: not used: Stall, Lab says",
    ]
    assert 'warning: herd.csv: The column "Lab says" is not used, but seems to hold carrier' in result[2]


def test_a_column_can_be_named_or_ignored(plan, folder):
    path = folder("Koe,NM$,Lab says\n1,5,HH1C\n")
    assert '--column "HEADING=id"' in plan(path)[2]
    assert matings(plan(path, "--column", "koe=id", "--column", "Lab says=carrier")) == {"1": "B"}
    assert "seems to hold" not in plan(path, "--column", "Koe=ID", "--column", "Lab says=ignore")[2]


def test_a_choice_can_be_kept_to_one_kind_of_file(plan, folder):
    path = folder("id,nm,carrier\n1,5,HH1C\n")
    ignored = [
        line for line in plan(path, "--column", "herd:carrier=ignore")[2].splitlines() if "asked" in line
    ]
    assert ignored == ["columns: herd.csv: ignored, as asked: carrier"]


@pytest.mark.parametrize(
    ("choice", "cause"),
    [("nm", "not of the form"), ("nm=worth", "none of our columns"), ("Papa=sire", "has this heading")],
)
def test_a_column_choice_that_cannot_apply_is_an_error(plan, folder, choice, cause):
    code, _, err = plan(folder("id,nm\n1,5\n"), "--column", choice)
    assert code == 2
    assert cause in err


def test_a_pedigrees_columns_can_be_named_by_their_numbers(run, tmp_path):
    (tmp_path / "p").write_text("M 2001 3 1 2\nF 2003 4 1 3\n")
    named = [f"--column=column {at}={key}" for at, key in ((3, "id"), (4, "sire"), (5, "dam"))]
    assert run(tmp_path, "inbreeding", "--pedigree", "p", *named)[1].endswith("4,25.000000\n")


def test_the_account_of_a_wide_file_is_short_unless_asked(plan, folder):
    names = [f"Trait {number}" for number in range(70)] + [f"Remark {number}" for number in range(71)]
    path = folder("id,net_merit\n1,5\n", f"id,nm,price,{','.join(names)}\nA,1,20{',1.5' * 70}{',x' * 71}\n")
    lines = [line for line in plan(path)[2].splitlines() if line.startswith("columns:")]
    assert len(lines) == 3
    assert sum(map(len, lines)) < 800
    assert lines[1].endswith("and 62 more (--all-columns)")
    whole = plan(path, "--all-columns")[2]
    assert all(name in whole for name in names)
