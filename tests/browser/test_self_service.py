from playwright.sync_api import expect

from herds.models import FarmChoice
from tests.browser.pages import inspect, sign_in
from tests.farms import animals, queued_plan


def test_an_agent_adds_a_second_herd_and_the_farm_types_its_own_price(
    live_server, new_page, producer, run_jobs, tmp_path
):
    queued_plan(producer)
    run_jobs()
    (path := tmp_path / "heifers.csv").write_text("id,net_merit\n901,100\n902,50\n")
    page = new_page(live_server.url)

    def press(name, role="button"):
        with page.expect_navigation():
            page.get_by_role(role, name=name, exact=True).first.click()
        run_jobs()

    sign_in(page, "agent")
    press("Uploads", "link")
    press("Upload a herd", "link")
    page.get_by_label("Files").set_input_files(path)
    page.get_by_label("Producer").select_option(str(producer.pk))
    page.get_by_label("Update Producer (12 cows)").check()
    page.get_by_label("Herd name").fill("Heifers")
    inspect(page, "self-upload")
    press("Preview")
    expect(page.get_by_text("Removed: 12 cows")).to_be_visible()
    expect(page.get_by_text("The herd is renamed Heifers.")).to_be_visible()
    inspect(page, "self-wrong-herd")
    press("Make it a new herd instead")
    expect(page.get_by_text("These cows make a new herd of Producer.")).to_be_visible()
    press("Import")
    press("Go on to the next step", "link")
    expect(page.get_by_role("region", name="Heifers")).to_contain_text("Plan in force")
    press("Bulls and prices", "link")
    inspect(page, "self-staff-prices")

    page = new_page(live_server.url)
    sign_in(page, "producer")
    press("Bulls and prices", "link")
    bull = animals().sires[0]
    page.get_by_label(f"Price of {bull.name} {bull.id}").fill("9.5")
    press("Save prices")
    expect(page.get_by_role("row", name=bull.name)).to_contain_text("Own price")
    assert FarmChoice.objects.get(producer=producer).prices == [[bull.id, 9.5]]
    inspect(page, "self-prices")
    page.goto("/")
    expect(page.get_by_text("Out of date")).to_have_count(2)
    press("Update the plan")
    page.goto("/")
    expect(page.get_by_text("Out of date")).to_have_count(1)
    inspect(page, "self-home")
