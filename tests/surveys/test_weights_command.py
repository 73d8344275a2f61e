import csv
import json
import subprocess
import sys

import pytest

from sireweb.cli import main
from tests.shared_data import shared

HEADER = "respondent,left,right,ratio\n"


@pytest.fixture
def weights(tmp_path, capsys):
    def run(rows, *flags):
        (tmp_path / "answers.csv").write_text(HEADER + rows)
        code = main(["weights", str(tmp_path / "answers.csv"), *flags])
        return code, *capsys.readouterr()

    return run


def test_the_group_is_the_consistent_respondents(weights):
    code, out, err = weights("007,a,b,2\n007,b,c,2\n007,c,a,1/4\nx,a,b,5\nx,b,c,5\nx,c,a,5\n", "--json")
    result = json.loads(out)
    expected = pytest.approx({"a": 4 / 7, "b": 2 / 7, "c": 1 / 7})
    assert (code, err) == (0, "")
    assert result["respondents"][0] == {
        "id": "007",
        "weights": expected,
        "lambda_max": pytest.approx(3),
        "consistency_ratio": 0,
        "consistent": True,
    }
    assert result["respondents"][1]["consistent"] is False
    assert result["group"] == {"aij": expected, "aip": expected, "consensus": pytest.approx(1)}


def test_the_table_names_its_random_index(weights):
    lines = weights("Ann,a,b,3\n")[1].splitlines()
    assert lines[1].split() == ["Ann", "0.750", "0.250", "0.000", "yes"]
    assert "Saaty 1980" in lines[5]


def test_with_nobody_consistent_there_is_no_group_and_a_warning(weights):
    code, out, err = weights("x,a,b,5\nx,b,c,5\nx,c,a,5\n", "--json")
    assert (code, json.loads(out)["group"]) == (0, None)
    assert "No respondent is consistent" in err


@pytest.mark.parametrize(
    ("text", "ratio"),
    [
        ("0.11", 1 / 9),
        ("0.111", 1 / 9),
        ("0.33", 1 / 3),
        ('"0,333"', 1 / 3),
        ("3-Jan", 1 / 3),
        ("0.16", 1 / 6),
        ("0.13", 1 / 8),
        ("0.15", 0.15),
        ("2.5", 2.5),
    ],
)
def test_a_rounded_fraction_is_taken_for_the_fraction(weights, text, ratio):
    result = json.loads(weights(f"x,a,b,{text}\n", "--json")[1])["respondents"][0]["weights"]
    assert result["a"] / result["b"] == pytest.approx(ratio)


def test_a_whole_matrix_in_mixed_case_reads_as_its_pairs(weights):
    whole = weights("x,net_merit,net_merit,1\nx,net_merit,b,3\nX,B,Net merit,0.33\nx,b,b,1\n")
    assert whole == weights("x,net_merit,b,3\n")


def test_a_blank_ratio_is_an_unanswered_pair(weights):
    code, out, err = weights("x,a,b,2\nx,b,c,2\nx,a,c,\n")
    assert code == 0
    assert "0.571" in out
    assert "row 4, column ratio: There is no ratio" in err


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("x,a,b,10\n", 'row 2, column ratio, value "10": A ratio runs from 1/9 to 9'),
        ("x,a,b,0\n", "A ratio runs from"),
        ("x,a,b,-3\n", "A ratio runs from"),
        ("x,a,b,much\n", "not a number"),
        ("x,a,b,3\nx,b,a,3\n", "x has already given 1/3 for b against a"),
        ("x,a,a,3\n", "compared with itself"),
        ("x,a,,3\n", "column right: The objective is missing"),
        ("x,a,b,3\n,a,c,3\n", "The respondent is missing"),
        ("x,a,b,3\nx,c,d,3\n", "nothing links c, d to a, b"),
        ("".join(f"x,a,o{n},2\n" for n in range(9)), "at most 9 objectives"),
    ],
)
def test_bad_input_exits_2_with_its_cause(weights, rows, cause):
    code, out, err = weights(rows)
    assert (code, out) == (2, "")
    assert cause in err


def test_564_real_answer_sets_keep_their_published_consistency_through_a_file(weights):
    with shared("ahp/edible_cities_real.csv").open() as file:
        sets = {row["respondent"] + row["block"]: row for row in csv.DictReader(file)}
    rows = "".join(
        f"{name},i{a},i{b},{row[f'a{a}{b}']}\n" for name, row in sets.items() for a, b in ("12", "13", "23")
    )
    found = {
        row["id"]: row["consistency_ratio"] for row in json.loads(weights(rows, "--json")[1])["respondents"]
    }
    assert len(found) == 564
    assert found == pytest.approx(
        {name: float(row["published_cr_ri058"]) for name, row in sets.items()}, abs=1e-4
    )


def test_the_command_loads_no_django():
    code = "import sys, sireweb.commands.weights; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
