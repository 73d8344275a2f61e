from dataclasses import replace

import pandas as pd
from django.urls import reverse

import sireweb
from optimizer.versions import solve_again
from tests.optimizer.small_farm import STOCK, newest, sires, solved_plan
from tests.sireweb.test_plan_command import run  # noqa: F401

HERD = "id,status\n1,open\n2,pregnant\n3,dry\n4,bred\n"


def test_the_flag_and_the_keyword_leave_out_pregnant_and_dry_cows(run, tmp_path):  # noqa: F811
    result = run("--only-open", herd=HERD)
    assert [mating["cow"] for mating in result.plan["matings"]] == ["1", "4"]
    assert "Left out as pregnant or dry: 2 cows (2 and 3)." in result.err
    assert len(run(herd=HERD).sires) == 4
    plan = sireweb.plan(
        pd.read_csv(tmp_path / "herd.csv"), tmp_path / "sires.csv", "net_merit=1", only_open=True
    )
    assert plan.matings["cow"].tolist() == ["1", "4"]


def test_the_rules_page_offers_it(producer, as_user, run_jobs):
    cows = [replace(cow, pregnancy="pregnant" if cow.id == "9" else "") for cow in STOCK.cows]
    plan, client = solved_plan(producer, run_jobs, replace(STOCK, cows=cows)), as_user(producer)
    address = reverse("rules:rules", args=[plan.herd_id])
    assert "Leave out pregnant and dry cows" in client.get(address, {"part": "order"}).text
    client.post(
        address, {"form": "limits", "max_share": 50, "services": 2, "time_limit": 60, "only_open": "on"}
    )
    solve_again(plan, producer)
    run_jobs()
    assert list(sires(newest())) == ["2", "10", "11"]
