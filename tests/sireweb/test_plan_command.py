import csv
import json
import random
import subprocess
import sys
from dataclasses import dataclass

import pytest
from python_calamine import CalamineWorkbook

from herds.breeding.simulation import simulate
from sireweb.cli import main
from tests.shared_data import shared

WEIGHTS = "net_merit=0.6,inbreeding=0.3,semen_cost=0.1"
SIRES = "id,net_merit,price\nA,500,30\nB,400,20\nC,300,15\nD,200,10\nE,100,5\n"


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def plan(self):
        assert self.code == 0, self.err
        return json.loads(self.out)

    @property
    def sires(self):
        return [mating["sire"] for mating in self.plan["matings"]]


def herd_of(size):
    return "id,net_merit\n" + "".join(f"{number},100\n" for number in range(1, size + 1))


@pytest.fixture
def run(tmp_path, capsys):
    """Keyword arguments are files: `herd="..."` writes herd.csv and passes it as --herd."""

    def run_plan(*flags, weights=WEIGHTS, as_json=True, **files):
        args = ["plan", "--weights", weights, *map(str, flags), *["--json"] * as_json]
        for kind, text in ({"herd": herd_of(5), "sires": SIRES} | files).items():
            (tmp_path / f"{kind}.csv").write_text(text, encoding="utf-8")
            args += [f"--{kind}", str(tmp_path / f"{kind}.csv")]
        try:
            code = main(args)
        except SystemExit as stop:
            code = stop.code
        return Result(code, *capsys.readouterr())

    return run_plan


@pytest.mark.parametrize("case", range(4))
def test_the_reference_herd_gives_the_independent_solution(run, case):
    expected = json.loads(shared("reference-herd/expected.json").read_text())
    wanted = expected["minimax"][case]
    plan = run(
        weights=",".join(f"{key}={weight}" for key, weight in wanted["weights"].items()),
        herd=shared("reference-herd/herd.csv").read_text(),
        sires=shared("reference-herd/sires.csv").read_text(),
        pedigree=shared("pedigrees/optisel_PedigWithErrors.csv").read_text(encoding="utf-8"),
    ).plan
    for key, result in plan["objectives"].items():
        assert result["ideal"] == pytest.approx(expected["ideal"][key], abs=1e-4)
        assert result["anti_ideal"] == pytest.approx(expected["anti_ideal"][key], abs=1e-4)
        assert plan["single_objective"][key]["values"] == pytest.approx(
            expected["single_objective"][key], abs=1e-4
        )
    assert plan["status"] == "optimal"
    assert plan["bound"] - 1e-6 <= wanted["optimum"] <= plan["minimax"] + 1e-6
    assert plan["minimax"] - plan["bound"] <= 0.05 / 76
    assert max(order["cows"] for order in plan["portfolio"]) <= expected["cap"]


def test_one_cow_gets_the_bull_that_balances_the_goals(run):
    assert run(herd=herd_of(1), weights="net_merit=1,semen_cost=1").sires == ["C"]


def test_four_cows_get_four_different_bulls(run):
    assert sorted(run(herd=herd_of(4), weights="net_merit=1").sires) == ["A", "B", "C", "D"]


def test_too_few_bulls_exits_3_and_the_share_that_it_names_works(run):
    result = run(herd=herd_of(76))
    assert (result.code, result.out) == (3, "")
    assert "need at least 6 bulls" in result.err
    assert "Raise the share limit to 0.22 " in result.err
    assert len(run("--max-share", "0.22", herd=herd_of(76)).sires) == 76
    assert run("--max-share", "0.21", herd=herd_of(76)).code == 3


def test_equal_prices_hold_cost_at_its_ideal(run):
    plan = run("--max-share", "100%", sires="id,net_merit,price\nA,500,20\nB,400,20\n").plan
    cost = plan["objectives"]["semen_cost"]
    assert (cost["value"], cost["ideal"], cost["anti_ideal"], plan["minimax"]) == (40, 40, 40, 0)


def test_without_a_pedigree_inbreeding_is_zero_and_a_warning_says_why(run):
    result = run()
    assert result.plan["objectives"]["inbreeding"]["value"] == 0
    assert any("pedigree" in warning for warning in result.plan["warnings"])
    assert result.err == "".join(f"warning: {warning}\n" for warning in result.plan["warnings"])


