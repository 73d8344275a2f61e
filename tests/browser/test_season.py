"""Three months on a simulated farm whose cows are known by sire and grandsire, by its owner's phone alone."""

import csv
import re
from dataclasses import replace
from datetime import datetime, timedelta

from django.db.models import DateField, F
from playwright.sync_api import expect

from benchmarks.breed import Breed, Knowledge
from herds import store
from herds.models import SireSummary
from optimizer.models import HerdRules
from optimizer.review.status import plan_in_force
from sireweb.backup.tables import site_models
from surveys.models import Survey
from surveys.responses import submit
from tests.browser.pages import inspect, sign_in
from tests.farms import JUDGMENTS

MONTH = timedelta(days=30)


def a_month_passes():
    for model in site_models():
        days = [field.name for field in model._meta.fields if isinstance(field, DateField)]
        if days and model._meta.app_label in ("herds", "optimizer"):
            model._base_manager.update(**{name: F(name) - MONTH for name in days})
    for rules in HerdRules.objects.all():
        counted = {key: (datetime.fromisoformat(at) - MONTH).isoformat() for key, at in rules.counted.items()}
        HerdRules.objects.filter(pk=rules.pk).update(counted=counted)


def tap(page, name, role="link"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def figures(page, block):
    return {
        pair.locator("dt").inner_text(): int(pair.locator("dd").inner_text())
        for pair in page.locator(f"{block} div:has(> dt)").all()
    }


def update(page):
    page.goto("/")
    tap(page, "Update the plan", "button")
    tap(page, "What changed")
    return figures(page, "#counts")


def test_plan_buy_breed_update_new_proofs_update(live_server, new_page, worker, producer, agent, tmp_path):
    files = Breed(3, calves=200, bulls=12).files(Knowledge("Sire and grandsire"), cows=62, candidates=24)
    cows = [replace(cow, id=str(number), efi=None) for number, cow in enumerate(files.cows, 101)]
    bulls = [
        replace(bull, name=f"Simbull {n}", naab=f"901JE{n}", price=float(15 + 7 * n % 30))
        for n, bull in enumerate(files.sires, 1)
    ]
    summary = SireSummary(name="Simulated proofs")
    store.store_sires(summary, bulls)
    store.store_herd(producer, cows[:58])
    herd = producer.herd
    HerdRules.objects.create(herd=herd, max_sires=6)
    submit(Survey.objects.create(owner=agent, title="Spring", summary=summary), producer, JUDGMENTS)

    page = new_page(live_server.url)
    sign_in(page, "producer")
    page.goto(herd.plans.get().get_absolute_url())
    tap(page, "Semen order")
    tap(page, "I bought this order", "button")
    expect(page.get_by_text("116 straws on hand.")).to_be_visible()
    first = plan_in_force(herd).report

    page.goto("/")
    tap(page, "Barn view")
    for number in range(110, 118):
        page.locator("#number").fill(str(number))
        page.get_by_role("button", name="Record breeding with").nth(int(number == 117)).click()
        expect(page.locator("#receipt")).to_contain_text(f"Cow {number} bred")
    expect(page.locator("#standing")).not_to_contain_text(re.compile("wait|sending", re.IGNORECASE))
    page.goto(f"/herds/{herd.pk}/tank/")
    expect(page.get_by_text("108 straws on hand.")).to_be_visible()

    a_month_passes()
    tap(page, "Season")
    tap(page, "Enter a pregnancy check")
    page.get_by_label("Cow numbers").fill("110 111 112, 113")
    tap(page, "Save", "button")
    assert figures(page, "#statuses") == {"Bred": 4, "Pregnant": 4, "No status on record": 50}
    expect(page.locator("#followed")).to_contain_text("7 of 8 breedings used her planned bull")
    page.goto("/")
    expect(page.get_by_text("Out of date")).to_have_count(0)

    with (path := tmp_path / "herd.csv").open("w", newline="") as file:
        rows = (
            [cow.id, "JE", cow.birth_date, cow.net_merit, cow.sire, cow.mgs, 1 + int(cow.id) % 3]
            for cow in cows[4:]
        )
        csv.writer(file).writerows([["id", "breed", "birth_date", "net_merit", "sire", "mgs", "pen"], *rows])
    tap(page, "Upload a new herd file")
    page.get_by_label("Files").set_input_files(path)
    tap(page, "Preview", "button")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("heading", name="Imported", exact=True)).to_be_visible()
    changes = update(page)
    assert (changes["New cows"], changes["Cows out"]) == (4, 4)
    assert changes["Another bull"] <= 0.05 * 54
    inspect(page, "season-changes")
    tap(page, "Summary")
    expect(page.locator("#scope")).to_contain_text("It covers 4 cows that were pregnant or dry")
    inspect(page, "season-plan")
    tap(page, "Plan only the cows to breed now", "button")
    expect(page.locator("#scope")).to_contain_text("for the 54 cows to breed now")

    a_month_passes()
    favourite, second, third = (order["sire"] for order in first["portfolio"][:3])
    proofs = [replace(b, net_merit=b.net_merit - 150) if b.id in (second, third) else b for b in bulls]
    store.store_sires(summary, [bull for bull in proofs if bull.id != favourite])
    changes = update(page)
    assert changes["Straws to buy"] <= len(first["portfolio"])  # an odd straw serves no cow by itself
    assert {favourite, second, third} <= {order["sire"] for order in plan_in_force(herd).report["portfolio"]}
    expect(page.locator("#why")).to_contain_text("the sire summary")
    inspect(page, "season-new-proofs")

    a_month_passes()
    page.goto(f"/herds/{herd.pk}/tank/")
    name = next(bull.name for bull in bulls if bull.id == second)
    page.get_by_label(f"Straws of {name}", exact=True).fill("1")
    tap(page, "Save the count", "button")
    expect(page.locator("#running-out")).to_contain_text(f"{name}: 1 straw left")
    inspect(page, "season-tank")
    tap(page, "Season")
    expect(page.locator("#calves")).to_contain_text("each of 8 cows")
    inspect(page, "season-season")
    tap(page, "110")
    expect(page.get_by_label("Status")).to_have_value("pregnant")
    expect(page.get_by_label("Pen")).to_have_value("3")
    inspect(page, "season-cow")
    tap(page, "Cows")
    inspect(page, "season-herd")
    tap(page, "Add a cow")
    inspect(page, "season-add")
    page.goto("/")
    inspect(page, "season-home")
