import pytest
from pytest_django.asserts import assertContains, assertNotContains

from herds.store import store_herd
from optimizer.models import Firmness, Plan
from surveys.responses import submit
from tests.surveys.studies import animals, answers, csv_rows, give_herd, make_survey


@pytest.fixture
def plan(agent, producer, run_jobs):
    give_herd(producer)
    submit(make_survey(agent), producer, answers(1, 1, 1))
    run_jobs()
    return Plan.objects.get()


def test_the_ranges_are_those_of_answering_again_one_step_away(plan, producer, as_user, run_jobs):
    for pair in range(3):
        for ratio in (2, 1 / 2):
            submit(plan.survey, producer, answers(*(ratio if n == pair else 1 for n in range(3))))
    run_jobs()
    portfolios = [{o["sire"]: o["cows"] for o in other.outline["portfolio"]} for other in Plan.objects.all()]
    counts = {sire: [cows.get(sire, 0) for cows in portfolios] for sire in set().union(*portfolios)}

    store_herd(producer, animals().cows[:7])  # the check keeps to the herd that the plan was made for
    client = as_user(producer)
    for _ in range(2):
        client.post(f"/plans/{plan.pk}/firmness/")
    run_jobs()
    rows = csv_rows(client.get(f"/plans/{plan.pk}/firmness.csv"))
    assert {row["Bull"]: (int(row["Fewest"]), int(row["Most"])) for row in rows} == {
        sire: (min(cows), max(cows)) for sire, cows in counts.items()
    }
    assert {row["Always used"] for row in rows} == {"yes", "no"}
    page = client.get(f"/plans/{plan.pk}/reasons/")
    assertContains(page, "26%–41%")
    assertContains(page, f"<strong>{sum(min(cows) > 0 for cows in counts.values())} of the")
    assert Firmness.objects.count() == 1


def test_the_check_can_be_cancelled_and_tried_again(plan, producer, as_user):
    client, url = as_user(producer), f"/plans/{plan.pk}/firmness/"
    client.post(url)
    assertContains(client.post(url + "cancel/", follow=True), "Try again")
    assertContains(client.post(url, follow=True), "Solving again")


def test_weights_set_by_hand_have_no_firmness(plan, producer, as_user):
    Plan.objects.update(weights={"net_merit": 0.5, "inbreeding": 0.5, "semen_cost": 0})
    assertNotContains(as_user(producer).get(f"/plans/{plan.pk}/reasons/"), "How firm")
    assert as_user(producer).post(f"/plans/{plan.pk}/firmness/").status_code == 404


def test_outsiders_cannot_start_the_check(plan, other_producer, other_agent, as_user):
    for outsider in (other_producer, other_agent):
        assert as_user(outsider).post(f"/plans/{plan.pk}/firmness/").status_code == 404
