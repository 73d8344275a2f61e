"""How soon the barn view shows a cow's bull, in Chromium, for a simulated herd that has been bred all season.

It needs the development tools, and Chromium on PATH or in SIREWEB_TEST_BROWSER.
"""

import argparse
import os
import shutil
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from statistics import median

from django.utils import timezone
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measure import print_table
from benchmarks.scratch_site import scratch_database, serving
from herds.breeding.simulation import simulate

BULLS, PENS, BREEDINGS_EACH = 40, 30, 2
SLOWER = 4  # Chromium's own stand-in for a mid-range phone
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# Notes the time since the navigation began, once the frame with her bull in it has been drawn.
WATCH = """window.shownAt = new Promise((resolve) => new MutationObserver((_, watcher) => {
    if (!document.querySelector(".first .bull")) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
}).observe(document, {childList: true, subtree: true}))"""
TYPE = """async (number) => {
    const [box, start] = [document.getElementById("number"), performance.now()];
    box.value = number;
    box.dispatchEvent(new Event("input"));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    if (!document.getElementById("cow").textContent.endsWith(number)) throw new Error("Not her");
    return performance.now() - start;
}"""


def stock(cows: int) -> tuple[str, list[str]]:
    """A barn link's address, and the cows' numbers."""
    from accounts.models import User
    from herds import store
    from herds.models import Insemination, SireSummary
    from optimizer.barn_view import links
    from optimizer.models import HerdRules
    from optimizer.tasks import solve_plan
    from surveys.models import Survey
    from surveys.responses import submit

    animals = simulate(cows=cows, sires=BULLS, generations=2)
    summary = SireSummary(name="Simulated bulls")
    store.store_sires(summary, animals.sires)
    owner = User.objects.create_user("simulated")
    store.store_herd(owner, [replace(cow, pen=str(at % PENS + 1)) for at, cow in enumerate(animals.cows)])
    herd = owner.herds.get()
    judgments = {
        ("net_merit", "inbreeding"): 2,
        ("net_merit", "semen_cost"): 6,
        ("inbreeding", "semen_cost"): 3,
    }
    survey = Survey.objects.create(title="Simulated study", summary=summary)
    solve_plan(submit(survey, owner, judgments).plans.get().pk)
    bulls = [order["sire"] for order in herd.plans.get().report["portfolio"]]
    HerdRules.objects.update_or_create(herd=herd, defaults={"in_tank": dict.fromkeys(bulls, 100)})
    times = [timezone.now() - timedelta(days=21 * turn + 1) for turn in range(BREEDINGS_EACH)]
    Insemination.objects.bulk_create(
        Insemination(herd=herd, cow_id=cow, bull=bulls[cow % len(bulls)], at=at, day=at.date(), origin="barn")
        for cow in herd.cow_rows.values_list("pk", flat=True)
        for at in times
    )
    return links.make(herd, "Benchmark", owner).get_absolute_url(), [cow.id for cow in animals.cows]


def opening(page: Page, address: str) -> float:
    page.goto(address, wait_until="commit")
    page.locator(".first .bull").wait_for()
    return float(page.evaluate("shownAt"))


def visit(browser: Browser, address: str, numbers: list[str], slower: int) -> list[float]:
    """Milliseconds for a new phone: its first opening, one with no signal, and a look-up."""
    from herds.models import Herd

    Herd.objects.update(updated_at=timezone.now())  # as after an upload, so the site has nothing ready
    with browser.new_context(viewport={"width": 360, "height": 740}) as context:
        context.add_init_script(WATCH)
        page = context.new_page()
        context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": slower})
        first = opening(page, f"{address}?cow={numbers[-1]}")
        page.get_by_text("works with no signal").wait_for()
        context.set_offline(True)
        return [first, opening(page, f"{address}?cow={numbers[-2]}"), page.evaluate(TYPE, numbers[-3])]


def rows(cows: int, repeats: int) -> Iterator[list[str]]:
    path, numbers = stock(cows)
    program = os.environ.get("SIREWEB_TEST_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
    with serving(1) as site, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])
        for slower in (1, SLOWER):
            visits = [visit(browser, site + path, numbers, slower) for _ in range(repeats)]
            times = (f"{median(own):,.0f} ms ({max(own):,.0f})" for own in zip(*visits, strict=True))
            yield [f"{cows:,}", "As it is" if slower == 1 else f"{slower} times slower", *times]
        answer = browser.new_context().request.get(f"{site}{path}herd.json")
        size = int(answer.headers["content-length"])
    print(
        f"\nThe median of {repeats} new phones, and the slowest. The herd is {size / 1000:,.0f} kB as sent."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cows", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop in this thread
    with scratch_database():
        print_table(
            ["Cows", "Processor", "First opening", "Opening with no signal", "Looking up a cow"],
            rows(arguments.cows, arguments.repeats),
        )


if __name__ == "__main__":
    main()
