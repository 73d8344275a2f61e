"""From an empty site and two files to a printed chart, with every click counted by the browser."""

import csv
import re
import subprocess

from playwright.sync_api import expect

from tests.browser.pages import inspect
from tests.shared_data import shared
from tests.support import PASSWORD, program

# Keys that press a button count as clicks too, so that only typing is free.
COUNT = """
addEventListener("pointerdown", () => clicked(), true);
addEventListener("keydown", event => event.key === "Enter" && clicked(), true);
window.print = () => { document.body.dataset.printed = "yes"; };
"""


def test_two_files_become_a_printed_chart_in_under_fifteen_clicks(start, new_site, new_page, tmp_path):
    reference, pdftotext = shared("reference-herd"), program("pdftotext")
    site = start("serve", "--port", 0, env=new_site(tmp_path / "site"))
    page, clicks, pages = new_page(site.address), [], []
    page.expose_function("clicked", lambda: clicks.append(page.url))
    page.add_init_script(COUNT)
    page.on("framenavigated", lambda frame: pages.append(frame.url))

    def press(name, role="button"):
        with page.expect_navigation():
            page.get_by_role(role, name=name).first.click()

    page.goto(re.search(r"/setup/\w+/", site.output)[0])
    expect(page.get_by_label("Username")).to_be_focused()
    for text in ("admin", "", PASSWORD, PASSWORD):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    press("Create the admin")

    expect(page.get_by_label("Name of the farm")).to_be_focused()
    page.keyboard.type("Hinterwald")
    for label, name in (("The cows", "herd.csv"), ("The bulls", "sires.csv")):
        with page.expect_file_chooser() as chooser:
            page.get_by_label(label).click()
        chooser.value.set_files(reference / name)
    inspect(page, "first-files")
    press("Read the files")
    expect(page.get_by_text("Added: 76 cows")).to_be_visible()
    inspect(page, "first-check")
    press("Import and go on")

    press("Higher net merit")
    press("Lower inbreeding")
    inspect(page, "first-pair")
    for strength in (2, 6, 3):
        with page.expect_navigation():
            page.locator(f"[name=strength][value='{strength}']").click()
    expect(page.locator("main")).to_contain_text("Net merit 60%")
    press("Send my answers")
    press("Breeding chart", "link")
    page.get_by_role("button", name="Print").click()
    expect(page.locator("body")).to_have_attribute("data-printed", "yes")

    print(f"{len(clicks)} clicks, {len(pages)} pages loaded")
    assert 10 < len(clicks) < 15
    page.pdf(path=tmp_path / "chart.pdf")
    printed = subprocess.run([pdftotext, "chart.pdf", "-"], cwd=tmp_path, capture_output=True, check=True)
    cows = [row["id"] for row in csv.DictReader((reference / "herd.csv").read_text().splitlines())]
    # The chart gives a long ID by its last six digits.
    assert [cow for cow in cows if f"…{cow[-6:]}".encode() not in printed.stdout] == []

    page.goto("/")
    inspect(page, "first-producers")
    press("Hinterwald", "link")
    expect(page.get_by_text("Up to date", exact=True)).to_be_visible()
    expect(page.locator("main")).not_to_contain_text("review")
    inspect(page, "first-farm")
    assert "Traceback" not in site.output
