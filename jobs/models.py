"""Work that a Celery worker does. The row is the truth; a message only says to look at it."""

import logging
import socket
from datetime import datetime, timedelta
from functools import cached_property
from typing import ClassVar, Self

from celery import current_app
from django.conf import settings
from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import pgettext_lazy
from kombu.exceptions import KombuError

from jobs import disk
from jobs.fields import MessagesField
from jobs.parts import Part
from wording import Message, Sentence, Severity, phrase

DOWNLOAD_DIED = Sentence(
    "jobs.download_died",
    Severity.ERROR,
    "The worker stopped each time that it made this file. Ask your admin for a larger server.",
)
DOWNLOAD_OUT_OF_MEMORY = Sentence(
    "jobs.download_out_of_memory",
    Severity.ERROR,
    "The server ran out of memory while it made this file. Ask your admin for a larger one.",
)
DOWNLOAD_OVERDUE = Sentence(
    "jobs.download_overdue",
    Severity.ERROR,
    "Making this file took too long and was stopped. Try again when the site is less busy.",
)

logger = logging.getLogger(__name__)


class State(models.TextChoices):
    NEW = "new", pgettext_lazy("state of a job", "Not started")
    QUEUED = "queued", pgettext_lazy("state of a job", "Waiting")
    RUNNING = "running", pgettext_lazy("state of a job", "Working")
    DONE = "done", pgettext_lazy("state of a job", "Done")
    FAILED = "failed", pgettext_lazy("state of a job", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("state of a job", "Cancelled")


class Lane(models.TextChoices):
    """Some workers take quick jobs only, so a huge herd or a batch never holds those up."""

    QUICK = "quick"
    HEAVY = "heavy"


ACTIVE = (State.QUEUED, State.RUNNING)
STOPPED = (State.FAILED, State.CANCELLED)


def silence_cutoff() -> datetime:
    """A worker not heard from since this moment is taken for dead."""
    return timezone.now() - timedelta(seconds=settings.JOB_SILENCE)


def worker_name(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}"


def failed(cause: str) -> dict[str, object]:
    """The fields of a job that ends for this reason."""
    english = cause.replace("\0", "")[:]
    return {
        "state": State.FAILED,
        "claim": None,
        "finished_at": timezone.now(),
        "error": english,
        "cause": cause,
    }


class Job(models.Model):
    task_name: ClassVar[str]
    stages: ClassVar[dict[str, str]] = {}  # key -> the words on the progress page, in order
    causes: ClassVar[dict[str, Message]] = {}  # a job's own words for "died", "overdue" and "memory"

    state = models.CharField(max_length=10, choices=State, default=State.NEW, db_index=True)
    lane = models.CharField(max_length=10, choices=Lane, default=Lane.QUICK)
    stage = models.CharField(max_length=30, blank=True)
    progress = models.FloatField(null=True, blank=True)  # of the stage, 0 to 1
    error = models.TextField(blank=True)  # in English; pages show `failure`
    cause = MessagesField(null=True, blank=True)  # the same as a message
    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.UUIDField(null=True, blank=True)  # held by the one run that may store a result
    created_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True

    @property
    def row(self) -> models.QuerySet[Self]:
        return type(self)._default_manager.filter(pk=self.pk)

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def is_done(self) -> bool:
        return self.state == State.DONE

    @property
    def is_stopped(self) -> bool:
        return self.state in STOPPED

    @property
    def failure(self) -> str:
        """Why it failed, to be worded for the reader; "" if it has not."""
        return self.error and (self.cause or self.error)

    @property
    def is_unattended(self) -> bool:
        return self.is_active and not Worker.any_alive(self.lane)

    @property
    def waits_for_room(self) -> bool:
        return self.is_active and disk.is_full()

    @cached_property
    def ahead(self) -> int:
        """Jobs of this kind that wait in front of this one."""
        if self.state != State.QUEUED:
            return 0
        return type(self)._default_manager.filter(state=State.QUEUED, lane=self.lane, pk__lt=self.pk).count()

    @property
    def poll_seconds(self) -> int:
        """The back of a long queue asks less often, which leaves the server's time to the workers."""
        return min(20, 1 + self.ahead // 2)

    @property
    def deadline(self) -> float:
        """Seconds after which a run is stopped, whatever it is doing."""
        return 3600

    @property
    def stage_list(self) -> list[tuple[str, str]]:
        """Each stage's words, with "passed", "current" or "ahead"."""
        keys = list(self.stages)
        now = keys.index(self.stage) if self.stage in keys else -1
        return [
            (words, "passed" if i < now else "current" if i == now else "ahead")
            for i, words in enumerate(self.stages.values())
        ]

    def enqueue(self, *, again: bool = False) -> bool:
        """Queue a new, failed or cancelled job, or with `again` a finished one. Repeats do nothing."""
        idle = (State.NEW, *STOPPED, *([State.DONE] if again else []))
        fresh = {
            "stage": "",
            "progress": None,
            "error": "",
            "cause": None,
            "attempts": 0,
            "sent_at": None,
            "finished_at": None,
        }
        queued = self._move(idle, state=State.QUEUED, lane=self.lane, **fresh)
        if queued:
            transaction.on_commit(self.send, robust=True)
        return queued

    def cancel(self) -> bool:
        return self._move(ACTIVE, state=State.CANCELLED, claim=None, finished_at=timezone.now())

    def send(self) -> bool:
        try:
            current_app.send_task(self.task_name, args=[self.pk], queue=self.lane, ignore_result=True)
        except (KombuError, OSError) as error:
            cause = "The disk is full" if disk.is_to_blame(error) else "The broker is down"
            logger.warning("%s (%s); a worker will send %s again.", cause, error, self.task_name)
            return False
        self.row.update(sent_at=timezone.now())
        return True

    def _move(self, states: tuple[State, ...], **fields: object) -> bool:
        if not self.row.filter(state__in=states).update(**fields):
            return False
        for name, value in fields.items():
            setattr(self, name, value)
        return True


class Worker(models.Model):
    """A running worker's sign of life."""

    name = models.CharField(max_length=300, primary_key=True)
    takes_heavy = models.BooleanField()
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def alive(cls) -> models.QuerySet["Worker"]:
        return cls.objects.filter(seen_at__gte=silence_cutoff())

    @classmethod
    def any_alive(cls, lane: str = Lane.QUICK) -> bool:
        return (cls.alive().filter(takes_heavy=True) if lane == Lane.HEAVY else cls.alive()).exists()


class Attempt(models.Model):
    """A run that has not ended in good order: it is under way, or its worker is gone."""

    claim = models.UUIDField(primary_key=True)
    task_name = models.CharField(max_length=100)
    job_id = models.BigIntegerField()
    worker = models.CharField(max_length=300)
    started_at = models.DateTimeField(default=timezone.now)
    died = models.BooleanField(default=False)  # of itself, as its supervisor saw

    def __str__(self) -> str:
        return f"{self.task_name} {self.job_id} on {self.worker}"


class Download(Job):
    task_name = "jobs.make_download"
    stages = {
        "making": phrase("Gathering what goes into the file"),
        "storing": phrase("Getting it ready to save"),
    }
    causes = {
        "died": DOWNLOAD_DIED(),
        "memory": DOWNLOAD_OUT_OF_MEMORY(),
        "overdue": DOWNLOAD_OVERDUE(),
    }

    maker = models.CharField(max_length=200)  # the dotted name of a function that gives the bytes
    arguments = models.JSONField()
    language = models.CharField(max_length=10, default="en")
    made_by = models.UUIDField(null=True)  # the claim whose parts count
    size = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.maker}{self.arguments}"


class DownloadPart(Part):
    download = models.ForeignKey(Download, models.CASCADE, related_name="parts")
    claim = models.UUIDField()

    def __str__(self) -> str:
        return f"Part of {self.download}"


class Erasure(models.Model):
    """A reminder that the database's files may still hold traces of rows that were erased."""

    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Erasure of {self.created_at}"
