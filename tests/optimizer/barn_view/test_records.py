from datetime import datetime, time, timedelta
from datetime import timezone as zone

from django.utils import timezone

from herds import store
from herds.models import Insemination
from herds.tracking import Straw, record_breeding, set_status
from optimizer.barn_view import links
from tests.optimizer.barn_view.support import Phone, breedings, undone
from tests.optimizer.small_farm import ACE, BOLT, DUNE, STOCK

HOUR = timedelta(hours=1)


def status(herd, number):
    return herd.cow_rows.get(number=number).status


def test_a_record_counts_once_with_the_time_of_the_tap_and_who_made_it(herd, phone, owners_phone, producer):
    tap = phone.tap("2", ACE, ago=30 * HOUR)
    assert phone.send(tap, tap) + phone.send(tap) + owners_phone.send(tap, phone.tap("9", BOLT)) == [None] * 5
    first, second = herd.inseminations.all()
    assert (first.at, first.origin) == (datetime.fromisoformat(tap["at"]), "barn")
    assert [(one.signed, one.recorded_by) for one in (first, second)] == [
        ("Night shift", None),
        ("", producer),
    ]
    cow = phone.fetch().cows["2"]
    assert (cow["status"], cow["bred_on"], phone.straws[cow["bred_to"]]["name"]) == (
        "bred",
        tap["at"][:10],
        "Ace",
    )


def test_an_evening_breeding_is_on_the_barns_day(herd, phone):
    day = timezone.localdate() - timedelta(days=3)
    evening = datetime.combine(day, time(21), zone(-6 * HOUR))
    phone.send(phone.tap("2", ACE, at=evening.isoformat()))
    assert herd.inseminations.get().day == day


def test_a_phones_wrong_clock_is_corrected(herd, phone):
    slow = timedelta(days=4000)
    phone.send(phone.tap("2", ACE, ago=slow + 2 * HOUR), now=timezone.now() - slow)
    assert round((timezone.now() - herd.inseminations.get().at) / HOUR) == 2


def test_undo_holds_whichever_arrives_first(herd, phone):
    early, late = phone.tap("2", ACE), phone.tap("9", BOLT)
    assert phone.send(early, undone(early), early, undone(late), late) == [None] * 5
    assert (breedings(herd), status(herd, "2"), status(herd, "9")) == ([], "open", "open")
    phone.send(phone.tap("2", ACE))
    assert breedings(herd) == [("2", ACE)]


def test_a_breeding_that_two_people_recorded_stands_until_both_undo_it(herd, phone, owners_phone):
    at = timezone.now().isoformat()
    mine, theirs = phone.tap("2", ACE, at=at), owners_phone.tap("2", ACE, at=at)
    phone.send(mine)
    owners_phone.send(theirs)
    phone.send(undone(mine))
    assert breedings(herd) == [("2", ACE)]
    owners_phone.send(undone(theirs))
    assert breedings(herd) == []


def test_undo_leaves_a_breeding_that_the_office_had_recorded(herd, phone):
    record_breeding(herd.cow_rows.get(number="2"), Straw(ACE))
    tap = phone.tap("2", ACE)
    phone.send(tap, undone(tap))
    assert breedings(herd) == [("2", ACE)]


def test_a_status_can_be_set_and_undone_but_yields_to_a_newer_one(herd, phone):
    dry, gone = phone.tap("2", status="dry"), phone.tap("9", status="gone")
    assert phone.send(dry, gone) == [None, None]
    assert (status(herd, "2"), status(herd, "9")) == ("dry", "gone")
    late = phone.tap("9", status="open")
    set_status(herd.cow_rows.get(number="9"), "pregnant")
    assert phone.send(undone(dry), dry, undone(gone), late) == [None, None, None, "outdated"]
    assert (status(herd, "2"), status(herd, "9")) == ("open", "pregnant")


def test_taps_undone_one_after_another_lead_back_to_where_she_was(herd, phone):
    taps = [phone.tap("10", status="dry"), phone.tap("10", status="open"), phone.tap("10", BOLT)]
    phone.send(*taps)
    for tap, before in zip(reversed(taps), ("open", "dry", "pregnant"), strict=True):
        phone.send(undone(tap))
        assert status(herd, "10") == before


def test_each_bad_record_is_refused_with_its_cause_and_holds_up_no_other(herd, phone):
    good = phone.tap("2", ACE)
    bad = [
        ("cow", good | {"cow": {"id": 10**30}}),
        ("cow", good | {"herd": "another"}),
        ("straw", phone.tap("2", DUNE)),
        ("straw", phone.tap("2", ACE, sexed=True)),
        ("straw", phone.tap("2", "\0")),
        ("time", phone.tap("2", ACE, ago=-48 * HOUR)),
        ("time", phone.tap("2", ACE, at="0001-01-01T00:00+05:00")),
        ("time", phone.tap("2", ACE, at="2026-01-01T00:00")),
        ("time", phone.tap("2", ACE, at="yesterday")),
        ("unreadable", phone.tap("2", status="sleepy")),
        ("unreadable", good | {"key": "\0" * 10}),
        ("unreadable", good | {"cow": "2"}),
        ("unreadable", None),
    ]
    assert phone.send(*(record for _, record in bad), good) == [*(reason for reason, _ in bad), None]
    assert breedings(herd) == [("2", ACE)]


def test_a_cow_who_left_the_list_keeps_only_what_was_recorded_before(herd, phone, producer):
    before = phone.tap("2", ACE)
    store.store_herd(producer, [cow for cow in STOCK.cows if cow.id != "2"])
    assert phone.send(before, phone.tap("2", BOLT)) == [None, "cow"]
    assert "2" not in phone.fetch().cows


def test_a_link_records_nothing_in_another_herd(phone, other_producer):
    store.store_herd(other_producer, STOCK.cows)
    theirs = Phone(links.make(other_producer.herd, "Neighbour", other_producer).get_absolute_url())
    tap = theirs.tap("2", status="gone")
    assert phone.send(tap, tap | {"herd": phone.visitor["herd"]}) == ["cow", "cow"]
    assert status(other_producer.herd, "2") == ""


def test_only_json_in_the_right_form_is_taken(phone, owners_phone):
    address, now = owners_phone.address + "records/", timezone.now().isoformat()
    tap = phone.tap("2", ACE)
    # These are the types that another site's form or script could send.
    for kind in ("text/plain", "application/x-www-form-urlencoded"):
        body = f'{{"now": "{now}", "records": []}}'
        assert owners_phone.client.post(address, body, content_type=kind).status_code == 415
    for body in (
        "{",
        "[]",
        b"\xff",
        {"records": [tap]},
        {"now": 1, "records": []},
        {"now": now, "records": 1},
    ):
        assert owners_phone.client.post(address, body, content_type="application/json").status_code == 400
    assert phone.post(*[tap] * 201).status_code == 400
    assert not Insemination.objects.exists()
