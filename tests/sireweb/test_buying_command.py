"""Semen types, packs and discounts through the command, on figures that can be worked out by hand."""

import csv

import pytest

import sireweb
from optimizer.planning.order_text import order_lines
from sireweb.cli import main
from tests.sireweb.test_plan_command import run  # noqa: F401  (a fixture)

HERD = "id,net_merit,lactation\n" + "".join(f"{n},{10 * n},{n % 2}\n" for n in range(1, 11))
SIRES = (
    "id,net_merit,price,calving_ease,reliability\n"
    "7HO1,500,20,2,75\n507HO1,500,40,2,75\n29HO2,400,18,2,90\n7AN3,,5,4,\n29AN4,,9,1,\n"
)
TIERS = "stud,min_units,discount\nSelect Sires,25,30\nSelect Sires,50,40\n"


@pytest.fixture
def farm(run):  # noqa: F811
    def plan(*flags, **files):
        return run(
            "--max-share", 1, *flags, **{"herd": HERD, "sires": SIRES, "weights": "net_merit=1"} | files
        )

    return plan


def rows(plan, *keys):
    return sorted(tuple(order[key] for key in keys) for order in plan["portfolio"])


def test_types_come_from_naab_codes_and_heifers_get_the_easy_beef_bull(farm):
    plan = farm("--sexed", "30%", "--beef", 0.2, "--heifer-calving-ease", 2).plan
    assert [mating["semen"] for mating in plan["matings"]] == ["beef"] * 2 + ["conventional"] * 5 + [
        "sexed"
    ] * 3
    assert [mating["sire"] for mating in plan["matings"][:2]] == ["7AN3", "29AN4"]
    assert rows(plan, "naab", "company", "units", "cost") == [
        ("29AN4", "ABS Global", 2, 18),
        ("507HO1", "Select Sires", 8, 320),  # 3 x 2 / 0.85, rounded up
        ("7AN3", "Select Sires", 2, 10),
        ("7HO1", "Select Sires", 10, 200),
    ]
    assert (plan["bill"], plan["expected_heifers"], plan["expected_beef_calves"]) == (548, 5.05, 2)
    assert plan["matings"][-1]["backups"] == []


def test_without_an_option_sexed_and_beef_products_change_nothing(farm):
    plan = farm().plan
    assert rows(plan, "sire", "semen", "units", "cost") == [("7HO1", "conventional", 20, 400)]


def test_a_spare_pack_is_bought_where_it_lowers_the_bill(farm):
    plan = farm("--pack", 5, discounts=TIERS).plan
    assert rows(plan, "units", "spare", "discount", "cost") == [(25, 5, 30, 350)]
    assert (plan["means"]["semen_cost"], plan["discounts"][0]["next_units"]) == (35, 50)


def test_the_text_and_the_csv_show_types_and_terms(tmp_path, capsys):
    flags = ["plan", "--weights", "net_merit=1", "--max-share", "1", "--heifers-needed", "4", "--pack", "5"]
    for name, text in {"herd": HERD, "sires": SIRES, "discounts": TIERS}.items():
        (tmp_path / f"{name}.csv").write_text(text)
        flags += [f"--{name}", str(tmp_path / f"{name}.csv")]
    assert main([*flags, "--out", str(tmp_path / "out.csv")]) == 0
    text = capsys.readouterr().out
    assert "Select Sires: 25 units, at 30% off the list price. 25 more units would reach 40% off." in text
    assert (
        "Expect about 4 heifer calves, once every cow is in calf. That meets the 4 needed. 1 cow will" in text
    )
    assert "75% reliable" in text
    first, second, *_ = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert [(row["semen"], row["net_merit"]) for row in (first, second)] == [
        ("beef", ""),
        ("conventional", "260.0"),
    ]


@pytest.mark.parametrize(
    ("flags", "advice", "mended"),
    [
        (["--heifers-needed", 10], "Lower the heifers needed to 9,", ["--heifers-needed", 9]),
        (
            ["--sexed", 0.7, "--beef", 0.5],
            "Lower the share for beef to 0.3 ",
            ["--sexed", 0.7, "--beef", 0.3],
        ),
        (["--sexed", 0.8, "--max-share", 0.5], "sexed semen to 0.5 ", ["--sexed", 0.5, "--max-share", 0.5]),
        (["--pack", 25, "--budget", 400], "$450", ["--pack", 25, "--budget", 450]),
    ],
)
def test_impossible_settings_get_the_nearest_value_that_works(farm, flags, advice, mended):
    result = farm(*flags)
    assert (result.code, advice in result.err) == (3, True), result.err
    assert farm(*mended).code == 0


