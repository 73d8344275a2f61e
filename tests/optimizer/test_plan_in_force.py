from dataclasses import replace

import pytest
from django.urls import reverse

from herds.models import Herd
from optimizer import versions
from optimizer.models import HerdRules
from optimizer.review import actions
from optimizer.tradeoffs.frontier import request_frontier
from surveys.responses import submit
from tests.farms import JUDGMENTS, queued_plan, survey_with_herd
from tests.herds.test_pages import text
from tests.optimizer.small_farm import STOCK, newest, solved_plan, url


@pytest.fixture
def approved(producer, agent, run_jobs):
    plan = solved_plan(producer, run_jobs)
    actions.approve(plan, agent, "", despite_broken_rules=False)
    HerdRules.objects.update(budget=1)
    return plan


@pytest.mark.parametrize("cause", ["solved again", "answered again"])
def test_a_failed_attempt_leaves_the_approved_plan_in_front(
    approved, producer, agent, as_user, run_jobs, cause
):
    if cause == "solved again":
        versions.solve_again(approved, producer)
    else:
        submit(approved.survey, producer, JUDGMENTS | {("net_merit", "inbreeding"): 3})
    client = as_user(producer)
    assert "being worked out. Until it is ready, this one stays in force" in text(
        client.get(url("optimizer:plan", approved))
    )
    run_jobs()
    failed = newest()
    assert failed.error

    home = client.get("/")
    assert "A new plan could not be made" in text(home)
    link = home.text.partition(">Open the plan<")[0].rpartition('href="')[2].rstrip('"')
    front = client.get(link, follow=True)
    assert front.context["plan"] == approved
    assert "Approved by Agent" in text(front)
    assert "newer version" not in text(front)
    failure = text(client.get(url("optimizer:plan", failed)))
    assert "stays in force. Open the plan in force" in failure
    assert "no plan yet" not in failure

    staff = as_user(agent)
    assert "A new one failed" in text(staff.get("/"))
    assert "Approved (1) No plan yet (1)" in text(staff.get(reverse("review:queue")))


def test_without_prices_a_plan_needs_no_weight_on_cost_or_else_a_default_price(producer, as_user, run_jobs):
    survey = survey_with_herd(producer, replace(STOCK, sires=[replace(b, price=None) for b in STOCK.sires]))
    client, failed = as_user(producer), queued_plan(producer, survey)
    costless = versions.queue(
        versions.draft_from(failed, "portfolio", producer, weights={"net_merit": 1}, pinned=False)
    )
    run_jobs()
    assert "no bull has a price. Add prices or set a default price" in text(
        client.get(url("optimizer:plan", failed))
    )
    costless.refresh_from_db()
    request_frontier(costless)
    run_jobs()
    page = text(client.get(url("optimizer:plan", costless)))
    assert "Semen bill –" in page
    assert "Cost per conception" not in page
    assert "<strong>8 units</strong>." in client.get(url("barn:order", costless)).text
    assert "This plan" in text(client.get(url("tradeoffs:frontier", costless)))
    assert client.get(url("barn:workbook", costless)).status_code == 200

    Herd.objects.update(default_price=25)
    client.post(url("optimizer:retry", failed))
    run_jobs()
    assert "Semen bill, assumed $200" in text(client.get(url("optimizer:plan", failed)))
    assert "rests on assumed prices" in text(client.get(url("barn:order", failed)))
