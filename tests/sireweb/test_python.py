import inspect
import json
import logging
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import sireweb
from examples import study
from sireweb.cli import main
from tests.servers import clean_env
from tests.shared_data import shared
from tests.wording.support import shouting

HERD = pd.DataFrame(
    {
        "id": [1, 2, 3, 4],
        "net_merit": [100, 200, np.nan, 0],
        "sire": [840003200000001, np.nan, np.nan, np.nan],
    }
)
SIRES = pd.DataFrame(
    {
        "id": ["840003200000001", "B", "C"],
        "net_merit": [500, 400, 100.125],
        "price": [30, 20, 5],
        "SCS": [3, 2.9, 2.5],
    }
)


def test_dataframes_and_keywords_give_what_files_and_flags_give(tmp_path, capsys):
    plan = sireweb.plan(
        herd=HERD,
        sires=SIRES,
        weights={"net_merit": 3, "SCS:min": 1},
        max_share=0.5,
        max_inbreeding=6.25,
        max_average={"price": 25},
        recessive_risk=None,
    )
    for name, frame in (("herd", HERD), ("sires", SIRES)):
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    flags = "--weights net_merit=3,SCS:min=1 --max-share 50% --max-inbreeding 6.25 --max-average price=25"
    files = ["--herd", str(tmp_path / "herd.csv"), "--sires", str(tmp_path / "sires.csv")]
    assert main(["plan", *files, *flags.split(), "--recessive-risk", "off", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert plan.to_dict() == printed
    assert plan.matings.to_dict("records") == printed["matings"]
    assert plan.portfolio.to_dict("records") == printed["portfolio"]
    # Her sire's ID, which pandas holds as a float, still names him.
    assert plan.matings.set_index("cow").loc["1", "sire"] != "840003200000001"
    assert plan.objectives.loc["SCS", ["weight", "direction"]].tolist() == [0.25, "min"]


def test_the_reference_herd_gives_the_independent_solution():
    folder = shared("reference-herd")
    expected = json.loads((folder / "expected.json").read_text())["single_objective"]
    pedigree = shared("pedigrees/optisel_PedigWithErrors.csv")
    plan = sireweb.plan(
        pd.read_csv(folder / "herd.csv"), folder / "sires.csv", "inbreeding=1", pedigree=str(pedigree)
    )
    assert plan.means["inbreeding"] == pytest.approx(expected["inbreeding"]["inbreeding"], abs=1e-3)
    assert plan.to_dict()["inbreeding_basis"] == "pedigree"


def test_an_index_of_ids_counts_and_row_numbers_do_not():
    table = pd.DataFrame([[9.0, 2.0, 5.0]] * 4, index=[1, 2, 3, 4], columns=SIRES["id"].tolist())
    for herd in (HERD.set_index("id"), HERD.iloc[::-1], [HERD[:2], HERD[2:]]):
        plan = sireweb.plan(
            herd, SIRES.set_index("id").rename_axis(None), {"inbreeding": 1}, inbreeding=table, max_share=1
        )
        assert plan.matings[["cow", "sire", "inbreeding"]].to_numpy().tolist() == [
            [c, "B", 2] for c in "1234"
        ]


def test_rules_that_name_animals_are_keywords_too(tmp_path):
    rules = {
        "locks": {1: "C"},
        "left_out_cows": [4],
        "excluded_sires": "840003200000001",
        "in_tank": {"B": 3},
    }
    plan = sireweb.plan(
        HERD, SIRES, pd.Series({"net_merit": 1}), max_share=1, out=tmp_path / "plan.csv", **rules
    )
    assert plan.portfolio[["sire", "cows", "units"]].to_numpy().tolist() == [["B", 2, 1], ["C", 1, 2]]
    assert pd.read_csv(tmp_path / "plan.csv")["sire"].tolist() == ["C", "B", "B"]


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"max_share": 20}, sireweb.InputError, 'max_share: "20" is not a share'),
        ({"max_sires": 2.5}, sireweb.InputError, "whole number"),
        ({"use_tank": "no"}, sireweb.InputError, "neither True nor False"),
        ({"weights": {"net_merit": -1}}, sireweb.InputError, "weights: .* from 0 up"),
        ({"herd": "absent.csv"}, sireweb.InputError, "absent.csv"),
        (
            {"herd": HERD.assign(net_merit="lots")},
            sireweb.InputError,
            r"herd \(DataFrame\), row 2, column net_merit",
        ),
        ({"herd": {"id": [1]}}, TypeError, "a path or a DataFrame"),
        ({"max_sire": 2}, TypeError, "Did you mean 'max_sires'"),
        ({"max_sires": 1}, sireweb.ImpossiblePlan, "Allow 2 bulls"),
    ],
)
def test_a_fault_names_its_cause(changes, error, words):
    with pytest.raises(error, match=words):
        sireweb.plan(
            **{"herd": HERD, "sires": SIRES, "weights": {"net_merit": 1}, "max_share": 0.5} | changes
        )


