from uuid import uuid4

import pytest
from pytest_django.asserts import assertContains

from surveys.models import Response
from tests.surveys.studies import COST, COST_FIRST, INBREEDING, MERIT


@pytest.fixture
def enter(as_user, agent, producer, survey):
    sheet = {"sheet": uuid4(), "producer": producer.pk, "pair_1": -2, "pair_2": -8, "pair_3": -4}
    return lambda **changes: as_user(agent).post(f"/surveys/{survey.pk}/paper/", sheet | changes)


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