def test_weights_are_scaled_and_an_omitted_one_is_zero(run):
    plan = run(weights="Net_Merit=3, inbreeding=0").plan
    assert plan["weights"] == {"net_merit": 1, "inbreeding": 0, "semen_cost": 0}


def test_negative_net_merit_is_planned_like_any_other(run):
    sires = "id,net_merit,price\nA,-50,10\nB,-200,10\n"
    plan = run(herd="id,net_merit\n1,-30\n", sires=sires).plan
    assert [(mating["sire"], mating["net_merit"]) for mating in plan["matings"]] == [("A", -40)]


def test_faults_in_every_file_are_named_by_row_and_column(run, tmp_path):
    result = run(
        "--out", tmp_path / "plan.csv", herd="id,net_merit\n1,5\n2,lots\n", sires=SIRES + "F,1,cheap\n"
    )
    assert (result.code, result.out) == (2, "")
    assert 'herd.csv, row 3, column net_merit, value "lots"' in result.err
    assert 'sires.csv, row 7, column price, value "cheap"' in result.err
    assert not (tmp_path / "plan.csv").exists()


@pytest.mark.parametrize(
    ("flags", "weights", "cause"),
    [
        ([], "net_merit=0", "at least one weight"),
        ([], "net_merit=-1", "from 0 up"),
        ([], "net_merit=nan", "from 0 up"),
        ([], "net_merit=0,6", "decimals take a point"),
        ([], "net_merit=1,NET_MERIT=2", "weighed twice"),
        ([], "inbreeding:max=1", "always min"),
        ([], "fertility=1", 'column called "fertility"'),
        ([], ",".join(f"t{n}=1" for n in range(10)), "at most 9"),
        (["--max-share", "20"], WEIGHTS, "such as 0.2"),
        (["--max-sires", "2.5"], WEIGHTS, "whole number"),
        (["--min-average", "DPR"], WEIGHTS, "COLUMN=VALUE"),
        (["--out", "plan.pdf"], WEIGHTS, ".csv or .xlsx"),
        (["--pedigree", "absent.csv"], WEIGHTS, "absent.csv"),
        (["--encoding", "klingon"], WEIGHTS, "klingon"),
    ],
)
def test_a_bad_option_exits_2_with_its_cause(run, flags, weights, cause):
    result = run(*flags, weights=weights)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_an_input_file_is_never_overwritten(run, tmp_path):
    assert run("--out", tmp_path / "herd.csv").code == 2
    assert (tmp_path / "herd.csv").read_text() == herd_of(5)


def test_the_order_of_rows_does_not_change_the_plan(run, tmp_path):
    simulate(cows=30, sires=12, generations=6, extras=True).write(tmp_path / "herd")
    files = {kind: (tmp_path / "herd" / f"{kind}.csv").read_text() for kind in ("herd", "sires", "pedigree")}
    shuffled = {}
    for kind, text in files.items():
        header, *rows = text.splitlines()
        shuffled[kind] = "\n".join([header, *random.Random(1).sample(rows, len(rows))])
    assert run(**files).plan == run(**shuffled).plan


FARM = {
    "herd": "id,net_merit,lactation,carrier,sire\n1,0,0,,\n2,0,1,JH1,\n3,0,2,,S\n",
    "pedigree": "id,sire,dam\nA,S,\n",
    "sires": "id,net_merit,price,calving_ease,carrier,in_tank,SCS,DPR\n"
    "A,500,30,3,JH1,0,3.0,0\nB,400,20,2,,0,2.9,1\nC,100,10,1,,2,2.6,3\n",
}


@pytest.mark.parametrize(
    ("flags", "sires"),
    [
        ("", "ABA"),
        ("--recessive-risk off", "AAA"),
        ("--recessive-risk 30", "AAA"),
        ("--max-inbreeding 10", "ABB"),
        ("--heifer-calving-ease 2", "BBA"),
        ("--use-tank", "ACA"),
        ("--budget 120", "BBB"),
        ("--budget $1,000", "ABA"),
        ("--min-average DPR=1 --min-average DPR=0", "BBB"),
        ("--max-average scs=2.9", "BBB"),
        ("--max-sires 1", "BBB"),
        ("--min-cows 2", "BBB"),
        ("--top 1 --recessive-risk off", "AAA"),
    ],
)
def test_each_rule_is_set_by_its_flag_and_column(run, flags, sires):
    assert "".join(run("--max-share", 1, *flags.split(), weights="net_merit=1", **FARM).sires) == sires


