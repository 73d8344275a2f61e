from dataclasses import replace

import pytest
from django.urls import reverse

from accounts.models import LogEntry
from optimizer import inputs
from optimizer.models import HerdRules, Plan, Remark
from tests.built_once import built_once
from tests.farms import queued_plan
from tests.optimizer.small_farm import ACE, DUNE, STOCK, newest, sires, solved_plan, text, url


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    return solved_plan(producer, run_jobs)


@pytest.fixture
def reviewer(as_user, agent):
    return as_user(agent)


def edit(client, plan, cow, sire, **lock):
    return client.post(url("review:edit_mating", plan), {"cow": cow, "sire": sire} | lock, follow=True)


def queue(client, **query):
    return list(client.get(reverse("review:queue", query=query)).context["page"])


def test_approval_records_who_and_when_once_and_the_producer_sees_it(
    plan, reviewer, agent, producer, as_user
):
    for _ in range(2):
        reviewer.post(url("review:approve", plan), {"text": ""})
    entry = LogEntry.objects.get(action="approval")
    assert (entry.actor, entry.about, Remark.objects.get().author) == (agent, producer, agent)
    agent.delete()
    assert "<strong>Approved</strong> by Agent on" in text(as_user(producer).get(plan.get_absolute_url()))


def test_an_approved_version_stays_as_it_was_when_it_is_edited(plan, reviewer):
    reviewer.post(url("review:approve", plan))
    assert "cannot be undone" in text(reviewer.post(url("review:ask_for_changes", plan), {"text": "No"}))
    page = text(edit(reviewer, plan, "2", DUNE))
    assert Plan.objects.get(pk=plan.pk).report == plan.report
    assert "Waiting for review" in page
    assert "Version 1 is approved" in page


def test_an_admin_is_not_told_to_wait_for_an_agent_that_the_farm_lacks(plan, producer, admin, as_user):
    client = as_user(admin)
    assert "Waiting for review" in text(client.get(plan.get_absolute_url()))
    producer.agents.clear()
    assert "Waiting for review" not in text(client.get(plan.get_absolute_url()))
    assert "Approve version 1" in text(client.get(url("review:plan", plan)))


def test_the_review_and_changed_rules_both_offer_an_update_that_keeps_the_bulls(plan, reviewer):
    HerdRules.objects.update_or_create(herd=plan.herd, defaults={"max_sires": 3})
    for address in (url("review:plan", plan), reverse("rules:rules", args=[plan.herd_id])):
        assert '<button name="keep"' in text(reviewer.get(address))


def test_comments_pass_both_ways_as_plain_text(plan, reviewer, producer, as_user):
    reviewer.post(url("review:ask_for_changes", plan), {"text": "Is <b>9</b> in calf?"})
    for _ in range(2):
        page = text(as_user(producer).post(url("review:comment", plan), {"text": "Not yet"}, follow=True))
    assert "<strong>Changes asked</strong> by Agent" in page
    assert "Is &lt;b&gt;9&lt;/b&gt; in calf?" in page
    assert [remark.text for remark in Remark.objects.all()] == ["Is <b>9</b> in calf?", "Not yet"]


@pytest.mark.parametrize("name", ["review:comment", "review:ask_for_changes"])
def test_an_empty_remark_is_refused(plan, reviewer, name):
    assert "errorlist" in text(reviewer.post(url(name, plan), {"text": "  "}))
    assert not Remark.objects.exists()


def test_a_swap_makes_one_new_version_with_new_totals(plan, reviewer):
    before = sires(plan)
    for _ in range(2):
        edit(reviewer, plan, "2", DUNE)
    edited = newest()
    price = {sire.id: sire.price for sire in STOCK.sires}
    assert (edited.version, edited.report["status"]) == (2, "edited")
    assert sires(edited) == before | {"2": DUNE}
    assert edited.order_cost == plan.order_cost + 2 * (5 - price[before["2"]])
    assert HerdRules.objects.get().locks == {}


def test_a_swap_that_breaks_a_rule_is_flagged_and_needs_a_tick_to_approve(plan, reviewer):
    assert "a calf with a recessive defect: 1 cow (10)." in text(edit(reviewer, plan, "10", ACE))
    refused = text(reviewer.post(url("review:approve", newest()), {"text": "My long reasons"}))
    assert "breaks a rule" in refused
    assert "My long reasons" in refused
    assert not LogEntry.objects.filter(action="approval").exists()
    reviewer.post(url("review:approve", newest()), {"despite_broken_rules": "on"})
    assert LogEntry.objects.get(action="approval").text.endswith("which breaks a rule")