def test_warnings_are_logged_and_kept_as_data(caplog):
    with caplog.at_level(logging.WARNING, "sireweb"):
        plan = sireweb.plan(HERD.assign(colour="red"), SIRES, {"net_merit": 1}, max_share=1)
    assert "not used: colour" in caplog.text
    close = next(warning for warning in plan.warnings if warning.code == "plan.close")
    assert (close.severity, close.parameters["count"]) == ("serious", 1)
    assert close in caplog.messages
    with shouting():
        assert str(close) == "INBREEDING IS 12.5% OR MORE IN 1 MATING: COW 1."
        assert close in plan.to_dict()["warnings"]


def test_weights_of_a_dataframe():
    answers = pd.DataFrame({"farm": ["a", "b"], "x_vs_y": [2, 1 / 3], "x_vs_z": [4, 1], "y_vs_z": [2, 3]})
    found = sireweb.weights(answers, column={"farm": "respondent"})
    assert found.weights.loc["a"].tolist() == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert found.weights.loc["b"].tolist() == pytest.approx([0.2, 0.6, 0.2])
    assert found.respondents.to_dict("records") == found.to_dict()["respondents"]
    assert found.group.aip["y"] == pytest.approx((2 / 7 + 0.6) / 2)


def test_inbreeding_is_a_series_in_percent_by_id():
    # Mrode (2005), Table 2.1.
    pedigree = pd.DataFrame({"id": [3, 4, 5, 6], "sire": [1, 1, 4, 5], "dam": [2, None, 3, 2]})
    assert sireweb.inbreeding(pedigree).to_dict() == {"1": 0, "2": 0, "3": 0, "4": 0, "5": 12.5, "6": 12.5}
    estimated = sireweb.inbreeding(pedigree, unknown_parents="estimate", base_inbreeding=8)
    assert estimated[["1", "5"]].tolist() == pytest.approx([8, 12.5 + 0.875 * 8])


def test_every_flag_is_a_keyword_that_help_shows(capsys):
    for name in ("plan", "weights", "inbreeding"):
        with pytest.raises(SystemExit):
            main([name, "--help"])
        flags = {word.strip("[],") for word in capsys.readouterr().out.split() if word.startswith("--")}
        keywords = {
            f"--{keyword.replace('_', '-')}"
            for keyword in inspect.signature(getattr(sireweb, name)).parameters
        }
        assert flags - keywords <= {"--help", "--json"}
        assert len(flags) > 5
    assert "max_sires: Most bulls in the order." in sireweb.plan.__doc__


def test_python_needs_no_django_and_the_command_no_pandas(tmp_path):
    HERD.to_csv(tmp_path / "herd.csv", index=False)
    SIRES.to_csv(tmp_path / "sires.csv", index=False)
    script = """
import sys, sireweb
from sireweb.cli import main
main("plan --herd herd.csv --sires sires.csv --weights net_merit=1 --max-share 1".split())
assert "pandas" not in sys.modules
assert len(sireweb.plan("herd.csv", "sires.csv", {"net_merit": 1}, max_share=1).matings) == 4
assert "django" not in sys.modules
"""
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=clean_env(), capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr


def test_the_example_repeats_the_papers_study(capsys):
    groups, cows, means = study.main()
    assert "Simulated producers" in capsys.readouterr().out
    assert len(groups) > 1
    assert groups[study.GOALS].sum(axis=1).tolist() == pytest.approx([1] * len(groups))
    assert (cows.sum() == 76).all()
    assert cows.max().max() == 15
    assert np.count_nonzero(cows["only net_merit"]) == 6
    assert means.loc["net_merit"].idxmax() == "only net_merit"
    assert means.loc[["inbreeding", "semen_cost"]].idxmin(axis=1).tolist() == [
        "only inbreeding",
        "only semen_cost",
    ]
