import html
import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from herds import store
from herds.models import Insemination
from herds.tracking import Straw, record_breeding, set_status
from optimizer.models import HerdRules, Purchase
from optimizer.review.status import plan_in_force
from optimizer.season import progress
from optimizer.season.needs import running_out
from optimizer.season.tank import buy
from tests.herds.tracking.conftest import ago
from tests.optimizer.season.conftest import COWS, STOCK, cows_by_bull
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, DUNE, solved_plan, text, url


@pytest.fixture
def client(producer, as_user):
    return as_user(producer)


def words(response):
    return " ".join(re.sub(r"<[^>]+>", " ", text(response)).split())


def test_the_order_is_bought_once_and_can_be_taken_back(season, client):
    assert "Adds 40 straws to the tank." in words(client.get(url("barn:order", season.first)))
    assert "40 straws went into" in words(client.post(url("season:bought", season.first), follow=True))
    again = words(client.post(url("season:bought", season.first), follow=True))
    assert "in the tank already" in again
    assert "40 straws on hand" in again
    undo = reverse("season:not_bought", args=[season.herd.pk, Purchase.objects.get().pk])
    assert " 0 straws on hand" in words(client.post(undo, follow=True))


def test_a_count_undoes_no_breeding_that_was_recorded_while_the_page_was_open(season, client):
    buy(season.first, None)
    shown = season.straws()
    bred = season.bull(0)
    counted = next(bull for bull in shown if bull != bred)
    new = next(bull for bull in STOCK.sires if bull.id not in shown)
    sent = {f"{prefix}left-{bull}": n for bull, n in shown.items() for prefix in ("", "initial-")}
    season.breed(0)
    client.post(
        url("season:tank", season.herd),
        sent | {f"left-{counted}": 3, "bull": new.name, "straws": 5, "sexed": "on"},
    )
    assert season.straws() == shown | {bred: shown[bred] - 1, counted: 3, f"{new.id}:sexed": 5}


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        ({"bull": "Nobody", "straws": 4}, "no “Nobody”"),
        ({"straws": 4}, "Give both"),
        ({"bull": "SIM-B1", "straws": -1}, "equal to 0"),
    ],
)
def test_a_bad_count_is_refused(season, client, sent, cause):
    assert cause in words(client.post(url("season:tank", season.herd), sent))
    assert season.straws() == {}


def test_a_bull_runs_out_when_his_cows_need_more_than_is_left(season, client):
    assert running_out(season.plan) == []  # nothing is bought yet
    bull = season.bull(0)
    his = [place for place in range(20) if season.bull(place) == bull]
    for place, status in zip(his, ["pregnant", "bred", "bred", "gone"], strict=False):
        set_status(season.cow(place), status)
    needed = len(his) - 4 + 1  # of two bred cows, one comes back
    season.tank.count({Straw(bull): needed})
    assert running_out(season.plan) == []
    season.breed(next(place for place in range(20) if place not in his), bull)
    assert [(s.straw.bull, s.left, s.needed) for s in running_out(season.plan)] == [
        (bull, needed - 1, needed)
    ]
    assert "1 bull is running out" in words(client.get("/"))


def test_the_season_is_measured_against_the_plan_of_the_day(producer, run_jobs, client):
    plan = solved_plan(producer, run_jobs, locks={"2": BOLT, "9": BOLT, "10": CEDAR, "11": CEDAR})
    cows = {cow.number: cow for cow in plan.herd.cow_rows.all()}
    for number, bull in (("2", BOLT), ("9", DUNE), ("9", CEDAR), ("11", ACE), ("10", "FARM BULL")):
        record_breeding(cows[number], Straw(bull))
    HerdRules.objects.update(locks={"2": DUNE})
    client.post(url("optimizer:solve_again", plan))
    run_jobs()
    page = words(client.get(url("season:season", plan.herd)))
    assert "1 of 5 breedings used her planned bull (20%)" in page
    # Cows of $100 got Bolt, Cedar and Ace for Bolt, Bolt and Cedar. Ace is cow 11's half brother.
    assert "Net merit $250 $233 Inbreeding at least 4.2% 0.0%" in page
    assert "1 more had a beef bull, or one whose figures the plan lacks" in page
    assert "No breeding is on record" in words(
        client.get(url("season:season", plan.herd, since=timezone.localdate() + timedelta(1)))
    )


def test_planning_for_now_and_then_a_cow_calves(season, client):
    several = url("cows:several", season.herd)
    numbers = f"{season.cow(0)}, {season.cow(1)} {season.cow(2)}"
    assert "Not in the herd: 999." in words(client.post(several, {"cows": f"{numbers} 999", "status": "dry"}))
    assert not season.herd.cow_rows.exclude(status="").exists()
    client.post(several, {"cows": numbers, "status": "dry"})
    assert "It covers 3 cows that were pregnant or dry" in words(
        client.get(season.update().get_absolute_url())
    )
    client.post(url("season:scope", season.plan), {"scope": "now"})
    season.run_jobs()
    assert "for the 17 cows to breed now, and covers no pregnant" in words(
        client.get(season.plan.get_absolute_url())
    )
    set_status(season.cow(1), "open")
    assert f"1 open cow has no bull in the plan: {season.cow(1)}" in words(
        client.get(url("season:season", season.herd))
    )


