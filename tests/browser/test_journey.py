"""A new site as `sireweb serve` starts it, taken from the first admin to a portfolio by the pages alone."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.pages import inspect, sign_in
from tests.browser.test_uploads import confirm
from tests.servers import clean_env
from tests.shared_data import shared
from tests.support import PASSWORD


def follow(page, name, role="link"):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def add_person(page, name, role, agent=None):
    page.goto("/people/new/")
    page.get_by_label("Name", exact=True).fill(name)
    page.get_by_label("Username").fill(name.lower())
    page.get_by_role("radio", name=role).check()
    if agent:
        page.get_by_role("checkbox", name=agent).check()
    page.get_by_label("New password").fill(PASSWORD)
    follow(page, "Save", "button")
    expect(page.get_by_text(f"{name} is saved.")).to_be_visible()


def upload(page, link, path, producer=None):
    page.goto("/")
    follow(page, link)
    if producer:
        page.get_by_label("Producer").select_option(label=f"{producer} ({producer.lower()})")
    page.get_by_label("Files").set_input_files(path)
    follow(page, "Preview", "button")
    confirm(page)


def figures(row):
    return [float(re.sub(r"[$%]", "", cell)) for cell in row.locator("td").all_text_contents()[:3]]


def test_the_reference_herd_gives_the_independent_solution(start, new_page, tmp_path):
    reference = shared("reference-herd")
    expected = json.loads((reference / "expected.json").read_text())
    site = start("serve", "--port", 0, env=clean_env(SIREWEB_DATA_DIR=tmp_path))

    admin = new_page(site.address)
    admin.goto(re.search(r"/setup/\w+/", site.output)[0])
    inspect(admin, "journey-setup")
    admin.get_by_label("Username").fill("admin")
    for field in admin.get_by_label("Password").all():
        field.fill(PASSWORD)
    follow(admin, "Create the admin", "button")
    inspect(admin, "journey-first-steps")
    add_person(admin, "Agent", "Extension agent")
    add_person(admin, "Neighbour", "Producer")
    add_person(admin, "Hinterwald", "Producer", agent="Agent")
    inspect(admin, "journey-person")
    upload(admin, "Upload a sire summary", reference / "sires.csv")
    upload(admin, "pedigree", shared("pedigrees/optisel_PedigWithErrors.csv"))
    upload(admin, "Upload the producer's herd", reference / "herd.csv", producer="Hinterwald")
    admin.goto("/surveys/new/")
    admin.get_by_label("Title").fill("Spring matings")
    follow(admin, "Create", "button")
    for name in ("People", "Log", "Producers"):
        follow(admin, name)
        inspect(admin, f"journey-{name.lower()}")

    producer = new_page(site.address)
    sign_in(producer, "hinterwald")
    inspect(producer, "journey-farm")
    follow(producer, "Start the survey")
    for goal in ("Higher net merit", "Lower inbreeding"):
        follow(producer, goal, "button")
    for _ in range(3):
        pair = [producer.locator(f"[name={side}]").input_value() for side in ("more", "less")]
        weights = expected["minimax"][0]["weights"]
        producer.locator(f"[name=strength][value='{round(weights[pair[0]] / weights[pair[1]])}']").check()
        follow(producer, "Next", "button")
    follow(producer, "Send my answers", "button")
    expect(producer.locator("#portfolio")).to_be_visible()
    inspect(producer, "journey-portfolio")

    summary = producer.url
    follow(producer, "Reasons")
    assert float(producer.locator("#score").text_content()) == pytest.approx(
        expected["minimax"][0]["optimum"], abs=0.05 / 76
    )
    ours, *alone = map(figures, producer.locator("#payoff tbody tr").all())
    assert alone == [
        pytest.approx(list(row.values()), abs=0.0051) for row in expected["single_objective"].values()
    ]
    follow(producer, "Cows")
    with producer.expect_download() as download:
        producer.get_by_role("link", name="Download CSV").click()
    matings = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    herd = list(csv.DictReader((reference / "herd.csv").read_text().splitlines()))
    assert sorted(row["cow"] for row in matings) == sorted(row["id"] for row in herd)
    assert sum(float(row["net_merit"]) for row in matings) / 76 == pytest.approx(ours[0], abs=0.0051)

    agent = new_page(site.address)
    sign_in(agent, "agent")
    expect(agent.get_by_text("Neighbour")).to_have_count(0)
    follow(agent, re.compile(r"\d+ bulls, \$"))
    assert agent.url == summary
    expect(agent.get_by_role("heading", name="Mating plan for Hinterwald")).to_be_visible()

    neighbour = new_page(site.address)
    sign_in(neighbour, "neighbour")
    assert neighbour.goto(summary).status == 404
    assert "Traceback" not in site.output
