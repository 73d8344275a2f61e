import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

from tests.support import PASSWORD

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1280, "height": 900}
# Given to every page beforehand, so that Chromium keeps its compiled code from one page to the next.
AXE = f"window.loadAxe = function () {{\n{Axe().axe_script}\n}};"
# Each rule has one impact, so the milder rules need not run. Only the faults leave the browser.
SERIOUS_FAULTS = """async colours => {
    if (!window.axe) loadAxe();
    const mild = axe._audit.rules.filter(rule => ["minor", "moderate"].includes(rule.impact));
    const rules = Object.fromEntries(mild.map(rule => [rule.id, {enabled: false}]));
    if (!colours) rules["color-contrast"] = {enabled: false};
    const {violations} = await axe.run({rules, resultTypes: ["violations"]});
    return violations
        .filter(fault => ["serious", "critical"].includes(fault.impact))
        .map(fault => [fault.id, fault.nodes.map(node => node.html)]);
}"""


def sign_in(page, username, password=PASSWORD):
    page.goto("/sign-in/")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Sign out").wait_for()


def inspect(page, name, *, colours=True):
    """Check the phone width and axe, and save pictures in SIREWEB_TEST_SCREENSHOTS if that is set."""
    page.wait_for_load_state()
    before = page.viewport_size
    if folder := os.environ.get("SIREWEB_TEST_SCREENSHOTS"):
        for label, size in (("desktop", DESKTOP), ("phone", PHONE)):
            page.set_viewport_size(size)
            page.screenshot(path=Path(folder, f"{name}-{label}.png"), full_page=True)
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], f"{name} scrolls sideways"
    serious = serious_faults(page, colours=colours)
    assert not serious, f"{name}: {serious}"
    page.set_viewport_size(before)


def serious_faults(page, *, colours=True):
    return page.evaluate(SERIOUS_FAULTS, colours)
