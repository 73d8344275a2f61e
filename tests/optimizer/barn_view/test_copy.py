import json
import re
import struct
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from django.contrib.staticfiles import finders
from django.utils import timezone

from herds import store
from herds.files.records import CowRecord
from herds.tracking import Straw, cancel_breeding, record_breeding
from optimizer import versions
from optimizer.barn_view import links
from optimizer.barn_view.texts import in_every_language
from optimizer.models import HerdRules
from optimizer.review import actions
from optimizer.season.tank import Tank
from tests.optimizer.barn_view.support import Phone, breedings
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, DUNE, STOCK, newest, solved_plan
from tests.optimizer.test_buying_pages import TYPED


def phone_for(plan):
    return Phone(links.make(plan.herd, "Parlour", plan.herd.producer).get_absolute_url())


def test_each_cow_has_her_choices_and_nothing_has_a_price(phone):
    assert list(phone.cows) == ["2", "9", "10", "11"]
    assert phone.bulls("2") == ["Ace", "Bolt", "Cedar"]
    assert phone.bulls("10") == ["Cedar", "Bolt"]  # she and Ace both carry JH1
    assert (phone.cows["10"]["pen"], phone.cows["10"]["status"]) == ("2", "pregnant")
    ace = {"bull": ACE, "sexed": False, "name": "Ace", "code": ACE, "semen": "conventional"}
    assert ace | {"offered": True, "left": None, "low": 3} in phone.straws
    assert set(phone.herd) == {"name", "plan", "straws", "cows"}
    assert set(phone.herd["plan"]) == {"id", "version", "day", "approved"}


def test_an_unchanged_herd_is_not_sent_again(phone):
    def asked():
        return phone.client.get(phone.address + "herd.json", headers={"Barn-Copy": phone.tag}).json()["herd"]

    assert asked() is None
    phone.send(phone.tap("2", ACE))
    assert asked() is not None


def test_it_follows_the_plan_in_force_and_takes_a_record_made_by_the_last(
    plan, phone, agent, producer, run_jobs
):
    offline = phone.tap("2", ACE)
    actions.approve(plan, agent, "", despite_broken_rules=False)
    cows = [replace(cow, locked_sire=DUNE) for cow in plan.herd.cows()]
    store.store_herd(producer, [*cows, CowRecord(id="12", locked_sire=DUNE)])
    HerdRules.objects.update(max_share=1)
    versions.solve_again(plan, producer)
    edition = phone.fetch().herd["plan"]
    assert (edition["version"], edition["approved"], phone.bulls("12")) == (1, True, [])
    run_jobs()
    edition = phone.fetch().herd["plan"]
    assert (edition["id"], edition["version"], edition["approved"]) == (newest().pk, 2, False)
    assert phone.bulls("2") == phone.bulls("12") == ["Dune"]
    assert phone.send(offline) == [None]
    assert phone.fetch().straws[phone.cows["2"]["bred_to"]]["name"] == "Ace"
    assert [straw["name"] for straw in phone.straws if straw["offered"]] == ["Dune"]


def test_the_tanks_other_straws_are_offered_and_counted(plan, herd, phone):
    Tank(herd, plan.summary).count({Straw(DUNE): 5, Straw(BOLT, sexed=True): 2, Straw(CEDAR): 0})
    assert phone.send(phone.tap("2", DUNE), phone.tap("9", BOLT, sexed=True)) == [None, None]
    assert {(straw["name"], straw["semen"]): straw["left"] for straw in phone.fetch().straws} == {
        ("Ace", "conventional"): None,
        ("Bolt", "conventional"): None,
        ("Cedar", "conventional"): 0,
        ("Dune", "conventional"): 4,
        ("Bolt", "sexed"): 1,
    }
    assert breedings(herd) == [("2", DUNE), ("9", BOLT)]


