"""Whatever dies, the answers are kept and exactly one plan results, with no one stepping in."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import Celery

from benchmarks.visitor import Visitor
from jobs.models import Lane, State, Worker
from jobs.recovery import KEEPS_DYING
from optimizer.models import Plan
from optimizer.versions import draft_plan, queue
from surveys.models import Response
from tests.farms import RANKING, animals, link_path, queued_plan, survey_with_herd
from tests.servers import env_of_tests
from tests.sireweb.test_serve import health
from tests.support import wait_until

pytestmark = pytest.mark.django_db(transaction=True)
LARGE = {"cows": 2100, "sires": 250, "generations": 4}  # just enough for the heavy lane


def env(redis=None, silence=5, **variables):
    return env_of_tests(
        SIREWEB_JOB_SILENCE=silence, **variables, **({"REDIS_URL": redis.url} if redis else {})
    )


@pytest.fixture
def gate(tmp_path):
    return tmp_path / "go on"


def holding(plan, gate):
    """The variables for a worker that holds the plans of this one's lane mid-solve until the gate exists."""
    return {"DJANGO_SETTINGS_MODULE": "tests.jobs.faulty_settings", "HELD_LANE": plan.lane, "GO_ON": gate}


def reaches(plan, **fields):
    wait_until(plan.row.filter(**fields).exists, f"a plan with {fields}")


def is_mid_solve(plan, attempt=1):
    reaches(plan, state=State.RUNNING, attempts=attempt, stage="balancing")


def kill_its_worker(plan, supervisor, attempt):
    is_mid_solve(plan, attempt)
    (solver,) = supervisor.workers()
    solver.kill()


def the_only_plan():
    wait_until(Plan.objects.filter(finished_at__isnull=False).exists, "a finished plan")
    plan = Plan.objects.get()
    assert (plan.state, plan.error, plan.response) == (State.DONE, "", Response.objects.get())
    assert len(plan.report["matings"]) == plan.herd.cow_count
    return plan


def at_the_submit_button(site, producer):
    visitor = Visitor()
    link = link_path(survey_with_herd(producer), producer)
    return visitor, visitor.fill_in(site.address + link, RANKING, [2, 6, 3])


@pytest.mark.parametrize("broker", ["folder", "redis"])
def test_a_worker_killed_mid_solve(start, producer, gate, broker, request):
    redis = request.getfixturevalue("redis_server") if broker == "redis" else None
    plan = queued_plan(producer, survey_with_herd(producer, animals(**LARGE)))
    supervisor = start("worker", "--workers", 1, env=env(redis, **holding(plan, gate)))
    kill_its_worker(plan, supervisor, attempt=1)
    gate.touch()
    assert the_only_plan().attempts == 2


def test_a_job_that_keeps_killing_its_worker_fails_with_a_cause_and_can_be_retried(
    start, producer, gate, as_user
):
    plan = queued_plan(producer)
    supervisor = start("worker", "--workers", 1, env=env(**holding(plan, gate)))
    for attempt in (1, 2, 3):
        kill_its_worker(plan, supervisor, attempt)
    reaches(plan, state=State.FAILED)
    assert KEEPS_DYING(3) in as_user(producer).get(plan.get_absolute_url()).text
    gate.touch()
    as_user(producer).post(f"/plans/{plan.pk}/retry/")
    assert the_only_plan().attempts == 1


def test_the_broker_is_down_at_submission(start, producer, redis_server):
    site = start("serve", "--port", 0, "--workers", 1, env=env(redis_server))
    visitor, review = at_the_submit_button(site, producer)
    wait_until(lambda: health(site.address)[0] == 200, "a healthy site")
    redis_server.stop()
    progress = visitor.send(review)
    assert "The answers are saved" in progress.text
    assert Plan.objects.get().sent_at is None
    assert health(site.address)[1]["broker"] is False
    redis_server.start()
    assert visitor.wait_for_plan(progress, 120).is_portfolio
    the_only_plan()