def test_a_lock_holds_when_solved_again_until_it_is_released(plan, reviewer, run_jobs):
    edit(reviewer, plan, "2", DUNE, lock="on")
    assert inputs.changes_since(newest()) == []
    reviewer.post(url("optimizer:solve_again", newest()))
    run_jobs()
    assert (newest().report["status"], sires(newest())["2"]) == ("optimal", DUNE)
    edit(reviewer, newest(), "2", DUNE)
    assert HerdRules.objects.get().locks == {}
    assert not any(mating["locked"] for mating in newest().report["matings"])


def test_a_lock_from_the_herd_file_can_be_released(producer, run_jobs, reviewer):
    cows = [replace(cow, locked_sire=DUNE if cow.id == "9" else "") for cow in STOCK.cows]
    edit(reviewer, solved_plan(producer, run_jobs, replace(STOCK, cows=cows)), "9", DUNE)
    assert HerdRules.objects.get().locks == {"9": ""}
    assert not any(mating["locked"] for mating in newest().report["matings"])


def test_a_lock_that_made_the_solve_fail_can_be_undone_on_the_version_before(plan, reviewer, run_jobs):
    edit(reviewer, plan, "10", ACE, lock="on")
    edited = newest()
    reviewer.post(url("optimizer:solve_again", edited))
    run_jobs()
    assert "Release the locked mating of 1 cow (10)" in newest().error
    assert queue(reviewer, show="unsolved") == [newest()]
    edit(reviewer, edited, "10", DUNE)
    assert (newest().version, newest().report["broken_rules"]) == (4, [])


def test_a_replaced_version_cannot_be_approved(plan, reviewer):
    edit(reviewer, plan, "2", DUNE)
    assert "Version 2 has replaced this one" in text(reviewer.post(url("review:approve", plan)))
    assert not Remark.objects.filter(kind="approval").exists()


@pytest.mark.parametrize(("cow", "sire"), [("404", ACE), ("2", "nobody")])
def test_an_edit_with_an_unknown_animal_changes_nothing(plan, reviewer, cow, sire):
    assert "not part of this plan" in text(edit(reviewer, plan, cow, sire, lock="on"))
    assert (newest(), HerdRules.objects.get().locks) == (plan, {})


def test_the_queue_follows_a_plan_through_its_review(plan, reviewer):
    assert queue(reviewer) == [plan]
    reviewer.post(url("review:ask_for_changes", plan), {"text": "Cheaper, please"})
    assert (queue(reviewer), queue(reviewer, show="changes")) == ([], [plan])
    edit(reviewer, plan, "2", DUNE)
    assert (queue(reviewer), queue(reviewer, show="changes")) == ([newest()], [])
    reviewer.post(url("review:approve", newest()))
    assert (queue(reviewer), queue(reviewer, q="produc"), queue(reviewer, q="nobody")) == ([], [newest()], [])


def test_the_queue_holds_only_the_latest_answers_of_the_agents_own_producers(
    plan, reviewer, producer, other_agent, as_user, run_jobs, django_assert_max_num_queries
):
    later = queued_plan(producer, plan.survey)
    run_jobs()
    with django_assert_max_num_queries(6):
        assert queue(reviewer) == [later]
    assert queue(as_user(other_agent)) == []


@pytest.mark.parametrize("name", ["approve", "ask_for_changes", "edit_mating"])
def test_only_the_producers_own_agent_reviews(plan, name, producer, other_agent, as_user):
    sent = {"text": "Fine", "cow": "2", "sire": DUNE}
    assert as_user(producer).post(url(f"review:{name}", plan), sent).status_code == 403
    assert as_user(other_agent).post(url(f"review:{name}", plan), sent).status_code == 404
    assert not Remark.objects.exists()


def test_an_edit_reads_in_either_language_and_dates_the_earlier_papers(plan, reviewer):
    edit(reviewer, plan, "9", DUNE, lock="on")
    english, spanish = (
        text(reviewer.get(url("review:plan", newest()), headers={"Accept-Language": code}))
        for code in ("en", "es")
    )
    assert ("Cow 9: Dune in place of" in english, "Vaca 9: Dune" in spanish) == (True, True)
    stamps = [reviewer.get(url("barn:chart", version)).context["stamp"] for version in (plan, newest())]
    assert stamps == ["Version 1, not approved. There is a newer version.", "Version 2, not approved."]
