"""Puts back in the queue whatever a dead worker or a forgetful broker dropped.

Silence may be a restart or a sleeping laptop, so only a death that the supervisor saw is held against a job.
"""

from datetime import datetime

from django.apps import apps
from django.db import transaction
from django.db.models import Q, QuerySet

from jobs.models import ACTIVE, Attempt, Job, Lane, State, Worker, failed, silence_cutoff
from wording import Sentence, Severity

KEEPS_DYING = Sentence(
    "jobs.keeps_dying",
    Severity.ERROR,
    "The worker stopped {count} time while on this job, most likely because the server ran out of memory. "
    "Narrow the list of bulls or ask your admin for a larger server, then try again.",
    "The worker stopped {count} times while on this job, most likely because the server ran out of "
    "memory. Narrow the list of bulls or ask your admin for a larger server, then try again.",
)
KEEPS_STOPPING = Sentence(
    "jobs.keeps_stopping",
    Severity.ERROR,
    "The server stopped {count} time before this was done. Nothing was lost: try again, and if it fails "
    "again ask your admin to look at the server's memory and its log.",
    "The server stopped {count} times before this was done. Nothing was lost: try again, and if it fails "
    "again ask your admin to look at the server's memory and its log.",
)

MAX_DEATHS = 3
MAX_ATTEMPTS = 10  # ends a job that takes the supervisor or the whole machine down with it
RESEND_BATCH = 50  # a long queue is healthy, so only its head is ever sent again


def recover(silent_since: datetime | None = None) -> None:
    for model in _job_models():
        running = model._default_manager.filter(state=State.RUNNING)
        _requeue(running.filter(heartbeat_at__lt=silent_since or silence_cutoff()))
    resend_waiting()


def resend_waiting() -> None:
    for model in _job_models():
        _resend(model)


@transaction.atomic
def worker_ended(name: str, started_at: datetime, *, died: bool) -> None:
    """The supervisor's word that a worker is gone. A later process may bear the same name."""
    Worker.objects.filter(name=name).delete()
    models = {model.task_name: model for model in _job_models()}
    for attempt in Attempt.objects.filter(worker=name, started_at__gte=started_at):
        model = models[attempt.task_name]
        row = model._default_manager.filter(pk=attempt.job_id)
        attempts = Attempt.objects.filter(task_name=attempt.task_name, job_id=attempt.job_id)
        attempts.filter(pk=attempt.pk).update(died=died)
        if attempts.filter(died=True).count() >= MAX_DEATHS:
            row.filter(state__in=ACTIVE).update(**failed(model.causes.get("died", KEEPS_DYING(MAX_DEATHS))))
        _requeue(row.filter(state=State.RUNNING, claim=attempt.claim))


def _job_models() -> list[type[Job]]:
    return [model for model in apps.get_models() if issubclass(model, Job)]


def _requeue(jobs: QuerySet[Job]) -> None:
    if jobs.exists():
        jobs.filter(attempts__gte=MAX_ATTEMPTS).update(**failed(KEEPS_STOPPING(MAX_ATTEMPTS)))
        jobs.update(state=State.QUEUED, claim=None, stage="", progress=None, sent_at=None)


def _resend(model: type[Job]) -> None:
    for lane in Lane:
        waiting = model._default_manager.filter(state=State.QUEUED, lane=lane).order_by("pk")
        head = list(waiting.values_list("pk", flat=True)[:RESEND_BATCH])
        due = waiting.filter(Q(sent_at=None) | Q(sent_at__lt=silence_cutoff(), pk__in=head))
        for job in due.only("lane"):
            if not job.send():
                return
