from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from jobs.chores import do_chores
from optimizer.models import Plan
from optimizer.tradeoffs import trials
from tests.farms import RANKING, queued_plan
from tests.servers import env_of_tests
from tests.support import wait_until


@pytest.mark.django_db(transaction=True)
def test_a_worker_clears_old_sessions_by_itself(start):
    for key, days in (("old", -1), ("current", 1)):
        Session.objects.create(session_key=key, expire_date=timezone.now() + timedelta(days=days))
    start("worker", "--workers", 1, env=env_of_tests(SIREWEB_JOB_SILENCE=2))
    wait_until(lambda: Session.objects.count() < 2, "the chores")
    assert Session.objects.get().pk == "current"


def test_only_trials_that_nobody_came_back_to_are_cleared(producer, run_jobs):
    plan = queued_plan(producer)
    run_jobs()
    plan.refresh_from_db()

    def tried(share):
        trial = trials.try_weights(plan, dict(zip(RANKING, (share, 1 - share, 0), strict=True)), producer)
        run_jobs()
        return trial.row.get()

    kept = trials.keep(plan, tried(0.25), producer)
    tried(0.5)
    tried(0.75)
    Plan.objects.update(created_at=timezone.now() - timedelta(days=8))
    again = tried(0.75)
    do_chores()
    assert set(Plan.objects.all()) == {plan, kept, again}
    assert kept.row.get().report["weights"][RANKING[0]] == 0.25
