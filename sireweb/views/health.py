from collections.abc import Callable

from celery import current_app
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, JsonResponse
from kombu.exceptions import KombuError

from accounts.access import public
from jobs import disk
from jobs.models import Lane, Worker


def _database() -> bool:
    Worker.objects.exists()
    return True


def _broker() -> bool:
    with current_app.connection_for_write() as connection:
        try:
            connection.default_channel.queue_declare(Lane.QUICK.value)
        except connection.connection_errors + connection.channel_errors:
            return False
    return True


def _passes(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except (DatabaseError, InterfaceError, KombuError, OSError):
        return False


@public
def health(request: HttpRequest) -> JsonResponse:
    checks = {"database": _database, "broker": _broker, "worker": lambda: Worker.any_alive(Lane.HEAVY)}
    found = {name: _passes(check) for name, check in checks.items()}
    if disk.is_full():
        found["disk"] = False
    return JsonResponse(found, status=200 if all(found.values()) else 503)