def test_supply_and_locks_come_from_their_columns(run):
    herd = "id,net_merit,locked_sire\n1,0,\n2,0,C\n3,0,\n"
    sires = "id,net_merit,price,max_units\nA,500,9,3\nB,400,9,\nC,300,9,\n"
    chosen = run("--max-share", 1, herd=herd, sires=sires).sires
    assert (chosen[1], sorted(chosen)) == ("C", ["A", "B", "C"])


@pytest.mark.parametrize(("weights", "sire"), [("SCS=1", "C"), ("SCS:min=1", "C"), ("SCS:max=1", "A")])
def test_a_sire_column_can_be_weighed_in_either_direction(run, weights, sire):
    result = run("--max-share", 1, weights=weights, sires=FARM["sires"])
    assert set(result.sires) == {sire}
    assert result.plan["weights"]["SCS"] == 1


def test_minisum_takes_a_corner_where_minimax_takes_the_middle(run):
    files = {"herd": herd_of(1), "sires": "id,net_merit,price\nA,100,30\nB,45,20\nC,0,10\n"}
    assert run(weights="net_merit=0.55,semen_cost=0.45", **files).sires == ["B"]
    assert run("--method", "minisum", weights="net_merit=0.55,semen_cost=0.45", **files).sires == ["A"]


def test_a_supplied_table_and_a_price_list_are_used(run):
    result = run(
        *("--services", 1.5),
        weights="inbreeding=1",
        herd=herd_of(1),
        sires="id,net_merit\nA,500\nB,400\n",
        prices="id,price\nA,10\nB,25\n",
        inbreeding="cow,sire,inbreeding\n1,A,9.5\n1,B,4.25\n",
    )
    assert result.plan["means"] == {"net_merit": 250, "inbreeding": 4.25, "semen_cost": 37.5}
    assert [(order["units"], order["cost"]) for order in result.plan["portfolio"]] == [(2, 50)]


def test_generations_limits_how_far_back_kinship_looks(run):
    files = {"herd": herd_of(1), "sires": "id,net_merit,price\nA,1,1\n"}
    files["pedigree"] = "id,sire,dam\n1,S1,\nA,S2,\nS1,G,\nS2,G,\n"
    assert run(**files).plan["matings"][0]["inbreeding"] == 3.125
    assert run("--generations", 1, **files).plan["matings"][0]["inbreeding"] == 0


def test_the_readable_table_leads_with_the_order(run):
    lines = run("--max-share", 1, weights="net_merit=1", herd=herd_of(2), as_json=False).out.splitlines()
    assert lines[:4] == [
        "2 cows, 1 bull: order 4 units for $120",
        "",
        "Sire  Cows  Units  Price $  Cost $",
        "A        2      4    30.00  120.00",
    ]
    assert lines[-1].startswith("Proven optimal: no plan within the rules balances these goals better.")


def test_a_name_cannot_send_control_codes_to_the_terminal(run):
    assert "Daisy [2J" in run(herd="id,net_merit,name\n1,5,Daisy\x1b[2J\n", as_json=False).out


def test_out_writes_files_in_which_ids_and_names_stay_text(run, tmp_path):
    herd = "id,net_merit,name\n0012,100,=1+1\n840003249920158,100,Daisy\n"
    run("--out", tmp_path / "plan.csv", herd=herd)
    run("--out", tmp_path / "plan.XLSX", herd=herd)
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["cow"], row["cow_name"]) for row in rows] == [
        ("0012", "'=1+1"),
        ("840003249920158", "Daisy"),
    ]
    with (tmp_path / "plan.XLSX").open("rb") as file:
        cells = CalamineWorkbook.from_filelike(file).get_sheet_by_name("Matings").to_python()
    assert [(row[0], row[4]) for row in cells[1:]] == [("0012", "=1+1"), ("840003249920158", "Daisy")]


def test_the_real_command_plans_without_loading_django(tmp_path):
    (tmp_path / "herd.csv").write_text(herd_of(5))
    (tmp_path / "sires.csv").write_text(SIRES)
    files = ["--herd", tmp_path / "herd.csv", "--sires", tmp_path / "sires.csv"]
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "sireweb",
        "plan",
        *files,
        "--weights",
        WEIGHTS,
        "--json",
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert len(json.loads(done.stdout)["matings"]) == 5
    assert "numpy" in done.stderr
    assert "django" not in done.stderr
