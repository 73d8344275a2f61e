import re
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from herds import store
from herds.files.records import CowRecord
from optimizer import versions
from optimizer.barn_view import links
from optimizer.models import HerdRules
from tests.browser.pages import inspect, sign_in
from tests.optimizer.barn_view.support import barn_plan, breedings
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, STOCK

READY = "works with no signal"


@pytest.fixture
def plan(live_server, producer, run_jobs):
    return barn_plan(producer, run_jobs, in_tank={ACE: 2, BOLT: 40})


@pytest.fixture
def link(plan, producer):
    return links.make(plan.herd, "Night shift", producer)


@pytest.fixture
def phone(live_server, new_page):
    def opened(link, **options):
        page = new_page(live_server.url, has_touch=True, **options)
        page.goto(link.get_absolute_url())
        expect(page.locator("#search")).to_be_visible()
        return page

    return opened


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def look_up(page, number):
    page.locator("#number").fill(number)


def breed(page, number, bull):
    look_up(page, number)
    button(page, f"Record breeding with {bull}").tap()
    expect(page.locator("#receipt")).to_have_text(f"Cow {number} bred to {bull}")


def stands(page, words):
    expect(page.locator("#standing")).to_contain_text(words)


def in_both_languages(page, name):
    for code, other in (("en", "Español"), ("es", "English")):
        expect(page.locator("html")).to_have_attribute("lang", code)
        inspect(page, f"barn-{name}-{code}")
        button(page, other).dispatch_event("click")  # a dialog may cover it


def stored(page):
    """Rows in each table, read apart from the page's own scripts."""
    return page.evaluate("""async () => {
        const got = (asked) => new Promise((resolve) => (asked.onsuccess = () => resolve(asked.result)));
        const database = await got(indexedDB.open("sireweb-barn"));
        const count = (name) => got(database.transaction(name).objectStore(name).count());
        return {copies: await count("copies"), records: await count("records")};
    }""")


def test_a_shift_with_no_signal_is_sent_once_when_the_signal_returns(plan, link, phone):
    page = phone(link, timezone_id="America/Chicago")
    expect(page.locator("#about")).to_contain_text(READY)
    browser = page.context.new_cdp_session(page)
    manifest = browser.send("Page.getAppManifest")
    assert (manifest["errors"], urlsplit(manifest["manifest"]["startUrl"]).path) == (
        [],
        link.get_absolute_url(),
    )
    browser.send("Network.clearBrowserCache")
    page.context.set_offline(True)
    page.reload()
    stands(page, "No signal")
    stands(page, "Plan version 1")
    in_both_languages(page, "list")

    page.get_by_label("Pen", exact=True).select_option("2")
    expect(page.locator(".tiles strong")).to_have_text(["10", "11"])
    page.locator(".tiles button").first.tap()
    in_both_languages(page, "pregnant")
    button(page, "Record breeding with Cedar").tap()
    expect(page.get_by_role("dialog")).to_contain_text("She is pregnant")
    inspect(page, "barn-question")
    button(page, "Do not record").tap()

    look_up(page, "1234")
    expect(page.locator(".tiles strong")).to_have_text(["9"])
    look_up(page, "840 003 000 451 234")
    expect(page.locator("#cow")).to_have_text("Cow 9")
    look_up(page, "002")
    expect(page.locator(".cow")).to_contain_text("Cow 2=Daisy<b>Pen 1Open")
    expect(page.locator(".first")).to_contain_text("Ace901JE1 ConventionalOnly 2 straws left.")
    expect(page.locator(".bull")).to_have_text(["Ace", "Bolt", "Cedar"])
    in_both_languages(page, "cow")
    breed(page, "2", "Ace")
    expect(page.locator(".first")).to_contain_text("Only 1 straw left.")
    in_both_languages(page, "recorded")
    breed(page, "9", "Bolt")
    page.locator(".receipt").get_by_role("button", name="Undo").tap()
    expect(page.locator(".cow")).to_contain_text("Open")
    breed(page, "9", "Cedar")
    look_up(page, "11")
    button(page, "Dry").tap()
    stands(page, "4 records waiting")

    button(page, "Español").tap()
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", "es")
    button(page, "English").tap()
    stands(page, "4 records waiting")
    assert breedings(plan.herd) == []
    signal_returns = timezone.now()
    page.context.set_offline(False)
    stands(page, "Nothing to send")
    assert breedings(plan.herd) == [("2", ACE), ("9", CEDAR)]
    assert all(
        timedelta() < signal_returns - one.at < timedelta(hours=1) for one in plan.herd.inseminations.all()
    )
    assert plan.herd.cow_rows.get(number="11").status == "dry"

    # What the site has had can still be undone with no signal.
    page.reload()
    look_up(page, "2")
    expect(page.locator(".last")).to_contain_text("Last bred today")
    page.context.set_offline(True)
    page.locator(".records li", has_text="Cow 2 ").get_by_role("button").tap()
    expect(page.locator(".last")).to_have_text("No breeding on record.")
    expect(page.locator(".first")).to_contain_text("Only 2 straws left.")
    page.context.set_offline(False)
    stands(page, "Nothing to send")
    assert breedings(plan.herd) == [("9", CEDAR)]


