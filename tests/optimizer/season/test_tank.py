from dataclasses import replace

import pytest
from django.utils import timezone

from herds import store
from herds.files.records import SireRecord
from herds.tracking import Straw, cancel_breeding, record_breeding
from optimizer import inputs, versions
from optimizer.models import HerdRules, Purchase, Purpose
from optimizer.review.actions import edit_mating
from optimizer.season.tank import Tank, buy, still_to_buy
from tests.herds.tracking.conftest import ago
from tests.optimizer.season.conftest import COWS, cows_by_bull
from tests.optimizer.small_farm import STOCK, solved_plan, url


def test_an_order_goes_in_once_and_each_breeding_takes_a_straw(season):
    ordered = {bull: 2 * cows for bull, cows in cows_by_bull(season.first).items()}
    assert buy(season.first, None)
    assert (buy(season.first, None), season.straws()) == (None, ordered)
    bull = season.bull(0)
    breedings = [season.breed(0), season.breed(0), season.breed(1, bull.lower())]
    assert season.straws() == ordered | {bull: ordered[bull] - 2}
    cancel_breeding(breedings[2])
    assert (season.straws()[bull], inputs.changes_since(season.plan)) == (ordered[bull] - 1, [])


def test_an_order_that_is_recorded_late_still_pays_for_this_plans_breedings(season):
    bull = season.bull(0)
    season.breed(0, when=ago(days=90))
    season.breed(0)
    buy(season.first, None)
    assert season.straws()[bull] == 2 * cows_by_bull(season.first)[bull] - 1


def test_a_count_overrides_what_came_before_it_even_if_that_arrives_later(season):
    buy(season.first, None)
    bull, before = season.bull(0), timezone.now()
    for place in (0, 1):
        season.tank.count({Straw(bull): 7})
        season.breed(place, bull)
    season.breed(2, bull, before)
    assert (season.straws()[bull], inputs.changes_since(season.plan)) == (6, [])


def test_a_count_outdates_an_order_that_is_still_to_be_placed(season):
    rules = HerdRules.of(season.herd)
    rules.in_tank = {season.bull(0): 1}
    rules.save()
    assert inputs.changes_since(season.plan) == ["the count of the tank"]
    assert inputs.changes_since(season.update()) == []
    season.breed(0)
    assert (season.straws(), inputs.changes_since(season.plan)) == ({season.bull(0): 0}, [])


def test_a_herd_files_breeding_takes_a_straw_too(season):
    season.tank.count({Straw(season.bull(0), sexed=True): 5})
    her = replace(COWS[0], bred_on=timezone.localdate(), service_sire=season.bull(0))
    store.store_herd(season.producer, [her, *COWS[1:]])
    assert list(season.straws().values()) == [4]


def test_an_edited_version_does_not_buy_the_same_order_again(season):
    buy(season.first, None)
    draft = versions.draft_from(season.first, Purpose.PORTFOLIO, None, pinned=True)
    report = season.first.report
    report["portfolio"][0]["units"] += 3
    edited = versions.store(draft, report)
    assert still_to_buy(edited) == {Straw(report["portfolio"][0]["sire"]): 3}
    buy(edited, None)
    assert [purchase.total for purchase in Purchase.objects.all()] == [40, 3]


def test_nor_does_a_version_that_locks_a_cow(season, agent):
    buy(season.first, None)
    edited = edit_mating(season.first, agent, season.cow(0).number, season.bull(0), lock=True)
    assert buy(edited, None) is None


def test_an_edit_does_not_hide_a_count(season, agent):
    season.tank.count({Straw(season.bull(0)): 5})
    edited = edit_mating(season.first, agent, season.cow(0).number, season.bull(0), lock=True)
    assert inputs.changes_since(edited) == ["the count of the tank"]


def test_an_order_is_not_taken_off_a_version_that_found_it_in_the_tank(season):
    HerdRules.objects.update(services=3)
    later = versions.solve_again(season.first, season.producer, keep=True)
    buy(season.first, None)
    season.run_jobs()
    later.refresh_from_db()
    assert buy(later, None).total == 3 * 20 - 40


@pytest.mark.parametrize(("before", "after"), [(None, 0.25), (0.25, None)])
def test_a_bull_with_only_sexed_semen_has_one_stock(producer, run_jobs, as_user, before, after):
    his = "JEUSA000000000003"
    sexed = SireRecord(id=his, naab="507JE3", name="Fir", net_merit=900, price=40)
    plan = solved_plan(producer, run_jobs, replace(STOCK, sires=[*STOCK.sires, sexed]), sexed=before)
    buy(plan, None)
    typed = {"bull": "Fir", "straws": 9} | ({} if before else {"sexed": "on"})
    as_user(producer).post(url("season:tank", plan.herd), typed)
    record_breeding(plan.herd.cow_rows.first(), Straw(his, sexed=not before))
    assert [left for straw, left in Tank(plan.herd, plan.summary).straws.items() if straw.bull == his] == [8]

    HerdRules.objects.update(sexed=after)
    later = versions.solve_again(plan, producer, keep=True)
    run_jobs()
    later.refresh_from_db()
    assert [order["units"] for order in later.report["portfolio"] if order["sire"] == his] == [0]
