from playwright.sync_api import expect

from accounts.sign_in import password_path
from tests.browser.pages import inspect, sign_in
from tests.farms import animals, queued_plan, survey_with_herd
from tests.servers import env_of_tests


def test_the_pages_around_an_account(live_server, new_page, producer):
    page = new_page(live_server.url)
    for name, address in {"sign-in": "/", "forgot": "/password/", "choose": password_path(producer)}.items():
        page.goto(address)
        inspect(page, f"account-{name}")
    sign_in(page, "Producer")
    inspect(page, "account-empty-farm")
    for name, address in {"forbidden": "/people/", "missing": "/nowhere/", "own": "/account/"}.items():
        page.goto(address)
        inspect(page, f"account-{name}")
    page.get_by_role("link", name="Erase it").click()
    inspect(page, "account-erase")
    page.get_by_label("type the username").fill("producer")
    page.get_by_role("button", name="Erase for good").click()
    expect(page.get_by_text("all its data are erased")).to_be_visible()


def test_a_waiting_page_turns_into_the_result_with_or_without_javascript(
    live_server, new_page, producer, start
):
    plan = queued_plan(producer)
    pages = [new_page(live_server.url, java_script_enabled=enabled) for enabled in (True, False)]
    for page in pages:
        sign_in(page, "producer")
        page.goto(plan.get_absolute_url())
        expect(page.get_by_text("No worker is running")).to_be_visible()
    inspect(pages[0], "progress-waiting")
    start("worker", "--workers", 1, env=env_of_tests())
    for page in pages:
        expect(page.locator("#portfolio")).to_be_visible()


def test_a_failure_says_why_and_what_to_do(live_server, worker, new_page, producer):
    plan = queued_plan(producer, survey_with_herd(producer, animals(sires=3)))
    page = new_page(live_server.url)
    sign_in(page, "producer")
    page.goto(plan.get_absolute_url())
    expect(page.get_by_role("alert")).to_contain_text("6 bulls")
    inspect(page, "progress-failed")
