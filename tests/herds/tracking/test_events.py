from datetime import UTC, date, datetime, timedelta, timezone

import pytest

from herds.tracking import Roster, Straw, cancel_breeding, record_breeding, set_pen, set_status
from tests.herds.tracking.conftest import ago, cow

BULL = Straw("7JE2")


@pytest.fixture
def her(farm):
    farm.upload(cow(1, aliases=("JE840003123456789",)), cow(2))
    return farm[1]


def test_a_cow_is_found_by_any_spelling(farm, her):
    roster = Roster(farm.herd)
    assert [roster.find(text) for text in ("1", " 001", "840003123456789", "3", "")] == [
        her,
        her,
        her,
        None,
        None,
    ]


def test_a_repeat_and_a_second_persons_tap_count_once(her):
    first, is_new = record_breeding(her, BULL, key="a")
    assert (is_new, her.status) == (True, "bred")
    assert record_breeding(her, Straw("7JE3"), key="a") == (first, False)
    assert record_breeding(her, BULL, key="b") == (first, False)
    assert record_breeding(her, Straw("7JE2", sexed=True), key="c")[1]
    assert record_breeding(her, BULL, ago(days=21))[1]
    assert her.inseminations.count() == 3


def test_an_undone_breeding_restores_her_status_and_is_not_revived(her):
    set_status(her, "open", ago(days=30))
    breeding, _ = record_breeding(her, BULL, key="a")
    cancel_breeding(breeding)
    again, is_new = record_breeding(her, BULL, key="a")
    assert (again.cancelled, is_new, her.status) == (True, False, "open")
    assert record_breeding(her, BULL, key="b")[1]


def test_undoing_two_breedings_in_either_order_leaves_her_open(farm, her):
    set_status(her, "open", ago(days=30))
    first, second = (record_breeding(her, Straw(bull))[0] for bull in "AB")
    cancel_breeding(first)
    assert farm[1].status == "bred"
    cancel_breeding(second.__class__.objects.get(pk=second.pk))
    assert farm[1].status == "open"


def test_a_record_that_arrives_late_yields_to_a_newer_one(farm, her):
    set_status(her, "pregnant", ago(days=1))
    set_pen(her, "4")
    record_breeding(her, BULL, ago(days=40))
    assert not set_status(her, "open", ago(days=2))
    assert not set_pen(her, "9", ago(hours=1))
    assert (farm[1].status, farm[1].pen, her.inseminations.count()) == ("pregnant", "4", 1)


def test_a_clock_that_runs_ahead_outranks_nothing(farm, her):
    set_status(her, "dry", ago(days=-400))
    assert set_status(her, "open")


def test_an_evening_tap_keeps_the_farms_day(her):
    evening = datetime(2025, 3, 1, 1, 30, tzinfo=UTC).astimezone(timezone(timedelta(hours=-6)))
    assert record_breeding(her, BULL, evening)[0].day == date(2025, 2, 28)


def test_a_cow_that_is_gone_leaves_the_count_but_not_the_checksum(farm, her):
    before = farm.herd
    set_status(her, "gone")
    set_status(her, "do_not_breed")
    assert (farm.herd.cow_count, farm.herd.checksum) == (1, before.checksum)
    assert [record.status for record in farm.herd.cows()] == ["do_not_breed", "active"]
    set_status(her, "pregnant")
    assert (farm.herd.cow_count, farm.herd.cows()[0].pregnancy) == (2, "pregnant")
