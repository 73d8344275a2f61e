"""From a stud's price list to the order that a producer sends."""

from dataclasses import replace

from playwright.sync_api import expect

from herds.breeding.simulation import simulate
from tests.browser.pages import inspect, sign_in
from tests.browser.test_journey import follow
from tests.optimizer.small_farm import newest, solved_plan


def test_from_a_price_list_to_an_order(live_server, new_page, admin, producer, run_jobs, tmp_path):
    animals = simulate(cows=40, sires=24, generations=4, seed=3, extras=True)
    codes = [f"{(7, 29)[n % 2]}JE{n + 1}" for n in range(len(animals.sires))]
    bulls = [replace(bull, naab=code, stud="") for bull, code in zip(animals.sires, codes, strict=True)]
    beef = replace(
        bulls[0],
        id="7AN900",
        naab="7AN900",
        name="Simulated Angus",
        net_merit=None,
        sire="",
        dam="",
        breed="AN",
    )
    plan = solved_plan(producer, run_jobs, replace(animals, sires=[*bulls, beef]), max_share=0.2)
    prices, tiers = tmp_path / "prices.csv", tmp_path / "discounts.csv"
    rows = "".join(f"{bull.naab},{bull.price},{2 * bull.price}\n" for bull in bulls)
    prices.write_text(f"NAAB code,Conventional price,Sexed price\n{rows}7AN900,8,\n")
    tiers.write_text("Company,Minimum straws,Discount %\nSelect Sires,30,10\nSelect Sires,200,20\n")

    def work(page):
        run_jobs()
        page.reload()

    page = new_page(live_server.url)
    sign_in(page, "admin")
    page.goto(plan.summary.get_absolute_url())
    follow(page, "Upload prices")
    page.get_by_label("Files").set_input_files(prices)
    follow(page, "Preview", "button")
    work(page)
    follow(page, "Import", "button")
    work(page)
    page.goto(plan.summary.get_absolute_url())
    inspect(page, "buying-summary")

    page = new_page(live_server.url)
    sign_in(page, "producer")
    page.goto(f"/herds/{plan.herd_id}/rules/")
    for part, label, value in (
        ("The order", "Straws in a pack", "5"),
        ("Sexed and beef", "Cows to get sexed semen", "50"),
    ):
        follow(page, part)
        page.get_by_label(label).fill(value)
        follow(page, "Save the limits", "button")
    follow(page, "Sexed and beef")
    page.get_by_text("Work out the heifer calves needed").click()
    page.get_by_label("Cows in the herd").fill("55")
    follow(page, "Use this as the need", "button")
    expect(page.get_by_text("needs 22 heifer calves")).to_be_visible()
    inspect(page, "buying-types")
    follow(page, "Back to all rules")
    follow(page, "Volume discounts")
    page.get_by_label("Or upload a list").set_input_files(tiers)
    follow(page, "Upload the discounts", "button")
    work(page)
    expect(page.locator("#entry-list")).to_contain_text("10% off from 30 straws")
    inspect(page, "buying-rules")
    follow(page, "Start afresh", "button")
    work(page)
    follow(page, "Semen order")
    # 20 cows x 0.9, and 9 x 0.47, are the fewest dairy matings that give 22.
    expect(page.locator("#order-notes")).to_contain_text(
        "That meets the 22 needed. 11 cows will have a beef calf."
    )
    inspect(page, "buying-plan")

    follow(page, "See a simpler order", "button")
    work(page)
    inspect(page, "buying-simpler")
    follow(page, "Take the order with 6 bulls", "button")
    for paper in ("Breeding chart", "Semen order"):
        page.goto(newest().get_absolute_url())
        follow(page, paper)
        inspect(page, f"buying-{paper.split()[1]}")
    stud = page.locator(".stud", has=page.get_by_role("heading", name="Select Sires"))
    expect(stud).to_contain_text("at 10% off the list price")
    expect(stud.get_by_role("row", name="7AN900")).to_contain_text("Beef")
    report = newest().report
    listed = {(bull.id, "conventional"): bull.price for bull in bulls} | {("7AN900", "beef"): 8}
    listed |= {(bull.id, "sexed"): 2 * bull.price for bull in bulls}
    assert all(order["units"] % 5 == 0 for order in report["portfolio"])
    bill = sum(
        order["units"]
        * listed[order["sire"], order["semen"]]
        * (1 if order["naab"].startswith("29") else 0.9)
        for order in report["portfolio"]
    )
    expect(page.locator(".lead")).to_contain_text(f"${bill:,.2f}".removesuffix(".00"))