def test_the_broker_restarts_empty(start, producer, redis_server):
    site = start("serve", "--port", 0, "--workers", 0, env=env(redis_server))
    visitor, review = at_the_submit_button(site, producer)
    assert "No worker is running" in visitor.send(review).text
    assert redis_server.waiting("quick") == 1
    redis_server.stop()
    redis_server.start()
    assert redis_server.waiting("quick") == 0
    start("worker", "--workers", 1, env=env(redis_server))
    the_only_plan()


def test_a_task_delivered_twice_to_two_workers_at_once(start, producer, redis_server):
    start("worker", "--workers", 2, env=env(redis_server, silence=60))
    wait_until(lambda: Worker.alive().count() == 2, "two workers")
    plan = queued_plan(producer, survey_with_herd(producer, animals(cows=300, sires=40)))
    with Celery(broker=redis_server.url, set_as_current=False) as sender:
        for _ in range(6):
            sender.send_task(Plan.task_name, args=[plan.pk], queue="quick")
        finished_at = the_only_plan().finished_at
        sender.send_task(Plan.task_name, args=[plan.pk], queue="quick")
    wait_until(lambda: redis_server.waiting("quick") == 0, "an empty queue")
    assert (the_only_plan().attempts, the_only_plan().finished_at) == (1, finished_at)


def test_two_workers_share_a_queue_and_solve_each_plan_once(start, producer):
    survey = survey_with_herd(producer)
    plans = [queued_plan(producer, survey) for _ in range(12)]
    start("worker", "--workers", 2, env=env(silence=60))
    for plan in plans:
        reaches(plan, finished_at__isnull=False)
    assert list(Plan.objects.values_list("state", "attempts")) == [(State.DONE, 1)] * 12


def test_a_double_click(start, producer):
    site = start("serve", "--port", 0, "--workers", 1, env=env(silence=60))
    visitor, review = at_the_submit_button(site, producer)
    with ThreadPoolExecutor(4) as pool:
        landed = {page.url for page in pool.map(visitor.send, [review] * 4)}
    assert landed == {site.address + the_only_plan().get_absolute_url()}


@pytest.mark.parametrize("how", ["interrupt", "kill"])
def test_the_embedded_server_is_restarted_mid_solve(start, producer, gate, how):
    plan = queued_plan(producer)
    site = start("serve", "--port", 0, "--workers", 1, env=env(**holding(plan, gate)))
    is_mid_solve(plan)
    getattr(site, how)()
    start("serve", "--port", 0, "--workers", 1, env=env())
    assert the_only_plan().attempts == 2


def test_huge_herds_do_not_hold_up_a_small_one(start, producer, other_producer, gate):
    survey = survey_with_herd(other_producer, animals(**LARGE))
    huge = [queue(draft_plan(other_producer.herd, survey, dict.fromkeys(RANKING, 1))) for _ in range(20)]
    small = queued_plan(producer)
    assert (huge[0].lane, small.lane) == (Lane.HEAVY, Lane.QUICK)
    start("worker", "--workers", 2, env=env(silence=60, **holding(huge[0], gate)))
    reaches(small, state=State.DONE)
    assert huge[-1].row.get().state == State.QUEUED


def test_a_running_plan_is_cancelled_and_then_retried(start, producer, gate, as_user):
    plan = queued_plan(producer)
    client = as_user(producer)
    assert "Cancel" in client.get(plan.get_absolute_url()).text
    start("worker", "--workers", 1, env=env(silence=10, **holding(plan, gate)))
    is_mid_solve(plan)
    page = client.post(f"/plans/{plan.pk}/cancel/", follow=True)
    assert "This was cancelled" in page.text
    assert plan.row.get().outline == {}
    gate.touch()
    client.post(f"/plans/{plan.pk}/retry/")
    the_only_plan()
