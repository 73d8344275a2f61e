"""CDCB's real Jersey list, with made-up prices and a made-up herd known by sire and grandsire."""

import random
import re
from collections import Counter

from playwright.sync_api import expect

from herds import store
from herds.files import Source, read_sires
from herds.files.records import CowRecord, PriceRecord
from herds.models import SireSummary
from surveys.models import Survey
from surveys.responses import submit
from tests.browser.pages import inspect, sign_in
from tests.farms import JUDGMENTS
from tests.shared_data import shared


def test_a_thin_herd_on_the_real_jersey_list_gets_a_believable_figure(
    live_server, new_page, worker, producer, agent
):
    paths = [shared(f"sires/cdcb_JE_young_1904_info{half}.csv") for half in ("ANIM", "EVAL")]
    bulls = read_sires([Source(path.name, path) for path in paths]).records
    rng = random.Random(1)
    summary = SireSummary(name="CDCB Jerseys, April 2019")
    store.store_sires(summary, bulls)
    store.store_prices(summary, [PriceRecord(bull.id, rng.randrange(15, 45)) for bull in bulls if bull.naab])
    popular = [sire for sire, _ in Counter(bull.sire for bull in bulls if bull.sire).most_common(24)]
    sires = [*rng.choices(popular[:12], k=74), "Totally", "Tignsh", "67129272", "Tignsh", "7JE1219", "412"]
    cows = [
        CowRecord(id=str(number), breed="JE", sire=sire, mgs=rng.choice(popular[12:]))
        for number, sire in enumerate(sires, 101)
    ]
    store.store_herd(producer, cows)
    survey = Survey.objects.create(owner=agent, title="Spring matings", summary=summary)
    plan = submit(survey, producer, JUDGMENTS).plans.get()

    page = new_page(live_server.url)
    sign_in(page, "producer")
    page.goto(plan.get_absolute_url())
    page.get_by_role("link", name="Reasons").click()
    gauge = page.locator("#gauge-inbreeding")
    expect(gauge).to_contain_text("estimated")
    assert 5 < float(re.search(r"([\d.]+)%", gauge.locator("strong").inner_text())[1]) < 9.5
    inspect(page, "thin-plan")
    page.get_by_role("link", name="Cows", exact=True).click()
    page.locator("#matings").get_by_role("link", name="101").click()
    expect(page.locator("#split")).to_contain_text("The breed's background")
    inspect(page, "thin-cow")

    page.goto(producer.herd.get_absolute_url())
    inspect(page, "thin-herd")
    page.get_by_role("link", name="Check the unmatched parents").click()
    expect(page.locator("#linked + p + div")).to_contain_text("JX PROGENESIS TOTALLY")
    inspect(page, "thin-parents")
    page.get_by_role("button", name="Yes, Tignsh is").first.click()
    expect(page.locator("#answers + div")).to_contain_text("Tignsh is JE")
    page.goto(plan.get_absolute_url())
    expect(page.get_by_text("Changed since this plan was made: the matched parents.")).to_be_visible()
