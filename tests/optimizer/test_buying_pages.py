from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from herds.breeding.simulation import Simulation
from herds.files.records import CowRecord
from optimizer.models import Firmness, HerdRules, Plan
from optimizer.study import comparing, firmness
from optimizer.study.comparison_table import ComparisonTable
from surveys.study import Study
from tests.built_once import built_once
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, STOCK, bull, newest, sires, solved_plan, text, url

ANGUS = "901AN5"
TYPED = Simulation(
    [
        replace(cow, net_merit=merit, recessives={})
        for cow, merit in zip(STOCK.cows, (400, 300, 200, 100), strict=True)
    ],
    [
        *(replace(one, sexed_price=2 * one.price, reliability=80) for one in STOCK.sires[:2]),
        *(replace(one, reliability=80) for one in STOCK.sires[2:]),
        bull(ANGUS, "Angus", None, 6),
    ],
    STOCK.pedigree,
)


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    rules = {"sexed": 0.5, "beef": 0.25, "heifers_needed": 3, "pack": 5, "discounts": [["901", 10, 10]]}
    return solved_plan(producer, run_jobs, TYPED, **rules)


@pytest.fixture
def send(as_user, producer):
    def post(data, name="rules:rules"):
        return text(as_user(producer).post(reverse(name, args=[producer.herd.pk]), data, follow=True))

    return post


def test_the_type_shows_wherever_a_bull_does(plan, as_user, producer):
    client = as_user(producer)
    chart = text(client.get(url("barn:chart", plan)))
    assert (
        'aria-label="Sexed">S' in chart,
        'Angus&nbsp;<b class="mark beef" role="img" aria-label="Beef">' in chart,
    ) == (True, True)
    for name in ("optimizer:plan", "barn:order"):
        page = text(client.get(url(name, plan)))
        assert (">Sexed</span>" in page, ">Beef</span>" in page) == (True, True)
    page = text(client.get(url("optimizer:plan", plan)))
    assert "That is 1 short of the 3 needed. 1 cow will have a beef calf." in page
    assert "flatters a team of close relatives" in text(client.get(url("barn:order", plan)))
    assert "at 10% off the list price. That is its best tier." in text(client.get(url("barn:order", plan)))
    header = client.get(url("barn:order_csv", plan)).text.splitlines()[0]
    assert header.endswith("units,price,cost,semen,discount,spare")
    assert f"11,{ANGUS},,,beef" in client.get(url("barn:herd_software_csv", plan)).text
    assert client.get(url("barn:workbook", plan)).status_code == 200


def test_a_cows_alternatives_and_edits_are_of_her_type(plan, as_user, agent):
    client = as_user(agent)
    sexed, beef = (text(client.get(url("tradeoffs:cow", plan, cow=cow))) for cow in ("10", "11"))
    assert [name in sexed for name in ("Ace", "Bolt", "Cedar", "Angus")] == [True, True, False, False]
    assert ("cheapest beef bull" in beef, "Ace" in beef, "Where the inbreeding" in beef) == (
        True,
        False,
        False,
    )
    client.post(url("review:edit_mating", plan), {"cow": "10", "sire": CEDAR})
    assert newest() == plan
    other = ACE if sires(plan)["10"] == BOLT else BOLT
    client.post(url("review:edit_mating", plan), {"cow": "10", "sire": other})
    assert [(m["sire"], m["semen"]) for m in newest().report["matings"] if m["cow"] == "10"] == [
        (other, "sexed")
    ]


def test_sliders_firmness_and_comparisons_keep_products_apart(plan, as_user, agent, producer, run_jobs):
    client = as_user(agent)
    tried = client.post(url("tradeoffs:weights", plan), {"weight-0": 0, "weight-1": 0, "weight-2": 100})
    firmness.start(plan)
    comparison = comparing.start(
        Study(plan.survey, plan.survey.responses.all(), with_inconsistent=True), plan.herd, agent
    )
    run_jobs()
    assert "Ace, sexed" in text(client.get(tried.url))
    assert {"Ace, sexed", "Angus, beef"} < {row["name"] for row in Firmness.objects.get().sires}
    spanish = client.get(url("optimizer:reasons", plan), headers={"Accept-Language": "es"}).text
    assert ("Ace, sexado" in spanish, "Ace, sexed" in spanish) == (True, False)
    table = ComparisonTable(comparison, type(producer).objects.all())
    rows = {row.name: row.cows for row in table.sire_rows(table.producers)}
    assert (rows["Bolt, sexed"], sum(cows for (cows,) in rows.values())) == ([1], 4)


