import itertools
import random
from dataclasses import replace
from datetime import date

import pytest

import sireweb
from herds import loading, store
from herds.tracking import set_status
from optimizer import inputs
from optimizer.models import HerdRules, Kinship
from optimizer.season.matings import matings_by_cow
from optimizer.season.tank import buy
from tests.optimizer.season.conftest import COWS, STOCK, cows_by_bull


def codes(report):
    return [getattr(warning, "code", "") for warning in report["warnings"]]


def test_a_new_status_neither_outdates_the_plan_nor_recomputes_kinship(season, monkeypatch):
    monkeypatch.setattr(loading, "breeding_data", None)
    for place, status in enumerate(["pregnant", "dry", "bred", "gone"]):
        set_status(season.cow(place), status)
    store.store_herd(season.producer, [*COWS[:-1], replace(COWS[-1], status="sold", pen="3")])
    assert inputs.changes_since(season.plan) == []

    year = season.update().report
    assert (len(year["matings"]), year["pregnant_cows"]) == (18, 2)
    assert (
        "The order has straws for 2 pregnant or dry cows, who need none until they have calved."
        in year["warnings"]
    )
    HerdRules.objects.update(only_open=True)
    now = season.update().report
    assert (len(now["matings"]), now["pregnant_cows"], Kinship.objects.count()) == (16, 0, 1)
    assert len(inputs.scenario_of(season.first).cows) == 20


def test_a_cow_who_was_wrongly_gone_gets_a_bull_again(season):
    set_status(her := season.cow(0), "gone")
    store.store_herd(season.producer, STOCK.cows)
    assert her.pk not in matings_by_cow(season.update())
    set_status(her, "open")
    assert her.pk in matings_by_cow(season.update())


def test_a_heifer_does_not_inherit_a_bull_with_a_number(season):
    for year in (2019, 2025):
        store.store_herd(season.producer, [replace(COWS[0], birth_date=date(year, 3, 1)), *COWS[1:]])
    assert season.cow(0).pk not in matings_by_cow(season.first)
    assert season.cow(0).pk in matings_by_cow(season.update())


@pytest.mark.parametrize("fate", ["dropped", "inactive", "worse", "unpriced"])
def test_after_new_proofs_an_update_uses_what_was_bought(season, fate):
    buy(season.first, None)
    bought = cows_by_bull(season.first)
    fallen = list(bought)[:2]
    changes = {"inactive": {"status": "I"}, "worse": {"net_merit": -200.0}, "unpriced": {"price": None}}
    store.store_sires(
        season.summary,
        [
            replace(bull, **changes[fate]) if bull.id in fallen else bull
            for bull in STOCK.sires
            if fate != "dropped" or bull.id not in fallen
        ],
    )
    updated = season.update()
    assert (cows_by_bull(updated), updated.report["bill"], updated.report["changed"]) == (bought, 0, 0)
    assert "previous.tank_first" in codes(updated.report)
    if fate == "worse":
        assert season.update(keep=False).report["bill"] > 0


def test_no_more_is_ordered_of_a_bull_who_has_left_the_list(season):
    buy(season.first, None)
    bull = season.bull(0)
    store.store_sires(season.summary, [sire for sire in STOCK.sires if sire.id != bull])
    season.breed(0)
    report = season.update().report
    his = [(order["cows"], order["units"]) for order in report["portfolio"] if order["sire"] == bull]
    assert his == [(cows_by_bull(season.first)[bull] - 1, 0)]


@pytest.mark.parametrize("seed", range(12))
def test_it_is_the_best_plan_among_those_that_take_most_from_the_tank(tmp_path, seed):
    draw, cows, weights = (
        random.Random(seed),
        "123456",
        {"net_merit": 0.6, "inbreeding": 0.3, "semen_cost": 0.1},
    )
    bulls = {
        bull: (draw.randint(0, 600), draw.randint(8, 30), draw.choice([0, 0, 3, 4, 8])) for bull in "ABCD"
    }
    table = {
        (cow, bull): draw.randint(0, 700 if bull == "D" else 1100) / 100 for cow in cows for bull in bulls
    }
    table |= {(cow, "ABC"[int(cow) % 3]): 1.5 for cow in cows}
    files = {
        "herd": ["id,net_merit", *(f"{cow},0" for cow in cows)],
        "sires": ["id,net_merit,price,in_tank", *(f"{b},{m},{p},{t}" for b, (m, p, t) in bulls.items())],
        "inbreeding": ["cow,sire,inbreeding", *(f"{cow},{bull},{f}" for (cow, bull), f in table.items())],
        "previous": ["cow,sire", "1,A"],
    }
    for name, lines in files.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(lines))
    report = sireweb.plan(
        **{name: tmp_path / f"{name}.csv" for name in files},
        weights=weights,
        max_share=0.7,
        max_inbreeding=7,
        gap=0,
        keep_within=0,
    ).report

    def served(plan):
        return sum(min(plan.count(bull), tank // 2) for bull, (_, _, tank) in bulls.items())

    def score(plan):
        rows = [(bulls[b][0] / 2, table[c, b], 2 * bulls[b][1]) for c, b in zip(cows, plan, strict=True)]
        return max(
            weight * (sum(own) / 6 - ends["ideal"]) / (ends["anti_ideal"] - ends["ideal"] or 1)
            for weight, own, ends in zip(
                weights.values(), zip(*rows, strict=True), report["objectives"].values(), strict=True
            )
        )

    plans = [
        plan
        for plan in itertools.product(bulls, repeat=6)
        if max(map(plan.count, bulls)) <= 4 and all(table[pair] <= 7 for pair in zip(cows, plan, strict=True))
    ]
    most = max(map(served, plans))
    assert served([mating["sire"] for mating in report["matings"]]) == most
    assert report["score"] == pytest.approx(
        min(score(plan) for plan in plans if served(plan) == most), abs=1e-6
    )


def test_where_the_rules_forbid_it_the_tank_gives_way_with_a_warning(season):
    worst = min(STOCK.sires, key=lambda bull: bull.net_merit)
    floor = sum(order["net_merit"] * order["cows"] for order in season.first.report["portfolio"]) / 20
    rules = HerdRules.of(season.herd)
    rules.in_tank, rules.min_average = {worst.id: 40}, {"net_merit": floor}
    rules.save()
    assert "previous.tank_not_first" in codes(season.update().report)


def test_a_remnant_too_small_for_the_fewest_cows_does_not_stop_the_rest_being_used(season):
    most, next_most, last = (bull for bull, _ in cows_by_bull(season.first).most_common(3))
    rules = HerdRules.of(season.herd)
    rules.max_share, rules.min_cows, rules.in_tank = 0.5, 5, {most: 20, next_most: 18, last: 2}
    rules.save()
    report = season.update().report
    assert sum(order["from_tank"] for order in report["portfolio"]) == 38
    assert "previous.tank_first" in codes(report)
