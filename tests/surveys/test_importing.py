import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from accounts.models import LogEntry, User
from jobs.chores import do_chores
from jobs.models import State
from optimizer.models import Plan
from sireweb import producer_data
from surveys.importing import storing
from surveys.models import AnswerImport, HeldFile, Response, Survey
from surveys.responses import submit
from tests.servers import env_of_tests
from tests.support import wait_until
from tests.surveys.exports import HEADINGS, PAIRS, as_csv, qualtrics
from tests.surveys.studies import (
    COST,
    COST_FIRST,
    INBREEDING,
    MERIT,
    MERIT_FIRST,
    give_herd,
    make_producer,
    make_survey,
)
from tests.wording.support import shouting

SIGNED = f"name,{HEADINGS}\nproducer,-2,-4,-2\n"


@pytest.fixture
def send(as_user, agent, survey):
    def post(text, name="answers.csv", **choices):
        file = SimpleUploadedFile(name, text.encode())
        return as_user(agent).post(f"/surveys/{survey.pk}/import/", {"file": file, **choices}).url

    return post


@pytest.fixture
def outcome(as_user, agent, run_jobs):
    def page(url, **choices):
        run_jobs()
        if choices:
            assert as_user(agent).post(url, choices).status_code == 302
            run_jobs()
        return as_user(agent).get(url)

    return page


@pytest.fixture
def upload(send, outcome):
    def post(*names, rows="", **choices):
        rows += "".join(
            f"{name},Net merit,inbreeding,2\n{name},semen_cost,inbreeding,1/2\n" for name in names
        )
        return outcome(send(f"respondent,left,right,ratio\n{rows}", **choices))

    return post


def many(count):
    return f"name,{HEADINGS}\n" + "".join(f"Farm {n},2,1/4,2\n" for n in range(count))


def test_respondents_match_by_username_name_or_email(upload, agent, producer):
    farms = [
        producer,
        make_producer(agent, "Hill Farm"),
        make_producer(agent, "Dale", email="dale@example.org"),
    ]
    assertContains(upload("producer", "HILL  farm", "Dale@example.org"), "Responses imported: 3.")
    for farm in farms:
        assert farm.responses.get().weights == pytest.approx({MERIT: 4 / 7, INBREEDING: 2 / 7, COST: 1 / 7})


def test_one_fault_imports_nothing(upload, agent, producer, other_producer):
    twins = [make_producer(agent, "Smith Farm") for _ in range(2)]
    make_producer(agent, "Dale", email="dale@example.org")
    page = upload("producer", "other-producer", "Smith Farm", "Dale", "dale@example.org")
    assert re.findall(r"Row (\d+), .*?: (.{25})", page.text) == [
        ("4", "None of your producers ha"),
        ("6", "This fits several of your"),
        ("10", "This is the same producer"),
    ]
    assertContains(page, twins[1].username)
    people = User.objects.count()
    assertContains(upload("New", rows="x,milk,inbreeding,2\n", add_unknown="on"), "not one of the survey")
    assertContains(upload("New", "x" * 151, add_unknown="on"), "at most 150 characters")
    assert (Response.objects.count(), User.objects.count()) == (0, people)


def test_unknown_respondents_are_added_on_request_and_only_once(upload, agent):
    assertContains(upload("17", "Müller & Söhne", "均蒋", add_unknown="on"), "New producers: 3.")
    assertContains(upload("17", "Müller & Söhne", "均蒋", add_unknown="on"), "imported: 0. Already here: 3.")
    assert agent.producers.count() == Response.objects.count() == 3


def test_an_old_file_does_not_undo_a_newer_answer(upload, survey, producer):
    upload("producer")
    newer = submit(survey, producer, COST_FIRST)
    upload("producer")
    assert Response.objects.latest_per_producer().get() == newer


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_downloaded_judgments_import_into_another_survey(
    as_user, agent, producer, survey, extension, run_jobs
):
    given = submit(survey, producer, MERIT_FIRST | {(MERIT, INBREEDING): 1 / 7})
    client, other = as_user(agent), make_survey(agent)
    file = SimpleUploadedFile("file", client.get(f"/surveys/{survey.pk}/judgments.{extension}").content)
    client.post(f"/surveys/{other.pk}/import/", {"file": file})
    run_jobs()
    assert other.responses.get(producer=producer).judgments == pytest.approx(given.judgments)


def test_the_request_only_keeps_the_file_and_the_worker_deletes_it(
    send, outcome, as_user, agent, other_agent
):
    url = send(many(1), add_unknown="on")
    assertContains(as_user(agent).get(url), "Reading the file")
    assert (HeldFile.objects.count(), Response.objects.count(), AnswerImport.objects.get().report) == (
        1,
        0,
        {},
    )
    assertContains(outcome(url), "Used as net_merit vs inbreeding")
    assert (HeldFile.objects.count(), Response.objects.count()) == (0, 1)
    Survey.objects.update(owner=other_agent)
    assert as_user(other_agent).get(url).status_code == 404


def test_signs_are_a_question_with_nothing_ticked(send, outcome, as_user, agent, producer):
    url = send(SIGNED)
    page = outcome(url)
    assertContains(page, "Which side does a minus favour?")
    assert not re.search(r'name="minus_favours"[^>]*checked', page.text)
    assertContains(as_user(agent).post(url, {"scale": ""}), "This field is required")
    assert not Response.objects.exists()
    assertContains(outcome(url, minus_favours="left"), "Responses imported: 1.")
    assert producer.responses.get().judgments == MERIT_FIRST