def test_types_tanks_and_discounts_are_typed_and_removed(plan, send):
    send({"form": "cow", "cow-cows": "9, 2", "cow-semen": "beef"})
    send({"form": "bull", "bull-bull": "Ace", "bull-in_tank": 3})
    send({"form": "bull", "bull-bull": "Ace", "bull-in_tank": 4, "bull-sexed": "on"})
    send({"form": "discount", "discount-stud": "901", "discount-min_units": 10, "discount-percent": 12})
    page = send({})
    assert all(words in page for words in ("Gets beef semen", "12% off from 10 straws"))
    rules = HerdRules.objects.get()
    assert (rules.in_tank, rules.discounts) == ({ACE: 3, f"{ACE}:sexed": 4}, [["901", 10, 12]])
    for entry in ("discounts:901:10", "semen:9", f"in_tank:{ACE}:sexed"):
        send({"entry": entry}, "rules:remove")
    rules.refresh_from_db()
    assert (rules.in_tank, rules.discounts, rules.semen) == ({ACE: 3}, [], {"2": "beef"})


def test_the_calculator_sets_the_need(plan, send):
    figures = {"cows": 1000, "cull_rate": 35, "losses": 10, "first_calving": 24}
    page = send({"form": "heifers"} | {f"heifers-{name}": value for name, value in figures.items()})
    assert ("needs 385 heifer calves" in page, HerdRules.objects.get().heifers_needed) == (True, 385)


def test_an_upload_replaces_the_studs_that_it_names_and_a_bad_one_nothing(plan, send, run_jobs):
    def upload(rows):
        send(
            {
                "form": "discount-file",
                "file": SimpleUploadedFile("<b>.csv", b"stud,min_units,discount\n" + rows),
            }
        )
        run_jobs()
        return send({}), HerdRules.objects.get().discounts

    page, tiers = upload(b"902,20,5\n")
    assert ("1 tier of discounts from &lt;b&gt;.csv" in page, tiers) == (
        True,
        [["901", 10, 10], ["902", 20, 5]],
    )
    assert upload(b"901,30,7\n")[1] == [["901", 30, 7], ["902", 20, 5]]
    page, tiers = upload(b"901,many,7\n")
    assert ("row 2" in page, tiers) == (True, [["901", 30, 7], ["902", 20, 5]])


def test_a_simpler_order_is_taken_and_lasts(producer, run_jobs, as_user):
    bulls = [
        bull(f"901JE{n}", f"Bull {n}", 500 - n, 20, max_units=2 if n < 10 else None) for n in range(1, 11)
    ]
    cows = [CowRecord(id=str(n), net_merit=0) for n in range(1, 12)]
    plan = solved_plan(producer, run_jobs, Simulation(cows, bulls, STOCK.pedigree), max_share=1)
    client = as_user(producer)
    assert "10 of these bulls are on only a few cows" in text(client.get(url("barn:order", plan)))
    for _ in range(2):
        client.post(url("tradeoffs:simpler", plan))
    run_jobs()
    eight, five = Plan.objects.filter(purpose="trial")
    page = text(client.get(url("tradeoffs:simpler", plan)))
    # Five cows trade bulls of 495 to 491 for one of 490: half of 15, over 11 calves.
    assert ("$1 less a calf" in page, five.bulls, eight.bulls) == (True, 5, 8)
    page = text(client.post(url("tradeoffs:keep", plan), {"trial": five.pk}, follow=True))
    assert (newest().bulls, HerdRules.objects.get().max_sires, "Changed since" in page) == (5, 5, False)
