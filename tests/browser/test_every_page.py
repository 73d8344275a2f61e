from datetime import date

from axe_playwright_python.sync_playwright import Axe
from django.conf.global_settings import LANGUAGE_COOKIE_NAME
from playwright.sync_api import expect

from optimizer.rules.page_parts import PARTS
from optimizer.study import comparing
from surveys.invitations import invite
from surveys.models import Survey
from surveys.study import Study
from tests.browser.pages import inspect, serious_faults, sign_in
from tests.sireweb.test_access import addresses
from tests.sireweb.world import build
from tests.surveys.studies import make_survey
from wording.language import LANGUAGES


def test_every_page_fits_a_phone_and_axe_finds_nothing_serious_in_each_language(
    live_server, new_page, as_user, admin, agent, producer, other_producer, run_jobs
):
    world = build(admin, agent, producer, other_producer, run_jobs)
    study = Study(world.survey, world.survey.responses.all(), with_inconsistent=False)
    on_own_herds = comparing.start(study, None, admin)
    run_jobs()
    Survey.objects.update(closes_on=date(2020, 1, 1))
    client = as_user(admin)
    replies = ((name, address, client.get(address)) for name, address in addresses(world))
    shown = {
        name.replace(":", "-"): address
        for name, address, reply in replies
        if reply.status_code == 200 and reply["Content-Type"].startswith("text/html")
    }
    assert {"optimizer-plan", "surveys-edit", "uploads-upload", "herds-remove_summary"} < shown.keys()
    shown |= {"own-herds": on_own_herds.get_absolute_url(), "dead-link": "/link/withdrawn/"}
    shown |= {f"rules-{part}": f"{shown['rules-rules']}&part={part}" for part in PARTS}

    faults = []
    for username, pages in (
        ("admin", shown),
        ("producer", {"closed": f"/surveys/{world.survey.pk}/answer/", "farm": "/"}),
        ("", {"sign-in": "/sign-in/"}),
    ):
        page = new_page(live_server.url, service_workers="block")  # which would keep one language
        if username:
            sign_in(page, username)
        for code in LANGUAGES:
            page.context.add_cookies([{"name": LANGUAGE_COOKIE_NAME, "value": code, "url": live_server.url}])
            for name, address in pages.items():
                page.goto(address)
                expect(page.locator("html")).to_have_attribute("lang", code)
                try:
                    inspect(page, f"every-{name}-{code}", colours=code == "en")
                except AssertionError as fault:
                    faults.append(str(fault).splitlines()[0])
    assert not faults, "\n".join(faults)


def test_a_spanish_phone_gets_the_survey_in_spanish_and_can_switch_midway(
    live_server, new_page, agent, producer
):
    [invitation] = invite(make_survey(agent), [producer])
    page = new_page(live_server.url, locale="es-MX")
    page.goto(invitation.get_absolute_url())

    def press(name):
        with page.expect_navigation():
            page.get_by_role("button", name=name).click()

    for step, name in enumerate(("Abrir mi encuesta", "Mayor mérito neto", "Menor consanguinidad")):
        press(name)
        inspect(page, f"every-survey-{step}-es")
    press("English")
    expect(page.get_by_role("heading", level=1)).to_contain_text("How much more does")
    press("Español")
    for _ in range(3):
        page.get_by_label("Moderadamente más").check()
        press("Siguiente")
    inspect(page, "every-survey-review-es")
    press("Enviar mis respuestas")
    expect(page.get_by_text("hace falta el hato")).to_be_visible()


def test_the_check_finds_what_axe_with_all_its_rules_finds_serious(new_page):
    page = new_page("http://localhost")
    page.set_content('<h3></h3><img src="data:,"><input><a href="/"></a><p style="color: #ddd">Pale</p>')
    found = {rule for rule, _ in serious_faults(page)}
    assert {"image-alt", "label", "color-contrast", "html-has-lang"} <= found
    faults = Axe().run(page).response["violations"]
    assert found == {fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")}
