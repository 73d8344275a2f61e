"""Upkeep that a SQLite file needs and PostgreSQL does for itself."""

from contextlib import suppress

from django.db import DatabaseError, connection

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
