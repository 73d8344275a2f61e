import itertools
import json
import random
from dataclasses import replace

import pytest

import sireweb
from herds import store
from herds.breeding.simulation import simulate
from tests.optimizer.small_farm import newest, sires, solved_plan, text, url

WEIGHTS = {"net_merit": 0.6, "inbreeding": 0.3, "semen_cost": 0.1}


def small_farm(folder, seed):
    draw = random.Random(seed)
    bulls = {bull: (draw.randint(0, 600), draw.randint(8, 30)) for bull in "ABC"}
    table = {(cow, bull): draw.randint(0, 900) / 100 for cow in "123456" for bull in bulls}
    texts = {
        "herd": "id,net_merit\n" + "".join(f"{cow},0\n" for cow in "123456"),
        "sires": "id,net_merit,price\n"
        + "".join(f"{bull},{merit},{price}\n" for bull, (merit, price) in bulls.items()),
        "inbreeding": "cow,sire,inbreeding\n"
        + "".join(f"{cow},{bull},{f}\n" for (cow, bull), f in table.items()),
    }
    for name, content in texts.items():
        (folder / f"{name}.csv").write_text(content)
    return (
        bulls,
        table,
        {name: folder / f"{name}.csv" for name in texts} | {"weights": WEIGHTS, "max_share": 0.5, "gap": 0},
    )


@pytest.mark.parametrize("within", [0, 0.05, 0.2])
def test_it_changes_as_few_cows_as_any_plan_within_the_tolerance(tmp_path, within):
    for seed in range(3):
        bulls, table, inputs = small_farm(tmp_path, seed)
        earlier = dict(zip("12345", random.Random(seed).choices("ABCZ", k=5), strict=True))
        (tmp_path / "old.csv").write_text(
            "cow,sire\n99,A\n" + "".join(f"00{c},{b}\n" for c, b in earlier.items())
        )
        report = sireweb.plan(**inputs, previous=tmp_path / "old.csv", keep_within=within).report
        scores = {}
        for plan in itertools.product("ABC", repeat=6):
            if max(map(plan.count, "ABC")) <= 3:
                rows = [
                    (bulls[b][0] / 2, table[c, b], 2 * bulls[b][1])
                    for c, b in zip("123456", plan, strict=True)
                ]
                scores[plan] = max(
                    weight * (sum(own) / 6 - ends["ideal"]) / (ends["anti_ideal"] - ends["ideal"] or 1)
                    for weight, own, ends in zip(
                        WEIGHTS.values(), zip(*rows, strict=True), report["objectives"].values(), strict=True
                    )
                )
        best = min(scores.values())
        near = (plan for plan, score in scores.items() if score <= best + within + 1e-9)
        assert report["changed"] == min(sum(map(str.__ne__, plan, earlier.values())) for plan in near)
        assert (report["optimum"], report["bound"]) == pytest.approx((best, best), abs=1e-6)
        assert report["score"] <= best + within + 1e-6


@pytest.mark.parametrize("form", ["csv", "xlsx", "json", "utf-16", "object"])
def test_every_form_of_a_plan_can_be_kept(tmp_path, form):
    inputs = small_farm(tmp_path, 1)[2]
    previous = first = sireweb.plan(**inputs | {"weights": {"semen_cost": 1}})
    if form in ("csv", "xlsx"):
        first.write(previous := tmp_path / f"old.{form}")
    elif form != "object":
        (previous := tmp_path / "old.json").write_text(first.to_json(), "utf-8" if form == "json" else form)
    kept = sireweb.plan(**inputs, previous=previous, keep_within=1)
    assert (first.report["changed"], kept.report["changed"]) == (None, 0)
    assert (
        list(kept.matings["sire"])
        == list(first.matings["sire"])
        != list(sireweb.plan(**inputs).matings["sire"])
    )


@pytest.mark.parametrize(
    ("content", "cause"), [(json.dumps({"cows": []}), "not a plan"), ("cow,sire\n1,A\n1,B\n", "another bull")]
)
def test_a_file_that_is_no_plan_is_refused(tmp_path, content, cause):
    (tmp_path / "old").write_text(content)
    with pytest.raises(sireweb.InputError, match=cause):
        sireweb.plan(**small_farm(tmp_path, 1)[2], previous=tmp_path / "old")


def test_an_update_on_the_site_moves_fewer_cows_than_a_fresh_start(producer, as_user, run_jobs):
    animals = simulate(cows=64, sires=15, generations=3, seed=4)
    plan = solved_plan(producer, run_jobs, replace(animals, cows=animals.cows[:60]), max_share=0.2)
    store.store_herd(producer, animals.cows[4:])
    client, moved = as_user(producer), []
    assert "Update the plan" in text(client.get(plan.get_absolute_url()))
    for data in ({}, {"keep": ""}):
        client.post(url("optimizer:solve_again", plan), data)
        run_jobs()
        moved.append(sum(sires(plan).get(cow, bull) != bull for cow, bull in sires(newest()).items()))
    assert moved[1] == newest().report["changed"] < min(moved[0], 0.05 * 56)
