from dataclasses import replace

from django.utils import timezone

from herds import store
from herds.tracking import Straw, cancel_breeding
from optimizer import inputs, versions
from optimizer.models import HerdRules, Purchase, Purpose
from optimizer.season.tank import buy, still_to_buy
from tests.herds.tracking.conftest import ago
from tests.optimizer.season.conftest import COWS, cows_by_bull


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
