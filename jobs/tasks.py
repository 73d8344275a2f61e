"""Every worker keeps house beside its jobs, so no separate scheduler has to be run."""

import logging
import os
import threading
import time
from datetime import timedelta
from typing import Any

from celery import shared_task
from celery.signals import celeryd_after_setup, worker_shutdown
from django.conf import settings
from django.db import close_old_connections
from django.dispatch import receiver
from django.utils import timezone

from jobs import chores, disk, download_maker, sqlite
from jobs.models import Attempt, Download, Lane, Worker, silence_cutoff, worker_name
from jobs.recovery import recover, resend_waiting
from jobs.running import run_job

logger = logging.getLogger(__name__)
ATTEMPTS_KEPT = timedelta(days=7)


@shared_task(name=Download.task_name)  # type: ignore[untyped-decorator]
def make_download(download_id: int) -> None:
    run_job(Download, download_id, download_maker.make)


@receiver(chores.due)
def _clear_old(**_: object) -> None:
    download_maker.clear_old()
    Attempt.objects.filter(started_at__lt=timezone.now() - ATTEMPTS_KEPT).delete()


def _keep_house(takes_heavy: bool) -> None:
    last_round = awake_since = timezone.now()
    complaint = ""
    while True:
        try:
            close_old_connections()
            Worker(worker_name(os.getpid()), takes_heavy, timezone.now()).save()
            cutoff = silence_cutoff()
            now = timezone.now()
            if (now - last_round).total_seconds() > settings.JOB_SILENCE / 2:
                awake_since = now
            last_round = now
            # After a sleep, or a time without the database, the others need a moment to be heard again.
            if (now - awake_since).total_seconds() > settings.JOB_SILENCE / 3:
                Worker.objects.filter(seen_at__lt=cutoff).delete()
                recover(cutoff)
            else:
                resend_waiting()
            complaint = ""
        except Exception as error:  # nothing may end this loop
            if complaint != (complaint := str(error)):
                logger.warning("Housekeeping waits: %s", error)
        if disk.is_full():
            sqlite.empty_log()  # a write that failed leaves the log as large as it got
        time.sleep(settings.JOB_SILENCE / 10)


def _do_chores() -> None:
    """In a thread of their own, since a long one must not look like a dead worker."""
    while True:
        time.sleep(settings.JOB_SILENCE)
        close_old_connections()
        chores.do_chores()


def _start(instance: Any, **_: object) -> None:
    takes_heavy = Lane.HEAVY in instance.app.amqp.queues.consume_from
    threading.Thread(target=_keep_house, args=[takes_heavy], daemon=True).start()
    if takes_heavy:
        threading.Thread(target=_do_chores, daemon=True).start()


def _leave(**_: object) -> None:
    Worker.objects.filter(name=worker_name(os.getpid())).delete()


celeryd_after_setup.connect(_start)
worker_shutdown.connect(_leave)
