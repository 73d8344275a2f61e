from datetime import date

import pytest
from django.utils import timezone

from herds.models import Cow, Insemination
from herds.tracking import Straw, cancel_breeding, record_breeding, set_pen, set_status
from herds.tracking.merging import Merger
from herds.tracking.roster import numbered_as_of
from tests.herds.tracking.conftest import ago, cow

TAG, OTHER_TAG = "JE840003123456789", "JE840003123456790"


@pytest.mark.parametrize(
    ("before", "after", "is_same"),
    [
        (cow(1), cow(1, sire="7JE9", name="Corrected"), True),
        (cow("001"), cow(1), True),
        (cow(1, aliases=(TAG,)), cow(500, aliases=(TAG,)), True),
        (cow(TAG), cow(17, aliases=("840003123456789",)), True),
        (cow(1, aliases=(TAG,)), cow(1, aliases=(OTHER_TAG,)), True),  # a lost tag
        (cow(1, birth_date=date(2020, 1, 5)), cow(1, birth_date=date(2020, 5, 1)), True),
        (cow(1, birth_date=date(2020, 1, 5)), cow(1, birth_date=date(2025, 1, 5)), False),
        (cow(1, aliases=(TAG,)), cow(1, aliases=(OTHER_TAG,), sire="7JE9"), False),
        (cow(1, lactation=4), cow(1, lactation=0, sire="7JE9"), False),
    ],
)
def test_she_keeps_her_record_unless_another_has_her_number(farm, before, after, is_same):
    farm.upload(before)
    then, row = timezone.now(), farm[before.id]
    record_breeding(row, Straw("7JE2"))
    farm.upload(after)
    assert (farm[after.id] == row, farm[after.id].inseminations.count()) == (is_same, is_same)
    assert numbered_as_of(farm.herd, then) == {before.id: row.pk}
    assert numbered_as_of(farm.herd, timezone.now()) == {after.id: farm[after.id].pk}


def test_two_half_sisters_can_swap_numbers(farm):
    farm.upload(cow(1, aliases=(TAG,)), cow(2, aliases=(OTHER_TAG,)))
    first = farm[1]
    farm.upload(cow(1, aliases=(OTHER_TAG,)), cow(2, aliases=(TAG,)))
    assert farm[2] == first


def test_a_file_that_was_cut_short_loses_nothing(farm):
    farm.upload(cow(1), cow(2))
    record_breeding(farm[2], Straw("7JE2"))
    set_pen(farm[2], "7")
    assert farm.upload(cow(1)) == ["Removed: 1 cow (2)."]
    farm.upload(cow(1), cow(2))
    assert (farm[2].status, farm[2].pen, farm[2].inseminations.count(), Cow.objects.count()) == (
        "bred",
        "7",
        1,
        2,
    )


def test_a_files_status_wins_where_it_is_news(farm):
    farm.upload(*(cow(n, pregnancy="open", pen="1") for n in (1, 2, 3, 4)))
    for number in (1, 2):
        set_status(farm[number], "pregnant")
        set_pen(farm[number], "5")
    set_status(farm[3], "gone")
    farm.upload(
        cow(1, pregnancy="open", pen="1"), cow(2, pregnancy="dry", pen="9"), cow(3), cow(4, status="dead")
    )
    assert farm.statuses() == {"1": "pregnant", "2": "dry", "3": "gone", "4": "gone"}
    assert ([farm[n].pen for n in (1, 2, 3)], farm.herd.cow_count) == (["5", "9", "1"], 2)


@pytest.mark.parametrize(("others", "expected"), [("open", "pregnant"), ("bred", "open")])
def test_an_old_tap_yields_only_to_a_column_that_is_kept_up(farm, others, expected):
    farm.upload(cow(1, pregnancy="open"), cow(2, pregnancy="open"))
    Cow.objects.update(status_at=ago(days=60))
    set_status(farm[1], "pregnant", ago(days=30))
    farm.upload(cow(1, pregnancy="open"), cow(2, pregnancy=others))
    assert farm[1].status == expected


def test_a_file_from_before_this_mornings_breeding_does_not_open_her(farm):
    farm.upload(cow(1, pregnancy="bred"))
    record_breeding(farm[1], Straw("7JE2"))
    farm.upload(cow(1, pregnancy="open"))
    assert farm[1].status == "bred"


def test_a_tap_while_the_file_is_being_checked_is_kept(farm):
    farm.upload(cow(1, pregnancy="bred"))
    merger = Merger(farm.herd, [cow(1, pregnancy="open"), cow(2)])
    record_breeding(farm[1], Straw("7JE2"))
    farm.upload(cow(1, pregnancy="bred"), cow(2))
    merger.save(farm.herd)
    assert (farm.statuses(), Cow.objects.count()) == ({"1": "bred", "2": ""}, 2)


def test_a_breeding_in_both_the_file_and_the_barn_counts_once(farm):
    today, earlier = timezone.localdate(), ago(days=40).date()
    farm.upload(cow(1), cow(2, bred_on=earlier, service_sire="7JE5"), cow(3), cow(4))
    record_breeding(farm[1], Straw("JEUSA2"))
    cancel_breeding(record_breeding(farm[4], Straw("JEUSA2"))[0])
    for _ in range(2):
        farm.upload(*(cow(n, bred_on=today, service_sire="7JE2") for n in (1, 2, 3, 4)))
    assert not record_breeding(farm[3], Straw("JEUSA2"))[1]
    assert sorted(Insemination.objects.filter(cancelled=False).values_list("cow__number", "day", "bull")) == [
        ("1", today, "JEUSA2"),
        ("2", earlier, "7JE5"),
        ("2", today, "7JE2"),
        ("3", today, "JEUSA2"),
    ]
    assert farm.statuses() == {"1": "bred", "2": "bred", "3": "bred", "4": ""}


def test_only_what_a_plan_depends_on_changes_the_checksum(farm):
    farm.upload(cow(1, lactation=1, traits={"DIM": 300.0, "Udder": 20.0}), cow(2, lactation=0))
    first = farm.herd.checksum
    her = {"lactation": 2, "pen": "3", "pregnancy": "open", "bred_on": date(2025, 1, 1)}
    farm.upload(cow(1, **her, traits={"DIM": 4.0, "Udder": 20.0}), cow(2, lactation=0, status="sold"))
    assert (farm.herd.checksum, farm.herd.cows()[0].lactation) == (first, 2)
    farm.upload(cow(1, **her, traits={"DIM": 4.0, "Udder": 25.0}), cow(2, lactation=0))
    second = farm.herd.checksum
    farm.upload(cow(1, **her, traits={"DIM": 4.0, "Udder": 25.0}), cow(2, lactation=1))
    assert len({first, second, farm.herd.checksum}) == 3


def test_a_cow_bred_this_week_is_bred_though_her_file_calls_her_open(farm):
    farm.upload(cow(1, pregnancy="open"), cow(2, pregnancy="open"))
    for _ in range(2):
        days = {1: 2, 2: 40, 3: 2}
        farm.upload(*(cow(n, pregnancy="open", bred_on=ago(days=d).date()) for n, d in days.items()))
        assert farm.statuses() == {"1": "bred", "2": "open", "3": "bred"}


def test_a_record_without_a_bull_keeps_the_files(farm):
    farm.upload(cow(1, bred_on=timezone.localdate(), service_sire="7JE5"))
    record_breeding(farm[1], Straw(""))
    assert Insemination.objects.get().bull == "7JE5"