def test_two_people_at_once_a_double_tap_and_a_lost_answer_count_once(plan, link, producer, phone):
    first, second = phone(link), phone(links.make(plan.herd, "Day shift", producer))
    first.clock.install()
    first.reload()
    look_up(first, "2")
    for page in (first, second):
        page.context.set_offline(True)

    # With the clock stopped, each later tap is part of a double one, even if Undo has come under the thumb.
    first.clock.pause_at(timezone.now() + timedelta(seconds=20))
    button(first, "Record breeding with Ace").dblclick()
    spot = first.locator(".receipt").get_by_role("button", name="Undo").bounding_box()
    first.touchscreen.tap(spot["x"] + 20, spot["y"] + 20)
    first.clock.resume()
    stands(first, "1 record waiting")
    breed(first, "9", "Bolt")
    breed(second, "2", "Ace")
    breed(second, "11", "Bolt")
    expect(first.locator(".records strong")).to_have_text(["Cow 9 bred to Bolt", "Cow 2 bred to Ace"])

    lost = []

    def lose_the_answer(route):
        lost.append(route.fetch().status)
        route.abort()

    first.context.route("**/records/", lose_the_answer, times=1)
    for page in (first, second):
        page.context.set_offline(False)
    stands(second, "Nothing to send")
    first.clock.run_for(10_000)  # to its next try
    stands(first, "Nothing to send")
    assert lost == [200]
    assert breedings(plan.herd) == [("11", BOLT), ("2", ACE), ("9", BOLT)]
    first.reload()
    look_up(first, "11")
    expect(first.locator(".first")).to_contain_text("38 straws in the tankRecorded today")


def test_the_phone_follows_the_plan_and_shows_what_is_refused(plan, link, producer, phone, run_jobs):
    page = phone(link)
    page.context.set_offline(True)
    heifer = CowRecord(id="H-77", net_merit=100, lactation=0, sire=CEDAR)
    store.store_herd(producer, [cow for cow in plan.herd.cows() if cow.id != "11"] + [heifer])
    breed(page, "11", "Bolt")
    page.context.set_offline(False)
    expect(page.locator(".refused")).to_contain_text("The herd no longer has this cow.")
    expect(page.get_by_text("No cow matches “11”")).to_be_visible()
    look_up(page, "h77")
    expect(page.get_by_text("She has no bull in the plan")).to_be_visible()
    button(page, "Another straw").tap()
    expect(page.locator(".choice", has_text="This bull is her sire.")).to_contain_text("Cedar")
    in_both_languages(page, "no-bull")

    HerdRules.objects.update(max_share=1)
    versions.solve_again(plan, producer)
    run_jobs()
    page.reload()
    stands(page, "Plan version 2")
    expect(page.get_by_text("The plan has changed")).to_be_visible()
    look_up(page, "77")
    expect(page.locator(".first")).to_be_visible()
    button(page, "Remove from this phone").tap()
    page.get_by_role("dialog").get_by_role("button", name="Remove").tap()
    expect(page.locator(".refused")).to_have_count(0)
    assert breedings(plan.herd) == []


