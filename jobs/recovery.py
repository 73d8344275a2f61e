"""Puts back in the queue whatever a dead worker or a forgetful broker dropped."""

from django.apps import apps
from django.db.models import Q
from django.utils import timezone

from jobs.models import Job, Lane, State, silence_cutoff

MAX_ATTEMPTS = 3
RESEND_BATCH = 50  # a long queue is healthy, so only its head is ever sent again
KEEPS_DYING = (
    f"The worker stopped {MAX_ATTEMPTS} times while on this job, most likely because the server ran out of "
    "memory. Narrow the list of bulls or ask your admin for a larger server, then try again."
)


def recover() -> None:
    for model in apps.get_models():
        if issubclass(model, Job):
            _requeue_abandoned(model)
            _resend_waiting(model)


def _requeue_abandoned(model: type[Job]) -> None:
    abandoned = model._default_manager.filter(state=State.RUNNING, heartbeat_at__lt=silence_cutoff())
    if abandoned.exists():
        abandoned.filter(attempts__gte=MAX_ATTEMPTS).update(
            state=State.FAILED, claim=None, error=KEEPS_DYING, finished_at=timezone.now()
        )
        abandoned.update(state=State.QUEUED, claim=None, stage="", progress=None, sent_at=None)


def _resend_waiting(model: type[Job]) -> None:
    for lane in Lane:
        waiting = model._default_manager.filter(state=State.QUEUED, lane=lane).order_by("pk")
        head = list(waiting.values_list("pk", flat=True)[:RESEND_BATCH])
        due = waiting.filter(Q(sent_at=None) | Q(sent_at__lt=silence_cutoff(), pk__in=head))
        for job in due.only("lane"):
            if not job.send():
                return