def test_columns_that_no_heading_explains_are_said_on_the_page(send, outcome, producer):
    url = send("who,Q1,Q2\nproducer,1/2,4\n")
    assertContains(outcome(url), "No heading names a pair")
    outcome(url, column_2="inbreeding_vs_net_merit", column_3="net_merit_vs_semen_cost")
    assert producer.responses.get().judgments == {(INBREEDING, MERIT): 0.5, (MERIT, COST): 4}


def test_a_doubt_holds_the_import_until_the_person_has_seen_it(send, outcome, producer):
    url = send(f"name,{HEADINGS}\nproducer,2,4,2\n")
    assertContains(outcome(url), "No number favours the right")
    assert not Response.objects.exists()
    assertContains(outcome(url, scale=""), "Responses imported: 1.")


def test_an_address_in_a_qualtrics_export_tells_namesakes_apart(send, outcome, agent):
    _, second = (make_producer(agent, "Ann Lee", email=f"{n}@example.org") for n in (1, 2))
    who = {"RecipientFirstName": "Ann", "RecipientLastName": "Lee", "RecipientEmail": "2@example.org"}
    questions = {f"Q{n}": f"Higher {a} or lower {b}?" for n, (a, b) in enumerate(PAIRS)}
    outcome(send(as_csv(qualtrics(questions, [["1/2", "1/8", "1/4", who]]))))
    assert second.responses.get().judgments == COST_FIRST


def test_nameless_rows_of_two_files_are_different_people(send, outcome, agent):
    for name in ("north.csv", "south.csv", "north.csv"):
        outcome(send(f"{HEADINGS}\n2,1/4,2\n", name, add_unknown="on"))
    assert [(str(p), p.responses.count()) for p in agent.producers.all()] == [("north 1", 1), ("south 1", 1)]


def test_a_failure_while_storing_leaves_nothing_and_can_be_tried_again(send, outcome, agent, monkeypatch):
    url = send(many(3), add_unknown="on")
    with monkeypatch.context() as patch:
        patch.setattr(storing.audit, "record", lambda *_: 1 / 0)
        assertContains(outcome(url), "Nothing was imported")
    assert (Response.objects.count(), agent.producers.count(), LogEntry.objects.count()) == (0, 0, 0)
    assertContains(outcome(url, add_unknown="on"), "Responses imported: 3.")


def test_storing_takes_a_few_statements_however_many_respondents(send, run_jobs, monkeypatch):
    monkeypatch.setattr(storing, "announce", lambda *_: None)
    send(many(600), add_unknown="on")
    with CaptureQueriesContext(connection) as queries:
        run_jobs()
    assert (Response.objects.count(), len(queries) < 100) == (600, True)


def test_a_file_goes_when_discarded_unreadable_or_a_day_old(send, outcome, as_user, agent, producer):
    as_user(agent).post(send(SIGNED) + "discard/")
    assertContains(outcome(send("%PDF-1.4")), "This is not a table")
    assert not HeldFile.objects.exists()
    outcome(send(SIGNED))
    for hours, kept in ((23, (1, 2)), (25, (0, 2)), (170, (0, 0))):
        AnswerImport.objects.update(finished_at=timezone.now() - timedelta(hours=hours))
        do_chores()
        assert (HeldFile.objects.count(), AnswerImport.objects.count()) == kept


def test_erasure_takes_every_file_and_report_that_might_name_the_producer(send, outcome, agent, admin):
    farm = make_producer(agent, "Quillfeather")
    twice = f"name,{HEADINGS}\n" + "Quillfeather,2,1/4,2\n" * 2
    imported = send(twice, "Quillfeather.csv")
    assertContains(outcome(imported), "answers again")
    queued = send(twice, add_unknown="on")
    producer_data.erase(farm, admin)
    assertContains(outcome(queued), "a producer was erased")
    assertNotContains(outcome(imported), "Quillfeather")
    assert "Quillfeather" not in str(list(AnswerImport.objects.values()))
    assert (HeldFile.objects.count(), agent.producers.count()) == (0, 0)


@pytest.mark.django_db(transaction=True)
def test_a_worker_killed_after_storing_doubles_neither_answers_nor_plans(
    send, start, producer, agent, tmp_path
):
    give_herd(producer)
    send(many(20) + "producer,2,4,2\n", add_unknown="on")
    job = AnswerImport.objects.all()
    env = env_of_tests(
        DJANGO_SETTINGS_MODULE="tests.jobs.faulty_settings", HOLD_IMPORTS=1, GO_ON=tmp_path / "never"
    )
    supervisor = start("worker", "--workers", 1, env=env)
    for attempt, plans in ((1, 0), (2, 1)):
        wait_until(job.filter(stage="held", attempts=attempt).exists, "stored answers")
        assert (Response.objects.count(), Plan.objects.count()) == (21, plans)
        supervisor.workers()[0].kill()
    wait_until(job.filter(state=State.DONE).exists, "the third attempt")
    assert (job.get().attempts, job.get().new_producers, job.get().repeated) == (3, 20, 0)
    assert (Response.objects.count(), agent.producers.count(), Plan.objects.count()) == (21, 21, 1)


def test_a_report_is_worded_for_whoever_opens_it(send, run_jobs, as_user, agent):
    faulty, unknown = (send(f"name,{HEADINGS}\n{row}\n") for row in ("producer,2,20,1/2", "Ann,2,,1/2"))
    run_jobs()
    with shouting():
        pages = as_user(agent).get(faulty).text + as_user(agent).get(unknown).text
    assert "VALUE &quot;20&quot;: A RATIO RUNS FROM 1/9 TO 9" in pages
    assert "VALUE &quot;Ann&quot;: NONE OF YOUR PRODUCERS HAS THIS NAME" in pages
    assert "A PAIR IS UNANSWERED" in pages
    assert "net_merit VS inbreeding" in pages
