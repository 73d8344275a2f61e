"""Every worker keeps house beside its jobs, so no separate scheduler has to be run."""

import logging
import os
import socket
import threading
import time
from typing import Any

from celery.signals import celeryd_after_setup, worker_shutdown
from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone

from jobs.models import Lane, Worker, silence_cutoff
from jobs.recovery import recover

logger = logging.getLogger(__name__)


def _worker_name() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


def _keep_house(takes_heavy: bool) -> None:
    while True:
        try:
            close_old_connections()
            Worker(_worker_name(), takes_heavy, timezone.now()).save()
            Worker.objects.filter(seen_at__lt=silence_cutoff()).delete()
            recover()
        except Exception as error:  # nothing may end this loop
            logger.warning("Housekeeping waits: %s", error)
        time.sleep(settings.JOB_SILENCE / 10)


def _start(instance: Any, **_: object) -> None:
    takes_heavy = Lane.HEAVY in instance.app.amqp.queues.consume_from
    threading.Thread(target=_keep_house, args=[takes_heavy], daemon=True).start()


def _leave(**_: object) -> None:
    Worker.objects.filter(name=_worker_name()).delete()


celeryd_after_setup.connect(_start)
worker_shutdown.connect(_leave)
