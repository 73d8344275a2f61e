from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest_django.asserts import assertContains

from accounts.models import User
from surveys.models import Response
from surveys.responses import submit
from tests.surveys.studies import COST, COST_FIRST, INBREEDING, MERIT, MERIT_FIRST, make_producer, make_survey


@pytest.fixture
def enter(as_user, agent, producer, survey):
    sheet = {"sheet": uuid4(), "producer": producer.pk, "pair_1": -2, "pair_2": -8, "pair_3": -4}
    return lambda **changes: as_user(agent).post(f"/surveys/{survey.pk}/paper/", sheet | changes)


@pytest.fixture
def upload(as_user, agent, survey):
    def post(*names, rows="", **choices):
        rows += "".join(
            f"{name},Net merit,inbreeding,2\n{name},semen_cost,inbreeding,1/2\n" for name in names
        )
        file = SimpleUploadedFile("answers.csv", f"respondent,left,right,ratio\n{rows}".encode())
        return as_user(agent).post(f"/surveys/{survey.pk}/import/", {"file": file, **choices}, follow=True)

    return post


def test_a_paper_sheet_sent_twice_is_one_response_but_a_corrected_one_is_new(enter, agent):
    ranking = {"place_1": COST, "place_2": INBREEDING, "place_3": MERIT}
    assert enter(**ranking).url == enter(**ranking).url
    response = Response.objects.get()
    assert (response.judgments, response.ranking) == (COST_FIRST, [COST, INBREEDING, MERIT])
    assert (response.source, response.entered_by) == ("paper", agent)
    enter(pair_2="")
    assert Response.objects.count() == 2


def test_a_sheet_that_gives_no_weights_says_why(enter, other_producer):
    assertContains(enter(pair_2="", pair_3=""), "nothing links Semen cost to Net merit, Inbreeding")
    assertContains(enter(place_1=COST), "Rank each objective once")
    assertContains(enter(producer=other_producer.pk), "Select a valid choice")
    assert not Response.objects.exists()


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
    assert [(fault.row, fault.message[:25]) for fault in page.context["faults"]] == [
        (4, "None of your producers ha"),
        (6, "This fits several of your"),
        (10, "This is the same producer"),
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
def test_downloaded_judgments_import_into_another_survey(as_user, agent, producer, survey, extension):
    given = submit(survey, producer, MERIT_FIRST | {(MERIT, INBREEDING): 1 / 7})
    client, other = as_user(agent), make_survey(agent)
    file = SimpleUploadedFile("file", client.get(f"/surveys/{survey.pk}/judgments.{extension}").content)
    client.post(f"/surveys/{other.pk}/import/", {"file": file})
    assert other.responses.get(producer=producer).judgments == pytest.approx(given.judgments)
