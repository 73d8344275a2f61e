import pytest
from playwright.sync_api import expect

from surveys.invitations import invite
from surveys.models import Response
from tests.browser.pages import inspect, sign_in
from tests.surveys.studies import COST, INBREEDING, MERIT, make_survey


def tab_to(page, target):
    for _ in range(25):
        page.keyboard.press("Tab")
        if target.and_(page.locator(":focus")).count():
            return
    pytest.fail(f"Tab never reaches {target}")


def press(page, name):
    tab_to(page, page.get_by_role("button", name=name))
    with page.expect_navigation():
        page.keyboard.press("Enter")


def pick(page, words):
    page.get_by_label(words).check()
    with page.expect_navigation():
        page.locator(".onward button").click()


def test_the_survey_works_at_360_px_by_keyboard_alone_without_javascript(
    live_server, new_page, agent, producer
):
    [invitation] = invite(make_survey(agent), [producer])
    page = new_page(live_server.url, java_script_enabled=False)
    page.goto(invitation.get_absolute_url())
    for name in ("Open my survey", "Lower inbreeding", "Lower semen cost"):
        press(page, name)
    for strength in (2, 4, 2):
        tab_to(page, page.get_by_role("radio").first)
        for _ in range(strength - 1):
            page.keyboard.press("ArrowDown")
        press(page, "Next")
    press(page, "Send my answers")
    expect(page.get_by_text("A mating plan needs the herd")).to_be_visible()
    assert Response.objects.get().weights == pytest.approx({INBREEDING: 4 / 7, COST: 2 / 7, MERIT: 1 / 7})


def test_answers_survive_a_dropped_connection_and_the_back_button(live_server, new_page, agent, producer):
    survey = make_survey(
        agent, title="What matters in your next bulls?", introduction="For the spring order."
    )
    page = new_page(live_server.url)
    sign_in(page, "producer")
    address = f"/surveys/{survey.pk}/answer/"
    page.goto(address)
    inspect(page, "answer-rank-1")
    page.get_by_role("button", name="Higher net merit").click()
    inspect(page, "answer-rank-2")
    page.get_by_role("button", name="Lower inbreeding").click()
    pick(page, "Moderately more")
    page.go_back()
    expect(page.get_by_label("Moderately more")).to_be_checked()
    inspect(page, "answer-pair")
    pick(page, "Moderately more")

    page.context.set_offline(True)
    page.get_by_label("They matter equally").check()
    with page.expect_event("requestfailed"):
        page.get_by_role("button", name="Next").click()
    page.context.set_offline(False)
    page = page.context.new_page()
    page.goto(address)
    expect(page.get_by_text("Question 4 of 5")).to_be_visible()
    pick(page, "They matter equally")
    pick(page, "Slightly more")

    expect(page.get_by_text("Worth a second look")).to_be_visible()
    inspect(page, "answer-help")
    page.get_by_role("link", name="Change").last.click()
    pick(page, "Strongly to very strongly more")
    expect(page.get_by_text("fit well")).to_be_visible()
    inspect(page, "answer-review")
    page.get_by_role("button", name="Send my answers").dblclick()
    expect(page.get_by_text("A mating plan needs the herd")).to_be_visible()
    assert Response.objects.get().weights == pytest.approx({MERIT: 6 / 9, INBREEDING: 2 / 9, COST: 1 / 9})
    page.goto(address)
    inspect(page, "answer-finished")