def test_a_type_that_nobody_sells_is_named(farm):
    result = farm("--beef", 0.2, sires="id,net_merit,price\nA,1,10\n")
    assert (result.code, "No beef bull is on offer for 2 cows (1 and 2)" in result.err) == (3, True)


def test_five_bulls_at_75_percent_make_a_team_of_95(run):  # noqa: F811
    sires = "id,net_merit,price,reliability\n" + "".join(f"{bull},1,10,75\n" for bull in "ABCDE")
    assert run(herd=HERD, sires=sires).plan["team_reliability"] == 95


def test_a_tall_cow_gets_a_short_bull(farm):
    herd, sires = (
        "id,net_merit,Stature\n1,0,2\n2,0,-2\n",
        "id,net_merit,price,STA\nA,1,9,2\nB,1,9,-2\nC,9,9,0\n",
    )
    assert farm(herd=herd, sires=sires, weights="STA:near:0=1").sires == ["B", "A"]


def test_a_trait_with_no_usual_direction_gets_a_warning(farm):
    sires = "id,net_merit,price,Horns,DPR\nA,1,9,2,1\n"
    assert "Horns has no usual direction" in farm(sires=sires, weights="Horns=1").err
    assert "usual direction" not in farm(sires=sires, weights="Horns:max=1,DPR=1").err


def test_simpler_orders_are_the_plans_that_the_limit_gives(farm):
    sires = "id,net_merit,price,max_units\n" + "".join(
        f"B{n},{500 - 10 * n},20,{2 if n < 10 else 99}\n" for n in range(11)
    )
    plan = farm("--simpler", sires=sires).plan
    assert [(order["max_sires"], order["bulls"]) for order in plan["simpler_orders"]] == [(5, 5), (8, 8)]
    # With five, cows 5 to 10 trade bulls of 460 to 410 for one of 400.
    assert plan["simpler_orders"][0]["net_merit"] == pytest.approx(-(60 + 50 + 40 + 30 + 20 + 10) / 2 / 10)
    assert "simpler_orders" not in farm(sires=sires).plan


def test_the_calculator_gives_penn_states_example(capsys):
    assert main(["heifers", "--cows", "1000", "--cull-rate", "35%", "--losses", "0.1"]) == 0
    assert capsys.readouterr().out == "385\n"
    assert sireweb.heifers_needed(cows=100, cull_rate=0.3, losses=0, first_calving=28) == 35


def test_a_discount_can_make_a_dearer_beef_bull_the_cheapest(farm):
    plan = farm("--beef", 0.2, discounts="stud,min_units,discount\nABS,4,50\n").plan
    assert rows(plan, "sire", "units", "cost") == [("29AN4", 4, 18), ("7HO1", 16, 320)]  # 7AN3 would cost 20

    plan = farm("--beef", 0.2, discounts="stud,min_units,discount\nABS,5,50\n").plan
    assert rows(plan, "sire", "units", "cost") == [("7AN3", 4, 20), ("7HO1", 16, 320)]  # 5 of 29AN4: 22.50


def keywords(folder, **files):
    for name, text in (files := {"herd": HERD} | files).items():
        (folder / f"{name}.csv").write_text(text)
    return {name: folder / f"{name}.csv" for name in files} | {"weights": {"net_merit": 1}, "max_share": 1}


def test_a_file_of_beef_bulls_needs_no_net_merit_but_is_not_enough_alone(tmp_path):
    dairy = "id,net_merit,price\n7HO1,500,20\n"
    given = keywords(tmp_path, sires="id,price\n7AN3,5\n", dairy=dairy) | {"beef": 0.2}
    lists = [given.pop("dairy"), given["sires"]]

    plan = sireweb.plan(**given | {"sires": lists})

    assert rows(plan.report, "sire") == [("7AN3",), ("7HO1",)]
    assert not [text for text in plan.warnings if "net_merit" in text or "mixes breeds" in text]
    with pytest.raises(sireweb.InputError, match="All the bulls on the list are beef bulls"):
        sireweb.plan(**given)


@pytest.mark.parametrize(("stud", "name"), [("", "Stud 901"), ("Hill Farm", "Hill Farm")])
def test_tiers_under_a_bare_code_show_the_name_that_is_known(tmp_path, stud, name):
    sires, tiers = f"id,stud,net_merit,price\n901HO1,{stud},500,20\n", "stud,min_units,discount\n901,9,10\n"

    plan = sireweb.plan(**keywords(tmp_path, sires=sires, discounts=tiers))

    assert order_lines(plan.report)[0].startswith(f"{name}: 20 units, at 10% off")
