"""The command line on what a farm has: sire and grandsire only."""

import csv
import io
import json

import pytest

from sireweb.cli import main
from tests.shared_data import shared
from tests.sireweb.test_plan_command import run  # noqa: F401

HERD = "ID,SID,MGSID\n101,7JE1001,7JE1002\n"
RATED = (
    "naab,net_merit,price,sire,mgs,Expected future inbreeding\n"
    "7JE2001,500,20,JEUSA000000000011,JEUSA000000000012,11.5\n"
    "7JE2002,499,20,JEUSA000000000013,JEUSA000000000014,6.0\n"
)
MOSTLY_INBREEDING = "net_merit=0.1,inbreeding=0.9"


@pytest.fixture
def plan(run):  # noqa: F811
    return lambda *flags, **more: run("--max-share", 1, *flags, **{"weights": "net_merit=1"} | more)


def test_the_bulls_efi_decides_where_the_pedigree_shows_nothing(plan):
    report = plan(herd=HERD, sires=RATED, weights=MOSTLY_INBREEDING).plan
    [mating] = report["matings"]
    assert (mating["sire"], mating["inbreeding"], mating["known_inbreeding"]) == ("7JE2002", 6, 0)
    assert (report["inbreeding_basis"], report["inbreeding_is_floor"]) == ("estimated", False)
    text = plan(herd=HERD, sires=RATED, weights=MOSTLY_INBREEDING, as_json=False).out
    assert "Inbreeding %, estimated  Known %" in text


def test_unrelated_gives_the_recorded_figure_as_a_floor_and_says_that_the_weight_did_nothing(plan):
    given = {"herd": HERD, "sires": RATED, "weights": MOSTLY_INBREEDING}
    result = plan("--unknown-parents", "unrelated", **given)
    assert (result.sires, result.plan["means"]["inbreeding"]) == (["7JE2001"], 0)
    assert (result.plan["inbreeding_basis"], result.plan["inbreeding_is_floor"]) == ("pedigree", True)
    assert "The weight on inbreeding has no effect" in result.err
    assert "Inbreeding, at least (%)" in plan("--unknown-parents", "unrelated", as_json=False, **given).out


def test_the_limit_and_the_flag_go_by_what_is_known(plan, tmp_path):
    sires = "naab,net_merit,price,sire,efi\n7JE1,900,20,7JE1001,14\n7JE2,800,20,7JE5,14\n"
    result = plan("--max-inbreeding", 6.25, "--out", tmp_path / "out.csv", herd=HERD, sires=sires)
    assert result.sires == ["7JE2"]
    assert result.plan["means"]["inbreeding"] > 12.5
    assert "12.5% or more" not in result.err
    [row] = csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig")))
    assert row["note"] == "merit estimated, inbreeding estimated (0.00% known)"
    assert "Known inbreeding is 12.5% or more in 1 mating" in plan(herd=HERD, sires=sires).err


def test_the_breeds_level_stands_in_for_a_missing_efi(plan):
    result = plan("--base-inbreeding", "7.5%", herd=HERD, sires="naab,net_merit,price\n7JE1,900,20\n")
    assert result.plan["means"]["inbreeding"] == 7.5
    assert "is not a percentage from 0 to 50" in plan("--base-inbreeding", 80).err


@pytest.mark.parametrize(
    ("herd", "sires", "limit", "expected"),
    [
        (
            "ID,NM$,SID\n101,400,151HO09001\n",
            "naab,net_merit,price\n551HO09001,900,20\n7HO10002,800,20\n",
            6.25,
            "7HO10002",
        ),
        (
            "ID,NM$,CBRD,SID\n101,300,J,70000123\n",
            "naab,net_merit,price,sire\n7JE9001,600,20,JEUSA000070000123\n7JE9002,550,20,JEUSA000070000456\n",
            3,
            "7JE9002",
        ),
        (
            "ID,NM$,SID\n101,400,29HO90001\n",
            "Naab Code,Name,Net Merit,price,Sire x MGS x MGGS\n"
            "029HO90001,Alder,700,20,Birch x Cedar x Dogwood\n"
            "029HO90002,Elm,900,20,Birch x Fir x Gum\n029HO90003,Hazel,800,20,Ironwood x Juniper x Larch\n",
            3,
            "029HO90003",
        ),
    ],
)
def test_close_kin_are_seen_through_a_loose_link(plan, herd, sires, limit, expected):
    assert plan("--max-inbreeding", limit, herd=herd, sires=sires).sires == [expected]


def test_a_suggestion_is_printed_and_can_be_confirmed(plan):
    given = {"herd": "id,sire\n1,Birtch\n", "sires": "naab,name,nm,price\n7JE1,Birch,9,5\n7JE2,Oak,1,5\n"}
    asked = plan("--max-inbreeding", 6, **given)
    assert asked.sires == ["7JE1"]
    assert "Birtch (1 cow) is not linked. It may be 7JE1 (Birch)." in asked.err
    assert plan("--max-inbreeding", 6, "--match", "Birtch=7JE1", **given).sires == ["7JE2"]
    assert "not linked" not in plan("--no-match", "Birtch=7JE1", **given).err


def test_an_earlier_list_deepens_the_pedigree_and_offers_no_bull(plan):
    earlier = "naab,nm,price,sire\n7JE1001,2000,1,JEUSA000000000011\n"
    assert plan("--max-inbreeding", 3, herd=HERD, sires=RATED, ancestors=earlier).sires == ["7JE2002"]


def own_inbreeding(capsys, path, *flags):
    assert main(["inbreeding", "--pedigree", str(path), *map(str, flags)]) == 0
    out, err = capsys.readouterr()
    return {row["id"]: float(row["inbreeding"]) for row in csv.DictReader(io.StringIO(out))}, err


def test_each_of_the_ten_animals_own_inbreeding(capsys):
    path = shared("inbreeding/unknown_parents_pedigree.csv")
    expected = json.loads(shared("inbreeding/unknown_parents_expected.json").read_text())["inbreeding"]
    figures, err = own_inbreeding(capsys, path, "--unknown-parents", "estimate")
    assert figures == pytest.approx(expected)
    assert "Holsteins are assumed" in err
    assert own_inbreeding(capsys, path)[0]["COW3"] == 0


def test_own_inbreeding_by_breed_by_level_and_without_ground(capsys, tmp_path):
    path, estimate = tmp_path / "pedigree.csv", ("--unknown-parents", "estimate")
    path.write_text("id,sire,dam,birth_year\nJEUSA1,,,2018\nHOUSA2,,,2018\nXXUSA3,JEUSA1,HOUSA2,2023\n")
    assert own_inbreeding(capsys, path, *estimate)[0] == {"HOUSA2": 7.7, "JEUSA1": 6.65, "XXUSA3": 0}
    path.write_text("id,sire,dam\nA,,\nB,A,\nC,A,B\n")
    figures, err = own_inbreeding(capsys, path, *estimate)
    assert figures == {"A": 0, "B": 0, "C": 25}
    assert "an estimate needs birth years" in err
    assert own_inbreeding(capsys, path, *estimate, "--base-inbreeding", 8)[0] == {"A": 8, "B": 8, "C": 31}
