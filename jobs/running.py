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

from jobs.models import Job, State

logger = logging.getLogger(__name__)
AnyJob = TypeVar("AnyJob", bound=Job)
DATABASE_AWAY = (OperationalError, InterfaceError)

UNEXPECTED = (
    "Something went wrong inside Sireweb. Nothing was lost: try again, "
    "and if it fails again ask your admin to look at the worker's log."
)
OUT_OF_MEMORY = (
    "The server ran out of memory. Narrow the list of bulls or use a smaller file, then try again."
)
OVERDUE = "This took too long and was stopped. Narrow the list of bulls or drop a rule, then try again."


class JobFailed(Exception):
    """The work cannot be done; the message tells the user why and what to do."""


class Superseded(Exception):
    """The job was cancelled, deleted or handed to another worker."""


class Run:
    """One attempt at a job, as the work sees it."""

    def __init__(self, model: type[Job], pk: int) -> None:
        self.claim = uuid4()
        self.owned = model._default_manager.filter(pk=pk, claim=self.claim, state=State.RUNNING)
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

    def fail(self, cause: str) -> None:
        self.owned.update(state=State.FAILED, claim=None, finished_at=timezone.now(), error=cause)


def run_job(model: type[AnyJob], pk: int, work: Callable[[AnyJob, Run], None]) -> None:
    """Do `work`, which ends with `run.finish` or `run.storing`. A second delivery finds nothing to claim."""
    run = Run(model, pk)
    waiting = model._default_manager.filter(pk=pk, state=State.QUEUED)
    claimed = waiting.update(
        state=State.RUNNING, claim=run.claim, attempts=F("attempts") + 1, heartbeat_at=timezone.now()
    )
    job = model._default_manager.filter(pk=pk).first() if claimed else None
    if job is None:
        return
    over = threading.Event()
    watcher = threading.Thread(target=_watch, args=(run, job.deadline, over), daemon=True)
    watcher.start()
    try:
        work(job, run)
    except Superseded:
        pass
    except JobFailed as error:
        run.fail(str(error))
    except MemoryError:
        run.fail(OUT_OF_MEMORY)
    except DATABASE_AWAY:
        logger.exception("The database went away; %s %s will be queued again.", job.task_name, pk)
    except Exception:
        logger.exception("%s %s failed.", job.task_name, pk)
        run.fail(UNEXPECTED)
    finally:
        over.set()
        watcher.join()


def _watch(run: Run, deadline: float, over: threading.Event) -> None:
    started = time.monotonic()
    try:
        while not run.lost.is_set() and not over.wait(settings.JOB_SILENCE / 15):
            with suppress(*DATABASE_AWAY):
                close_old_connections()
                if time.monotonic() - started > deadline:
                    run.fail(OVERDUE)
                if not run.owned.update(heartbeat_at=timezone.now()):
                    run.lost.set()
    finally:
        connection.close()
    if not over.wait(settings.JOB_SILENCE):
        # Native solver code cannot be interrupted from Python. The supervisor starts a new worker.
        logger.error("A stopped job did not let go, so this worker ends.")
        os._exit(1)
