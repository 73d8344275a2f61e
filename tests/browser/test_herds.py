from dataclasses import replace

from playwright.sync_api import expect

from herds.breeding.simulation import simulate
from herds.models import SireSummary
from herds.store import store_herd, store_pedigree, store_sires
from tests.browser.pages import inspect, sign_in
from tests.herds.breeding.support import cow
from tests.herds.pedigree.support import records


def test_an_admin_looks_up_a_cow_prices_a_bull_and_picks_the_candidates(
    live_server, new_page, admin, producer
):
    farm = simulate(cows=30, sires=28, generations=6, extras=True)
    bought = cow("412", None, name="Simulated purchase", sire=farm.sires[0].naab, mgs="901JE9999")
    store_herd(producer, [bought, cow("413", status="sold"), *farm.cows], "Simulated herd")
    unpriced = replace(farm.sires[0], price=None, recessives={"JH1": 1})
    store_sires(SireSummary(name="Simulated bulls"), [unpriced, *farm.sires[1:]])
    store_pedigree("Simulated pedigree", [farm.pedigree, records("SIM-X - SIM-X")])
    page = new_page(live_server.url)
    sign_in(page, "admin")

    def follow(name, picture):
        page.get_by_role("link", name=name, exact=True).first.click()
        inspect(page, picture)

    follow("Herds", "herds")
    page.get_by_role("link", name="Simulated herd").click()
    page.get_by_text("1 ancestor was not found").click()
    expect(page.get_by_role("row", name="901JE9999 1")).to_be_visible()
    inspect(page, "herd")
    follow("412", "cow")
    follow("Pedigree", "cow-pedigree")
    follow("Simulated bull 1", "bull")

    follow("Sires", "summaries")
    follow("Simulated bulls", "summary")
    follow("1 bull with no price", "unpriced")
    page.get_by_label("Price of Simulated bull 1 ").fill("17.50")
    page.get_by_role("button", name="Save prices").click()
    expect(page.get_by_role("status")).to_have_text(f"Priced: 1 bull (Simulated bull 1 {unpriced.naab}).")
    page.get_by_role("button", name="Save prices").click()
    expect(page.get_by_role("status")).to_have_text("No bull's price changes.")
    follow("Choose the candidates", "candidates")
    page.get_by_label("Keep only the top").fill("10")
    page.get_by_role("button", name="Save the choice").click()
    expect(page.get_by_role("status")).to_have_text("Simulated bulls now has 10 candidates.")

    page.goto("/herds/")
    follow("Pedigrees", "pedigrees")
    follow("Remove Simulated pedigree", "remove-pedigree")
    page.get_by_role("button", name="Remove the pedigree").click()
    expect(page.get_by_text("No pedigree is on file")).to_be_visible()
