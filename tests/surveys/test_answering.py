from datetime import timedelta

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from surveys.ahp.objectives import ObjectiveSpec
from surveys.models import Draft, Response
from tests.surveys.studies import COST, INBREEDING, MERIT, make_survey


class Sitting:
    def __init__(self, client, survey):
        self.client, self.url = client, f"/surveys/{survey.pk}/answer/"

    def open(self, query=""):
        return self.client.get(self.url + query, follow=True)

    def rank(self, *keys):
        for step, key in enumerate(keys, start=1):
            page = self.client.post(f"{self.url}?step={step}", {"objective": key}, follow=True)
        return page

    def judge(self, page, *strengths):
        for strength in strengths:
            data = {"more": page.context["more"].key, "less": page.context["less"].key, "strength": strength}
            page = self.client.post(page.wsgi_request.get_full_path(), data, follow=True)
        return page

    def finish(self, *strengths):
        return self.judge(self.rank(MERIT, INBREEDING), *strengths)

    def send(self, review):
        return self.client.post(
            self.url.replace("answer", "submit"), {"token": review.context["draft"].token}
        )


@pytest.fixture
def sitting(as_user, producer, survey):
    return Sitting(as_user(producer), survey)


def test_ranking_and_three_pairs_give_weights(sitting, producer):
    review = sitting.judge(sitting.rank(COST, MERIT), 2, 4, 2)
    assertContains(review, "Lower semen cost matters slightly more (2) than higher net merit")
    assertContains(review, "57%")
    assert not Response.objects.exists()
    sent = sitting.send(review)
    response = Response.objects.get()
    assert sent.url == f"/responses/{response.pk}/"
    assert response.weights == pytest.approx({COST: 4 / 7, MERIT: 2 / 7, INBREEDING: 1 / 7})
    assert (response.ranking, response.consistent, response.entered_by) == (
        [COST, MERIT, INBREEDING],
        True,
        producer,
    )
    assert not Draft.objects.exists()


def test_sending_twice_leads_to_the_same_response(sitting):
    review = sitting.finish(2, 4, 2)
    assert sitting.send(review).url == sitting.send(review).url
    assert Response.objects.count() == 1
    assertContains(sitting.open("?step=6"), "Answer again")


def test_another_device_carries_on_where_the_first_stopped(sitting, as_user, producer, survey):
    sitting.finish(7)
    elsewhere = Sitting(as_user(producer), survey)
    assertContains(elsewhere.open(), "Question 4 of 5")
    assertContains(elsewhere.open("?step=3"), 'value="7" required checked')


def test_going_back_over_the_ranking_unchanged_keeps_every_answer(sitting):
    sitting.finish(2, 4, 2)
    sitting.rank(MERIT, INBREEDING)
    assertContains(sitting.open(), "Send my answers")


def test_a_new_ranking_asks_again_only_about_the_pairs_that_it_turns_round(sitting):
    sitting.finish(2, 4, 3)
    sitting.rank(INBREEDING, MERIT)
    assert Draft.objects.get().judgments == {(MERIT, COST): 4, (INBREEDING, COST): 3}


def test_a_pair_can_be_answered_against_the_ranking(sitting):
    sitting.finish(2)
    sitting.judge(sitting.open("?step=3&swap=1"), 5)
    assert Draft.objects.get().judgments == {(INBREEDING, MERIT): 5}
    assert sitting.open("?step=3").context["more"].key == INBREEDING


def test_inconsistent_answers_get_help_once_and_can_be_sent(sitting):
    review = sitting.finish(3, 1, 2)
    assertContains(review, "about 6 for higher net merit over lower semen cost. You said 1.")
    review = sitting.judge(sitting.open("?step=3&change=1"), 4)
    assertContains(review, "Inconsistent")
    assertNotContains(review, "Worth a second look")
    sitting.send(review)
    assert Response.objects.get().consistent is False


def test_help_says_when_the_scale_cannot_hold_what_is_implied(sitting):
    assertContains(sitting.finish(9, 9, 9), "past the top of the scale")


def test_two_objectives_take_two_questions(as_user, producer, survey):
    survey.objectives = survey.objectives[:2]
    survey.save()
    sitting = Sitting(as_user(producer), survey)
    sitting.send(sitting.judge(sitting.rank(INBREEDING), 3))
    assert Response.objects.get().weights == pytest.approx({INBREEDING: 0.75, MERIT: 0.25})


def test_nine_objectives_take_44_questions(as_user, agent, producer):
    survey = make_survey(agent, *(ObjectiveSpec(f"T{n}", f"Trait {n}", "max") for n in range(6)))
    sitting = Sitting(as_user(producer), survey)
    page = sitting.rank(*survey.objective_keys[:0:-1])
    assertContains(page, "Question 9 of 44")
    sitting.send(sitting.judge(page, *[9] * 8, *[1] * 28))
    assert Response.objects.get().weights["T5"] == pytest.approx(9 / 17)


@pytest.mark.parametrize("query", ["?step=5", "?step=0", "?step=x", "?step=99"])
def test_steps_cannot_be_skipped(sitting, query):
    assertContains(sitting.open(query), "Question 1 of 5")


def test_answers_that_do_not_fit_store_nothing(sitting):
    page = sitting.rank(MERIT, INBREEDING)
    assertContains(sitting.judge(page, 10), "Pick one of these")
    sitting.client.post(sitting.url + "?step=3", {"more": MERIT, "less": MERIT, "strength": 3})
    sitting.client.post(sitting.url + "?step=2", {"objective": MERIT})
    sitting.send(page)
    draft = Draft.objects.get()
    assert (draft.ranking, draft.pairs, Response.objects.count()) == ([MERIT, INBREEDING, COST], [], 0)


@pytest.mark.parametrize(("days_ago", "responses"), [(0, 1), (1, 0)])
def test_a_survey_takes_answers_through_its_closing_day(sitting, survey, days_ago, responses):
    review = sitting.finish(2, 4, 2)
    survey.closes_on = timezone.localdate() - timedelta(days=days_ago)
    survey.save()
    sitting.send(review)
    assert (Response.objects.count(), Draft.objects.count()) == (responses, 1 - responses)
    assert (b"This survey closed" in sitting.open().content) is (days_ago == 1)


def test_an_open_survey_reaches_its_owners_producers_and_an_admins_reaches_all(
    as_user, producer, other_producer, agent, admin, survey
):
    def reached(survey):
        return [Sitting(as_user(who), survey).open().status_code for who in (producer, other_producer)]

    assert reached(survey) == [200, 404]
    assert reached(make_survey(admin)) == [200, 200]
    assert reached(make_survey(agent, open_to_all=False)) == [404, 404]
