# ruff: noqa: F811
import random
from itertools import combinations

from playwright.sync_api import expect

from surveys.ahp.scale import nearest
from surveys.models import Survey
from surveys.responses import submit
from tests.browser.pages import inspect, sign_in
from tests.browser.test_survey import pick
from tests.mail_server import mail_server  # noqa: F401
from tests.servers import env_of_tests
from tests.surveys.exports import PAIRS, as_csv, qualtrics
from tests.surveys.studies import give_herd, make_producer, make_survey


def open_tab(page, name):
    with page.expect_navigation():
        page.get_by_role("navigation", name="This survey").get_by_role("link", name=name).click()


def test_a_study_runs_from_invitation_to_comparison(live_server, worker, new_page, agent, producer, tmp_path):
    make_survey(agent).delete()  # leaves its sire summary
    give_herd(producer)
    page = new_page(live_server.url, permissions=["clipboard-read", "clipboard-write"])
    sign_in(page, "agent")
    page.goto("/surveys/")
    page.get_by_role("link", name="New survey").click()
    inspect(page, "survey-new")
    page.get_by_role("button", name="Create the survey").click()
    inspect(page, "study-empty")

    page.get_by_role("link", name="Invite producers").click()
    page.get_by_label("Name").fill("Simulated Hill Farm")
    page.get_by_role("button", name="Add and invite").click()
    page.get_by_role("link", name="Invite others").click()
    page.get_by_role("checkbox", name="Producer").check()
    inspect(page, "invitations")
    page.get_by_role("button", name="Invite those ticked").click()
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    inspect(page, "invitation")

    phone = new_page(live_server.url)
    phone.goto(page.evaluate("navigator.clipboard.readText()"))
    inspect(phone, "link")
    for name in ("Open my survey", "Higher net merit", "Lower inbreeding"):
        phone.get_by_role("button", name=name).click()
    for words in ("Slightly more", "Moderately to strongly more", "Slightly more"):
        pick(phone, words)
    phone.get_by_role("button", name="Send my answers").click()
    phone.locator("#portfolio").wait_for()
    phone.get_by_role("link", name="Reasons").click()
    phone.locator("#firmness form").wait_for()
    phone.evaluate("document.querySelector('#firmness form').scrollIntoView()")
    expect(phone.get_by_role("region", name="Which bulls stay")).to_contain_text("Always")
    inspect(phone, "firmness")

    open_tab(page, "Invite")
    page.get_by_role("link", name="Print 1 QR card").click()
    inspect(page, "cards")
    open_tab(page, "Paper")
    page.get_by_role("link", name="Print the blank").click()
    inspect(page, "questionnaire")
    page.go_back()
    page.get_by_label("Producer").select_option(label="Simulated Hill Farm (simulated-hill-farm)")
    page.get_by_label("Higher net merit or lower inbreeding?").select_option("-5")
    page.get_by_label("Lower inbreeding or lower semen cost?").select_option("3")
    inspect(page, "paper")
    page.get_by_role("button", name="Save the answers").click()
    inspect(page, "response")

    page.goto(Survey.objects.get().get_absolute_url())
    open_tab(page, "Import")
    file = tmp_path / "answers.csv"
    file.write_text(
        "respondent,left,right,ratio\nDale,semen_cost,net_merit,5\nDale,semen_cost,inbreeding,7\n"
    )
    inspect(page, "import")
    page.get_by_label("File of answers").set_input_files(file)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("alert")).to_contain_text("None of your producers")
    inspect(page, "import-faults")
    page.get_by_label("Add unknown respondents").check()
    page.get_by_role("button", name="Import").click()
    page.get_by_role("link", name="See the results").click()
    expect(page.locator("#each-producer tbody tr")).to_have_count(3)

    open_tab(page, "Compare portfolios")
    inspect(page, "compare")
    page.get_by_role("button", name="Compare").click()
    headings = page.locator("#comparison th[scope=row]")
    expect(headings).to_contain_text(["The group", "Net merit alone", "Simulated Hill Farm"])
    inspect(page, "comparison")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    assert "Net merit, mean" in download.value.path().read_text()

    open_tab(page, "Invite")
    page.get_by_role("link", name="Link ready for Producer").click()
    page.get_by_role("button", name="Revoke this link").click()
    expect(page.get_by_role("button", name="Make a new link")).to_be_visible()
    phone.reload()
    expect(phone.get_by_text("expired or was withdrawn")).to_be_visible()


