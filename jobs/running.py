"""Runs one job: claim it, show signs of life, and store its result exactly once."""

import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar
from uuid import uuid4

from django.conf import settings
from django.db import InterfaceError, OperationalError, close_old_connections, connection, transaction
from django.db.models import F
from django.utils import timezone

from jobs import disk, sqlite
from jobs.models import Attempt, Job, Lane, State, failed, worker_name
from wording import Sentence, Severity

UNEXPECTED = Sentence(
    "jobs.unexpected",
    Severity.ERROR,
    "Something went wrong inside Sireweb. Nothing was lost: try again, and if it fails again ask your "
    "admin to look at the worker's log.",
)
OUT_OF_MEMORY = Sentence(
    "jobs.out_of_memory",
    Severity.ERROR,
    "The server ran out of memory. Narrow the list of bulls or use a smaller file, then try again.",
)
DISK_FULL = Sentence(
    "jobs.disk_full",
    Severity.ERROR,
    "The server’s disk is full. Nothing was lost: ask your admin to make room, then try again.",
)
OVERDUE = Sentence(
    "jobs.overdue",
    Severity.ERROR,
    "This took too long and was stopped. Narrow the list of bulls or drop a rule, then try again.",
)

logger = logging.getLogger(__name__)
AnyJob = TypeVar("AnyJob", bound=Job)
DATABASE_AWAY = (OperationalError, InterfaceError)


class JobFailed(Exception):
    """The work cannot be done; the message tells the user why and what to do."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message


class Superseded(Exception):
    """The job was cancelled, deleted or handed to another worker."""


class Run:
    """One attempt at a job, as the work sees it."""

    def __init__(self, model: type[Job], pk: int) -> None:
        self.claim = uuid4()
        self.owned = model._default_manager.filter(pk=pk, claim=self.claim, state=State.RUNNING)
        self.attempt = Attempt.objects.filter(claim=self.claim)
        self.lost = threading.Event()

    def stage(self, key: str, progress: float | None = None) -> None:
        if not self.owned.update(stage=key, progress=progress, heartbeat_at=timezone.now()):
            raise Superseded

    def tick(self) -> None:
        """Cheap enough for inner loops; raises once the job is no longer ours."""
        if self.lost.is_set():
            raise Superseded

    @contextmanager
    def storing(self, **fields: object) -> Iterator[None]:
        """One transaction that marks the job done, sets `fields` and takes the caller's own writes."""
        with transaction.atomic():
            self.finish(**fields)
            yield

    def finish(self, **fields: object) -> None:
        if not self.owned.update(state=State.DONE, claim=None, finished_at=timezone.now(), **fields):
            raise Superseded

    def hand_over(self) -> None:
        """Leave a job that proves large to the heavy lane, where housekeeping sends it."""
        self.owned.update(state=State.QUEUED, lane=Lane.HEAVY, claim=None, stage="", sent_at=None)
        raise Superseded

    def fail(self, cause: str) -> None:
        self.owned.update(**failed(cause))


def run_job(model: type[AnyJob], pk: int, work: Callable[[AnyJob, Run], None]) -> None:
    """Do `work`, which ends with `run.finish` or `run.storing`. A second delivery finds nothing to claim."""
    run = Run(model, pk)
    try:
        job = _claim(model, pk, run)
        if job is None:
            return
        over = threading.Event()
        watcher = threading.Thread(target=_watch, args=(job, run, job.deadline, over), daemon=True)
        watcher.start()
        try:
            _work(job, run, work)
        finally:
            over.set()
            watcher.join()
            run.attempt.delete()
    except DATABASE_AWAY as error:
        logger.error("The database cannot be used (%s); %s %s will run later.", error, model.task_name, pk)


@transaction.atomic
def _claim(model: type[AnyJob], pk: int, run: Run) -> AnyJob | None:
    row = model._default_manager.filter(pk=pk)
    if not row.filter(state=State.QUEUED).update(
        state=State.RUNNING, claim=run.claim, attempts=F("attempts") + 1, heartbeat_at=timezone.now()
    ):
        return None
    job = row.get()
    if job.attempts == 1:  # asked for anew, so earlier deaths are forgiven
        Attempt.objects.filter(task_name=job.task_name, job_id=pk).delete()
    Attempt.objects.create(
        claim=run.claim, task_name=job.task_name, job_id=pk, worker=worker_name(os.getpid())
    )
    return job


def _work(job: AnyJob, run: Run, work: Callable[[AnyJob, Run], None]) -> None:
    try:
        work(job, run)
    except Superseded:
        pass
    except JobFailed as error:
        run.fail(error.message)
    except MemoryError:
        run.fail(job.causes.get("memory", OUT_OF_MEMORY()))
    except Exception as error:
        if disk.is_to_blame(error):
            logger.error("%s %s found the disk full: %s", job.task_name, job.pk, error)
            sqlite.empty_log()
            run.fail(DISK_FULL())
        elif isinstance(error, DATABASE_AWAY):
            raise
        else:
            logger.exception("%s %s failed.", job.task_name, job.pk)
            run.fail(UNEXPECTED())


def _watch(job: Job, run: Run, deadline: float, over: threading.Event) -> None:
    spent, last = 0.0, time.monotonic()
    try:
        while not run.lost.is_set() and not over.wait(settings.JOB_SILENCE / 15):
            now = time.monotonic()
            spent, last = spent + min(now - last, settings.JOB_SILENCE), now  # any longer gap was a sleep
            with suppress(*DATABASE_AWAY):
                close_old_connections()
                if spent > deadline:
                    run.fail(job.causes.get("overdue", OVERDUE()))
                if not run.owned.update(heartbeat_at=timezone.now()):
                    run.lost.set()
                    run.attempt.delete()  # the exit below is no death to hold against the job
    finally:
        connection.close()
    if not over.wait(settings.JOB_SILENCE):
        # Native solver code cannot be interrupted from Python. The supervisor starts a new worker.
        logger.error("A stopped job did not let go, so this worker ends.")
        os._exit(1)
