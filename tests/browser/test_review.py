import csv
import re
import subprocess

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from herds.breeding.simulation import Simulation, simulate
from herds.files.records import CowRecord, SireRecord
from optimizer.barn.wall_chart import KEY_ON_EACH_SHEET
from optimizer.models import HerdRules, Plan
from tests.browser.pages import inspect, sign_in
from tests.farms import queued_plan, survey_with_herd
from tests.optimizer.small_farm import STOCK
from tests.support import program


@pytest.fixture
def plan(producer, worker):
    stock = simulate(cows=40, sires=14, generations=8, extras=True)
    return queued_plan(producer, survey_with_herd(producer, stock))


def opened(new_page, live_server, username, plan, **options):
    page = new_page(live_server.url, **options)
    sign_in(page, username)
    page.goto(plan.get_absolute_url())
    page.locator("#portfolio").wait_for()
    return page


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def section(page, name):
    page.get_by_role("navigation", name="This plan").get_by_role("link", name=name).click()


def test_an_agent_reviews_and_approves_and_the_producer_downloads(live_server, new_page, plan, tmp_path):
    page = opened(new_page, live_server, "agent", plan)
    page.goto("/review/")
    inspect(page, "queue")
    page.locator("#queue").get_by_role("link", name="Producer").click()
    section(page, "Cows")
    page.get_by_role("link", name="SIM-C3", exact=True).click()
    inspect(page, "cow")
    second_choice = page.get_by_role("radio", name="2nd choice")
    bull = second_choice.get_attribute("value")
    second_choice.check()
    page.get_by_label("Lock it").check()
    press(page, "Save as a new version")
    expect(page.get_by_text("Saved as version 2")).to_be_visible()
    inspect(page, "edited")

    section(page, "Review")
    press(page, "Farm rules")
    expect(page.locator("#cows")).to_contain_text(f"Locked to Simulated bull {bull.removeprefix('SIM-B')} (")
    press(page, "The order")
    page.get_by_label("Semen budget").fill("10")
    press(page, "Save the limits")
    inspect(page, "rules")
    press(page, "Start afresh")
    expect(page.get_by_role("alert")).to_contain_text("the cheapest plan costs")
    inspect(page, "impossible")
    cheapest = re.search(r"costs \$([\d,]+)", page.get_by_role("alert").inner_text())[1].replace(",", "")
    press(page, "Farm rules")
    press(page, "The order")
    page.get_by_label("Semen budget").fill(cheapest)
    press(page, "Save the limits")
    press(page, "Solve with these rules")

    section(page, "Review")
    page.get_by_label("Your comment").fill("Good to order.")
    press(page, "Approve version 3")
    expect(page.locator("#status")).to_contain_text("Approved by Agent")

    page = opened(new_page, live_server, "producer", Plan.objects.get(version=3))
    expect(page.locator("#status")).to_contain_text("Good to order.")
    inspect(page, "approved")
    section(page, "Cows")
    with page.expect_download() as download:
        press(page, "File for herd software")
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    assert (len(rows), rows[2]["cow"]) == (40, "SIM-C3")
    assert rows[2]["sire1"].endswith(f"JE{bull.removeprefix('SIM-B')}")
    for paper, name in (("Semen order", "order"), ("Breeding chart", "chart")):
        page.goto(Plan.objects.get(version=3).get_absolute_url())
        press(page, paper)
        expect(page.locator("#stamp")).to_contain_text("Version 3, approved by Agent")
        inspect(page, name)
    page.emulate_media(media="print")
    expect(page.get_by_role("columnheader", name="Date bred").first).to_be_visible()
    expect(page.get_by_role("button")).to_have_count(0)
    page.pdf(path=tmp_path / "chart.pdf", format="Letter")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "chart.pdf").read_bytes())) == 1


def test_the_wall_chart_prints_over_100_cows_a_page_on_letter_and_a4(
    live_server, new_page, producer, worker, tmp_path
):
    """With the longest names and numbers, and the longest key that shares a sheet with the cows."""
    bulls = [
        SireRecord(id=f"JE8400032000000{n}", name=f"Wonderful-Mamb{chr(87 + n)}", net_merit=n, price=20)
        for n in range(10, 10 + KEY_ON_EACH_SHEET)
    ]
    cows = [CowRecord(id=f"840003{200000000 + n}", net_merit=0) for n in range(216)]
    survey = survey_with_herd(producer, Simulation(cows, bulls, STOCK.pedigree))
    HerdRules.objects.create(herd=producer.herd, max_share=12 / 216)
    plan = queued_plan(producer, survey)
    for language, paper in (("en", "Letter"), ("es", "A4"), ("es", "Letter")):
        page = opened(new_page, live_server, "producer", plan)
        page.context.set_extra_http_headers({"Accept-Language": language})
        page.goto(reverse("barn:chart", args=[plan.pk]))
        expect(page.locator("html")).to_have_attribute("lang", language)
        page.pdf(path=tmp_path / "chart.pdf", format=paper)
        printed = subprocess.check_output([program("pdftotext"), tmp_path / "chart.pdf", "-"], text=True)
        sheets = printed.split("\f")[:-1]
        assert [len(set(re.findall(r"…\d{6}", sheet))) for sheet in sheets] == [108, 108]
        assert all(bull.id in sheet for bull in bulls for sheet in sheets)


def test_a_producer_moves_a_slider_and_keeps_a_plan_from_the_frontier(live_server, new_page, plan):
    page = opened(new_page, live_server, "producer", plan)
    section(page, "Reasons")
    press(page, "Try other weights")
    page.get_by_label("Semen cost").fill("90")
    expect(page.locator("output").last).to_have_text("90%")
    thumbs = [slider.input_value() for slider in page.get_by_role("slider").all()]
    assert (thumbs, page.locator("output").all_inner_texts()) == (["7", "3", "90"], ["7%", "3%", "90%"])
    expect(page.locator("#trial")).to_contain_text("less semen cost per conception")
    inspect(page, "weights")
    section(page, "Reasons")
    press(page, "Chart the trade-off")
    expect(page.locator("#frontier")).to_contain_text("This plan")
    inspect(page, "frontier")
    page.get_by_role("button", name="Try").last.click()
    press(page, "Keep as a new version")
    expect(page.get_by_text("Kept as version 2")).to_be_visible()


def test_the_sliders_work_without_javascript(live_server, new_page, plan):
    page = opened(new_page, live_server, "producer", plan, java_script_enabled=False)
    section(page, "Reasons")
    press(page, "Try other weights")
    page.get_by_label("Semen cost").press("End")
    press(page, "Show the new plan")
    expect(page.locator("#side-by-side")).to_be_visible()
