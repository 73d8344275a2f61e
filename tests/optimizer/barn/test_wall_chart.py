import re
from collections import Counter

import pytest

from herds.breeding.simulation import simulate
from herds.models import Cow
from optimizer.barn.wall_chart import ROWS, WallChart, tails
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, solved_plan, text, url


@pytest.fixture
def plan(producer, run_jobs):
    return solved_plan(producer, run_jobs, locks={"2": ACE, "9": ACE, "10": CEDAR, "11": ACE}, max_share=1)


def change(number, **fields):
    assert Cow.objects.filter(number=number).update(**fields) == 1


def numbers(client, plan, **query):
    return re.findall(r'<th scope="row" class="">(\d+)', text(client.get(url("barn:chart", plan, **query))))


def test_the_letters_of_her_other_choices_lead_to_the_key(producer, run_jobs):
    chart = WallChart(solved_plan(producer, run_jobs, locks={"2": CEDAR, "9": ACE, "10": BOLT, "11": ACE}))
    assert [bull[:3] for bull in chart.key] == [("A", "Ace", ACE), ("B", "Bolt", BOLT), ("C", "Cedar", CEDAR)]
    carrier, half_sister = chart.lines[2:]
    assert (carrier.bull.name, [bull.letter for bull in carrier.backups]) == ("Bolt", ["C"])
    assert (carrier.is_close, half_sister.is_close) == (False, True)


def test_pens_go_in_natural_order_and_cows_without_one_come_last(plan, as_user, producer):
    owner = as_user(producer)
    assert numbers(owner, plan, sort="pen") == ["2", "9", "10", "11"]
    for number, pen in (("9", "10"), ("10", "<2>"), ("11", "9")):
        change(number, pen=pen)
    assert numbers(owner, plan, sort="pen") == ["11", "9", "10", "2"]
    assert "Pen &lt;2&gt;" in text(owner.get(url("barn:chart", plan, sort="pen")))
    assert numbers(owner, plan) == ["2", "9", "10", "11"]


def test_cows_that_are_not_to_be_bred_are_left_off_and_counted(plan, as_user, producer):
    owner = as_user(producer)
    change("2", status="gone")
    change("9", status="pregnant")
    assert (numbers(owner, plan), numbers(owner, plan, open="on")) == (["9", "10", "11"], ["10", "11"])
    assert "1 cow of the plan is left off" in text(owner.get(url("barn:chart", plan)))
    Cow.objects.update(status="do_not_breed")
    assert "No cow of this plan is to be bred now." in text(owner.get(url("barn:chart", plan)))


def test_a_renumbered_cow_goes_by_the_number_on_her_tag_today(plan):
    cow = Cow.objects.get(number="10")
    cow.renumber("5")
    cow.save()
    assert [(line.number, line.bull.name) for line in WallChart(plan).lines][:2] == [
        ("2", "Ace"),
        ("5", "Cedar"),
    ]


def test_every_cow_is_printed_once_and_no_column_runs_over(producer, run_jobs):
    plan = solved_plan(producer, run_jobs, simulate(cows=230, sires=3, generations=2))
    cows = list(Cow.objects.order_by("pk"))
    for size in (ROWS - 1, 20, 1):
        for place, cow in enumerate(cows):
            cow.pen = str(place // size)
        Cow.objects.bulk_update(cows, ["pen"])
        sheets = WallChart(plan, by_pen=True).sheets(3)
        printed = Counter(line.number for sheet in sheets for line in sheet.lines)
        assert printed == Counter(cow.number for cow in cows)
        columns = [column for sheet in sheets for column in sheet.columns]
        assert max(sum(1 + len(block.lines) for block in column) for column in columns) <= 1 + ROWS
        assert size == 1 or len(sheets[0].lines) >= 100
    assert [len(sheet.lines) for sheet in WallChart(plan).sheets(3)] == [108, 108, 14]


@pytest.mark.parametrize(
    ("ids", "labels"),
    [
        (["840003200000017", "JEUSA000067129272"], ["…000017", "…129272"]),
        (["840003200123456", "123456"], ["…0123456", "123456"]),
        (["JEUSA000067129272", "HOUSA000067129272"], ["…EUSA000067129272", "…OUSA000067129272"]),
        (["Buttercup Marigold"], ["Buttercup Marigold"]),
    ],
)
def test_a_long_id_is_cut_no_shorter_than_tells_the_cows_apart(ids, labels):
    assert list(tails(ids).values()) == labels
