"""A job is blamed for the deaths that it causes, and for no others."""

import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from herds.models import Upload
from herds.uploads import workflow
from jobs.models import State, Worker
from jobs.recovery import MAX_DEATHS
from tests.jobs.test_real_processes import reaches
from tests.servers import env_of_tests
from tests.support import wait_until

pytestmark = pytest.mark.django_db(transaction=True)
SILENCE = 3


@pytest.fixture
def workers(start, tmp_path):
    def start_workers(count=1, **variables):
        env = env_of_tests(
            DJANGO_SETTINGS_MODULE="tests.jobs.faulty_settings",
            SIREWEB_JOB_SILENCE=SILENCE,
            GO_ON=tmp_path / "go on",
            **variables,
        )
        return start("worker", "--workers", count, env=env)

    return start_workers


def received(name):
    upload = Upload(kind="pedigree", name=name)
    workflow.receive(upload, [SimpleUploadedFile(name, b"id,sire,dam\nA,B,C\n")])
    return upload


@pytest.mark.parametrize(
    ("name", "count", "cause"),
    [("crash.csv", 1, "died"), ("freeze.csv", 2, "died"), ("hang.csv", 1, "overdue")],
)
def test_a_file_that_stops_its_reader_fails_in_words_and_the_next_is_read(
    workers, as_user, admin, name, count, cause
):
    bad = received(name)
    workers(count, DEADLINE=1 if cause == "overdue" else 300)
    reaches(bad, state=State.FAILED)
    assert Upload.causes[cause] in as_user(admin).get(bad.get_absolute_url()).text
    reaches(received("good.csv"), state=State.DONE)


def test_restarts_are_not_held_against_a_job(workers, tmp_path):
    upload = received("slow.csv")
    for attempt, how in enumerate(["interrupt", "kill"] * (MAX_DEATHS - 1), 1):
        supervisor = workers()
        reaches(upload, state=State.RUNNING, attempts=attempt)
        getattr(supervisor, how)()
        if how == "interrupt":
            assert (upload.row.get().state, Worker.objects.count()) == (State.QUEUED, 0)
    (tmp_path / "go on").touch()
    workers()
    reaches(upload, finished_at__isnull=False)
    assert upload.row.get().state == State.DONE


def test_a_job_goes_on_where_it_was_after_the_machine_has_slept(workers, tmp_path):
    supervisor = workers(2, DEADLINE=4 * SILENCE)
    wait_until(lambda: Worker.alive().count() == 2, "two workers")
    upload = received("slow.csv")
    reaches(upload, state=State.RUNNING)
    before = supervisor.workers()
    with supervisor.asleep():
        time.sleep(5 * SILENCE)  # past the silence, the deadline and the supervisor's patience
    time.sleep(SILENCE)
    (tmp_path / "go on").touch()
    reaches(upload, finished_at__isnull=False)
    assert list(upload.row.values_list("state", "attempts")) == [(State.DONE, 1)]
    assert supervisor.workers() == before