def test_a_revoked_link_clears_its_herd_alone_and_a_new_one_sends_what_was_left(
    plan, link, producer, other_producer, phone
):
    store.store_herd(other_producer, STOCK.cows)
    neighbours = links.make(other_producer.herd, "Relief", other_producer)
    page = phone(neighbours)
    expect(page.locator("#about")).to_contain_text(READY)
    page.goto(link.get_absolute_url())
    expect(page.locator("#about")).to_contain_text(READY)

    # A proxy's "not found" is not the site's.
    page.context.route("**/herd.json", lambda route: route.fulfill(status=404), times=1)
    page.reload()
    stands(page, "No answer since")

    page.context.set_offline(True)
    breed(page, "2", "Ace")
    page.goto(neighbours.get_absolute_url() + "?cow=2")
    stands(page, "This herd has no plan yetNothing to send")
    expect(page.locator(".last")).to_have_text("No breeding on record.")
    page.goto(link.get_absolute_url())
    stands(page, "1 record waiting")
    links.revoke(link, producer)
    page.context.set_offline(False)
    expect(page.get_by_text("This link was revoked")).to_be_visible()
    assert page.reload().status == 404
    expect(page.locator("#records")).to_contain_text(re.compile("1 record was not sent.*Cow 2 bred to Ace"))
    in_both_languages(page, "revoked")
    assert stored(page) == {"copies": 1, "records": 1}
    assert [name.split()[0] for name in page.evaluate("caches.keys()")] == [neighbours.get_absolute_url()]
    assert breedings(plan.herd) == []

    page.goto(links.make(plan.herd, "Night shift", producer).get_absolute_url())
    expect(page.locator("#records")).to_contain_text("· Sent")
    assert (breedings(plan.herd), breedings(other_producer.herd)) == ([("2", ACE)], [])


def test_the_worker_sends_what_waits_after_the_page_is_closed(plan, link, phone):
    page = phone(link)
    expect(page.locator("#about")).to_contain_text(READY)
    page.context.set_offline(True)
    breed(page, "2", "Ace")
    page.goto("about:blank")
    page.context.set_offline(False)
    # The browser chooses its own moment, so the test gives the worker the event.
    (worker,) = page.context.service_workers
    worker.evaluate("""() => new Promise((resolve) => {
        dispatchEvent(Object.assign(new Event("sync"), {waitUntil: resolve}));
    })""")
    assert breedings(plan.herd) == [("2", ACE)]


def test_without_https_it_says_so_and_still_keeps_records(plan, link, live_server, new_page):
    page = new_page("http://barn.test", has_touch=True)
    signal = [True]

    def pass_on(route):
        if not signal:
            return route.abort()
        return route.fulfill(response=route.fetch(url=live_server.url + urlsplit(route.request.url).path))

    page.context.route("**/*", pass_on)
    page.goto(link.get_absolute_url())
    expect(page.locator("#about")).to_contain_text("because the site does not use HTTPS")
    signal.clear()
    breed(page, "2", "Ace")
    stands(page, "1 record waiting · No signal")
    signal.append(True)
    page.reload()
    stands(page, "Nothing to send")
    assert breedings(plan.herd) == [("2", ACE)]

    # A tap that the phone cannot store is never shown as recorded.
    page.evaluate("() => { IDBObjectStore.prototype.add = () => { throw new DOMException('Full'); }; }")
    look_up(page, "9")
    button(page, "Record breeding with Bolt").tap()
    expect(page.get_by_role("alert")).to_contain_text("could not save that")
    expect(page.locator(".cow")).to_contain_text("Open")


def test_signing_out_clears_the_herd(plan, live_server, new_page):
    page = new_page(live_server.url, has_touch=True)
    sign_in(page, "producer")
    page.get_by_role("link", name="Barn view").tap()
    expect(page.locator("#about")).to_contain_text(READY)
    address = page.url
    breed(page, "2", "Ace")
    expect(page.locator("#records")).to_contain_text("· Sent")
    assert stored(page) == {"copies": 1, "records": 1}
    page.get_by_role("link", name="Home").tap()
    button(page, "Sign out").tap()
    button(page, "Sign in").wait_for()
    page.wait_for_load_state("networkidle")
    page.context.set_offline(True)
    page.goto(address)
    expect(page.get_by_text("This phone has no copy of the herd")).to_be_visible()
    assert stored(page) == {"copies": 0, "records": 0}
    page.context.set_offline(False)
    expect(page.get_by_text("You are signed out")).to_be_visible()