def test_the_study_page_plots_three_objectives_and_more(live_server, new_page, agent):
    three = make_survey(agent)
    page = new_page(live_server.url)
    sign_in(page, "agent")
    page.goto("/surveys/new/")
    page.get_by_text("Objectives and consistency").click()
    for trait, name, better in (("DPR", "Fertility", "Higher"), ("SCS", "Somatic cell score", "Lower")):
        with page.expect_navigation():
            page.get_by_role("button", name="Add a sire trait").click()
        page.get_by_label("Sire trait").last.select_option(trait)
        page.get_by_label("Which way is better?").last.select_option(label=better)
        page.get_by_label("Name for producers").last.fill(name)
    inspect(page, "survey-traits")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    five = Survey.objects.exclude(pk=three.pk).get()
    assert [spec.goal for spec in five.objective_specs[3:]] == [
        "higher fertility",
        "lower somatic cell score",
    ]

    rng = random.Random(0)
    for number in range(30):
        farm = make_producer(agent, f"Simulated farm {number}")
        for survey in (three, five):
            liking = {key: rng.uniform(1, 3) ** 2 for key in survey.objective_keys}
            ratios = {(a, b): liking[a] / liking[b] * rng.uniform(0.4, 2) for a, b in combinations(liking, 2)}
            submit(survey, farm, {pair: nearest(ratio) for pair, ratio in ratios.items()})
    for survey, plot in ((three, "Triangle plot"), (five, "Dot plot")):
        page.goto(survey.get_absolute_url())
        expect(page.get_by_role("img", name=plot)).to_be_visible()
        inspect(page, f"study-{len(survey.objectives)}")
    page.goto("/surveys/")
    expect(page.get_by_text("30 answered")).to_have_count(2)
    inspect(page, "surveys")


def test_a_signed_export_is_imported_after_one_question(live_server, worker, new_page, agent, tmp_path):
    survey = make_survey(agent)
    questions = {
        f"Q{n}": f"Move the slider towards what matters more. - {a}:{b}" for n, (a, b) in enumerate(PAIRS)
    }
    responses = [[-2, -4, -2, {"RecipientLastName": "Simulated Dale"}], [3, "", ""]]
    file = tmp_path / "Bull survey_March 1, 2026_09.00.csv"
    file.write_text(as_csv(qualtrics(questions, responses)))
    page = new_page(live_server.url)
    sign_in(page, "agent")
    page.goto(f"/surveys/{survey.pk}/import/")
    page.get_by_label("File of answers").set_input_files(file)
    page.get_by_label("Add unknown respondents").check()
    page.get_by_role("button", name="Import").click()
    page.get_by_label("The left, or first named").check()
    inspect(page, "import-question")
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("Too few pairs")).to_be_visible()
    inspect(page, "import-done")
    assert survey.responses.get().weight_list[0][0] == "Net merit"


def test_the_invite_page_follows_a_mailing_and_says_who_failed(
    live_server, start, mail_server, settings, new_page, agent
):
    settings.EMAIL_CONFIGURED = True
    survey = make_survey(agent)
    for name in ("Ash", "Birch", "Cedar"):
        make_producer(agent, f"Simulated {name}", email=f"{name.lower()}@example.org")
    mail_server.handler.refusals["DATA", "ash@example.org"] = "554 5.7.1 Message rejected"
    page = new_page(live_server.url)
    sign_in(page, "agent")
    page.goto(f"/surveys/{survey.pk}/invitations/")
    page.get_by_role("button", name="Invite everyone").click()
    inspect(page, "mailing")
    start("worker", "--workers", 1, env=env_of_tests(EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}"))
    expect(page.get_by_text("Sent 2 e-mails")).to_be_visible()
    expect(page.get_by_role("link", name="E-mailed for Simulated Birch")).to_be_visible()
    inspect(page, "mailing-done")
    page.get_by_role("link", name="Simulated Ash", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("554 5.7.1 Message rejected")
    inspect(page, "mailing-refused")
    mail_server.handler.refusals.clear()
    page.get_by_role("button", name="E-mail it now").click()
    expect(page.get_by_text("E-mailed to ash@example.org")).to_be_visible()
