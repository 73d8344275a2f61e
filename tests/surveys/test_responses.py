import threading
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest
from django.db import connection

from optimizer.models import Plan
from surveys.ahp.priorities import JudgmentError
from surveys.models import Response, Survey
from surveys.responses import submit
from surveys.signals import response_submitted
from tests.surveys.studies import COST, COST_FIRST, INBREEDING, MERIT, MERIT_FIRST, answers, give_herd


def test_answering_again_keeps_the_earlier_response(survey, producer):
    first, second = submit(survey, producer, MERIT_FIRST), submit(survey, producer, COST_FIRST)
    assert list(Response.objects.all()) == [second, first]
    assert list(Response.objects.latest_per_producer()) == [second]
    first.refresh_from_db()
    assert first.weights == pytest.approx({MERIT: 4 / 7, INBREEDING: 2 / 7, COST: 1 / 7})


def test_without_a_stated_ranking_the_weights_give_one(survey, producer):
    assert submit(survey, producer, answers(3, 3, 1)).rank_order == "Net merit > Inbreeding = Semen cost"


def test_a_ranking_that_skips_an_objective_is_refused(survey, producer):
    with pytest.raises(JudgmentError):
        submit(survey, producer, MERIT_FIRST, ranking=[MERIT, MERIT, COST])


def test_a_response_falls_with_a_receiver_that_fails(survey, producer):
    def fail(**_):
        raise RuntimeError

    response_submitted.connect(fail)
    try:
        with pytest.raises(RuntimeError):
            submit(survey, producer, MERIT_FIRST)
    finally:
        response_submitted.disconnect(fail)
    assert not Response.objects.exists()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("earlier", [0, 1])
def test_simultaneous_submissions_of_one_draft_make_one_response_and_one_plan(survey, producer, earlier):
    give_herd(producer)
    for _ in range(earlier):
        submit(survey, producer, COST_FIRST)
    token, together = uuid4(), threading.Barrier(4)

    def click(_):
        try:
            own = Survey.objects.get(pk=survey.pk)
            together.wait()
            return submit(own, producer, MERIT_FIRST, token=token).pk
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(click, range(4)))) == 1
    assert Response.objects.count() == Plan.objects.count() == earlier + 1


def test_a_trait_labelled_with_its_column_is_shown_by_name_and_downloaded_as_before():
    trait = {"key": "PL_PTA", "label": "PL PTA", "direction": "max"}
    survey = Survey(objectives=[Survey().objectives[0], trait])
    weights = {"net_merit": 0.75, "PL_PTA": 0.25}
    response = Response(survey=survey, weights=weights, pairs=[["net_merit", "PL_PTA", 3]])
    assert response.weight_list[1][0] == response.weight_ranges[1][0] == "Productive life"
    assert response.ranges_under(survey.labels)[1][0] == "PL PTA"
