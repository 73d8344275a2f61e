"""Removes what deleted rows leave in SQLite's files: old pages in the log, and scraps in pages still used."""

from django.db import connection, transaction

from jobs import disk, sqlite
from jobs.models import Erasure
from sireweb import old_uploads

REWRITTEN_AT_ONCE = 50_000_000  # bytes; a larger database is left to a worker


def remove_after_commit() -> None:
    transaction.on_commit(old_uploads.delete_strays, robust=True)
    if connection.vendor == "sqlite":
        Erasure.objects.create()
        transaction.on_commit(_remove_now, robust=True)


def remove() -> None:
    """The reminder stays until this has worked: a backup under way, or a lack of room, puts it off."""
    pending = list(Erasure.objects.values_list("pk", flat=True))
    if not pending or not sqlite.empty_log():
        return
    if disk.room(sqlite.path().parent) < 2 * sqlite.path().stat().st_size:  # a copy, and the log
        return
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
    if sqlite.empty_log():
        Erasure.objects.filter(pk__in=pending).delete()


def _remove_now() -> None:
    if sqlite.empty_log() and sqlite.path().stat().st_size <= REWRITTEN_AT_ONCE:
        remove()