def test_a_plan_for_now_is_not_begun_with_no_cow_to_breed(season, client):
    season.herd.cow_rows.update(status="pregnant")
    page = words(client.post(url("season:scope", season.first), {"scope": "now"}, follow=True))
    assert "No cow is to be bred now" in page
    assert (season.herd.plans.count(), HerdRules.of(season.herd).only_open) == (1, False)


def test_the_tank_lists_bull_2_before_bull_10(season, client):
    season.tank.count({Straw("Own 10"): 1, Straw("Own 2"): 1})
    page = words(client.get(url("season:tank", season.herd)))
    assert page.index("Own 2") < page.index("Own 10")


def test_the_season_goes_back_only_so_many_versions(season, monkeypatch):
    monkeypatch.setattr(progress, "MOST_VERSIONS", 2)
    for place in range(3):
        plan = season.update() if place else season.first
        season.herd.plans.filter(pk=plan.pk).update(finished_at=ago(days=30 - 10 * place))
        season.breed(place, when=ago(days=25 - 10 * place))
    went = progress.Progress(season.plan, season.tank.names, ago(days=99).date())
    assert [breeding.insemination.cow for breeding in went.breedings] == [season.cow(2), season.cow(1)]
    assert went.since == ago(days=24).date()


def test_two_versions_show_what_changed_and_why(season, client):
    bought = cows_by_bull(season.first)
    gone, dearer = season.bull(1), next(bull for bull in bought if bull != season.bull(1))
    store.store_herd(season.producer, STOCK.cows[1:22])
    sires = [
        replace(bull, price=99.0) if bull.id == dearer else bull for bull in STOCK.sires if bull.id != gone
    ]
    store.store_sires(season.summary, sires)
    later = season.update()
    before, after = ({m["cow"]: m["sire"] for m in plan.report["matings"]} for plan in (season.first, later))
    moved = sum(after.get(cow, bull) != bull for cow, bull in before.items())
    page = words(client.get(url("season:compare", later)))
    assert f"Same bull {19 - moved} Another bull {moved} New cows 2 Cows out 1 Straws to buy 42" in page
    assert "Changed between the two: the herd and the sire summary." in page
    assert f"{COWS[1].id} Her earlier bull is no longer on offer." in html.unescape(page)
    assert re.search(r"His price went from \$[\d.]+ to \$99\.", page)
    assert "From version 1 " in words(client.get(url("season:compare", season.first, **{"with": later.pk})))


def test_a_plan_of_another_herd_cannot_be_compared(season, client, other_producer, run_jobs):
    other = solved_plan(other_producer, run_jobs)
    assert client.get(url("season:compare", season.first, **{"with": other.pk})).status_code == 404
    assert "only one version" in words(client.get(url("season:compare", season.first)))


def test_a_cow_is_added_bred_corrected_and_removed_by_hand(producer, run_jobs, client):
    herd = solved_plan(producer, run_jobs).herd
    assert "Cow 2 already has the ID 02" in words(client.post(url("cows:add", herd), {"id": "02"}))
    her = client.post(url("cows:add", herd), {"id": "12", "sire": BOLT, "lactation": 0}).url
    assert f"Sire Bolt {BOLT}" in words(client.get(her))
    client.post(url("optimizer:solve_again", plan_in_force(herd)), {"keep": ""})
    run_jobs()
    assert next(m for m in plan_in_force(herd).report["matings"] if m["cow"] == "12")["sire"] != BOLT

    breeding = {"form": "breeding", "other": "901je00001", "day": timezone.localdate()}
    assert "still to come" in words(client.post(her, breeding | {"day": "2999-01-01"}))
    client.post(her, breeding)
    assert "on record already" in words(client.post(her, breeding, follow=True))
    client.post(her, {"form": "status", "status": "", "initial-status": "", "pen": "4", "initial-pen": ""})
    assert list(Insemination.objects.values_list("bull", "cow__status", "cow__pen")) == [(ACE, "bred", "4")]
    client.post(f"{her}breedings/{Insemination.objects.get().pk}/undo/")
    assert "None is on record" in words(client.get(her))

    client.post(f"{her}details/", {"id": "12", "initial-id": "12", "name": "Bess", "initial-name": ""})
    assert [(cow.name, cow.sire, cow.pen) for cow in herd.cows() if cow.id == "12"] == [("Bess", BOLT, "4")]
    for _ in range(2):
        client.post(f"{her}remove/")
    assert [cow.id for cow in herd.cows()] == ["2", "9", "10", "11"]
    assert "came off the herd" in words(client.get(her))
