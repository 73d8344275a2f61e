"""Upkeep that a SQLite file needs and PostgreSQL does for itself."""

import errno
import os
from contextlib import suppress
from pathlib import Path

from django.db import DatabaseError, connection

from jobs.disk import LEAST_FREE, room

PATIENCE = 2000  # milliseconds; writers queue behind a checkpoint that waits for a reader


def empty_log() -> bool:
    """Move the write-ahead log into the database and give its space back. A long reader prevents that."""
    if connection.vendor == "sqlite":
        with suppress(DatabaseError), connection.cursor() as cursor:
            (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
            cursor.execute(f"PRAGMA busy_timeout={PATIENCE}")
            try:
                return not cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
            finally:
                cursor.execute(f"PRAGMA busy_timeout={usual}")
    return False


def need_room(size: int) -> None:
    """Refuse a large write beforehand: SQLite needs room even to undo one, and its file never shrinks."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size")
            growth = max(0, size - cursor.fetchone()[0])
        # Deleting it again passes all of it through the log.
        if room(path().parent) < growth + size + LEAST_FREE:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def path() -> Path:
    return Path(connection.settings_dict["NAME"])
