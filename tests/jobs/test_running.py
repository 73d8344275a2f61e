from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from jobs.models import State
from jobs.recovery import recover
from jobs.running import OUT_OF_MEMORY, OVERDUE, UNEXPECTED, JobFailed, run_job
from optimizer.models import Plan
from tests.farms import queued_plan, survey_with_herd


@pytest.fixture
def plan(producer):
    return queued_plan(producer)


@pytest.mark.parametrize(
    ("error", "shown"),
    [
        (JobFailed("Too few bulls."), "Too few bulls."),
        (MemoryError(), OUT_OF_MEMORY()),
        (KeyError("private"), UNEXPECTED()),
    ],
)
def test_a_failure_is_stored_in_words_meant_for_the_user(plan, error, shown):
    def work(job, run):
        raise error

    run_job(Plan, plan.pk, work)
    assert list(plan.row.values_list("state", "error")) == [(State.FAILED, shown)]


def test_a_worker_that_was_taken_for_dead_cannot_store_its_result(plan):
    def slow_work(job, run):
        job.row.update(heartbeat_at=timezone.now() - timedelta(hours=1))
        recover()
        run_job(Plan, job.pk, lambda _, second: second.finish(outline={"by": "second"}))
        run.finish(outline={"by": "first"})

    run_job(Plan, plan.pk, slow_work)
    assert list(plan.row.values_list("state", "outline")) == [(State.DONE, {"by": "second"})]


def test_a_result_is_stored_whole_or_not_at_all(plan):
    def work(job, run):
        with run.storing(outline={"half": True}):
            raise JobFailed("The other half failed.")

    run_job(Plan, plan.pk, work)
    assert list(plan.row.values_list("state", "outline")) == [(State.FAILED, {})]


@pytest.mark.django_db(transaction=True)
def test_a_run_past_its_deadline_is_stopped(plan, monkeypatch, settings):
    settings.JOB_SILENCE = 15
    monkeypatch.setattr(Plan, "deadline", 0)

    def endless_work(job, run):
        run.lost.wait(60)
        run.tick()

    run_job(Plan, plan.pk, endless_work)
    assert list(plan.row.values_list("state", "error")) == [(State.FAILED, OVERDUE())]


@pytest.mark.django_db(transaction=True)
def test_the_message_is_sent_only_after_the_commit(producer):
    survey = survey_with_herd(producer)
    with transaction.atomic():
        plan = queued_plan(producer, survey)
        assert plan.sent_at is None
    assert plan.row.get().sent_at is not None


def test_a_finished_plan_can_be_neither_cancelled_nor_queued_again(plan, run_jobs):
    run_jobs()
    assert (plan.cancel(), plan.enqueue(), plan.row.get().state) == (False, False, State.DONE)