def test_a_cows_choices_are_of_her_own_type_of_semen(producer, run_jobs):
    phone = phone_for(solved_plan(producer, run_jobs, TYPED, sexed=0.5, beef=0.25))
    hers = {number: [phone.straws[place] for place in cow["choices"]] for number, cow in phone.cows.items()}
    types = [
        {(straw["semen"], straw["sexed"]) for straw in hers[number]} for number in ("10", "2", "9", "11")
    ]
    assert types == [{("sexed", True)}, {("sexed", True)}, {("conventional", False)}, {("beef", False)}]
    assert phone.send(phone.tap("10", hers["10"][0]["bull"], sexed=True)) == [None]
    assert phone.fetch().cows["10"]["bred_to"] == phone.cows["10"]["choices"][0]


def test_a_bull_runs_low_when_his_open_cows_outnumber_his_straws(producer, run_jobs):
    cows = [CowRecord(id=str(number), locked_sire=ACE if number < 7 else BOLT) for number in range(1, 13)]
    plan = solved_plan(producer, run_jobs, replace(STOCK, cows=cows))
    Tank(plan.herd, plan.summary).count({Straw(ACE): 5, Straw(BOLT): 6})
    assert {straw["name"] for straw in phone_for(plan).straws if straw["left"] <= straw["low"]} == {"Ace"}


def test_her_last_breeding_is_the_latest_that_stands_however_its_bull_is_written(herd, phone):
    cow, today = herd.cow_rows.get(number="2"), timezone.localdate()
    record_breeding(cow, Straw("901JE00002"), today - timedelta(days=21))
    record_breeding(cow, Straw("A neighbour's"), today - timedelta(days=42))
    cancel_breeding(record_breeding(cow, Straw(ACE))[0])
    shown = phone.fetch().cows["2"]
    assert (shown["bred_on"], shown["bred_to"]) == (
        str(today - timedelta(days=21)),
        phone.cows["9"]["choices"][0],
    )


def test_a_close_mating_is_marked(producer, run_jobs):
    cows = [replace(cow, locked_sire=ACE if cow.id in ("2", "11") else "") for cow in STOCK.cows]
    phone = phone_for(solved_plan(producer, run_jobs, replace(STOCK, cows=cows)))
    assert [number for number, cow in phone.cows.items() if cow["is_close"]] == ["11"]  # his half-sister


def test_her_own_sire_is_known_among_the_straws_however_he_is_written(herd, phone, producer):
    store.store_herd(producer, [*herd.cows(), CowRecord(id="12", sire="901JE00002")])
    sires = {number: cow["sire"] for number, cow in phone.fetch().cows.items() if cow["sire"] is not None}
    assert {number: phone.straws[place]["name"] for number, place in sires.items()} == {"12": "Bolt"}


def test_the_worker_keeps_all_that_the_page_needs_and_the_icons_are_as_declared(phone):
    page = phone.client.get(phone.address)
    release = json.loads(
        re.match(r"const RELEASE = (.*);", phone.client.get(phone.address + "worker.js").text)[1]
    )
    assert set(re.findall(r'"(/static/[^"]+(?:css|js|svg))"', page.text)) == set(release["files"])
    assert "manifest-src 'self'" in page["Content-Security-Policy"]
    icons = phone.client.get(phone.address + "manifest.json").json()["icons"]
    assert {icon["sizes"] for icon in icons} == {"192x192", "512x512"}
    for icon in icons:
        picture = Path(finders.find(icon["src"].removeprefix("/static/"))).read_bytes()
        assert "{}x{}".format(*struct.unpack(">II", picture[16:24])) == icon["sizes"]


def test_every_text_that_the_scripts_ask_for_is_there():
    scripts = "".join(path.read_text() for path in Path(finders.find("sireweb/barn")).glob("*.js"))
    asked = set(re.findall(r'say\("(\w+)"', scripts))
    assert len(asked) > 30
    for texts in in_every_language().values():
        assert asked <= texts.keys()
