"""A SQLite file that the disk or a crash has spoiled."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone


def is_to_blame(error: BaseException) -> bool:
    code = getattr(error.__cause__ or error, "sqlite_errorcode", 0) & 0xFF  # the rest is detail
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def is_damaged(*, thorough: bool = False) -> bool:
    """Reads the whole file. The thorough check also compares each index with its table."""
    if connection.vendor != "sqlite":
        return False
    try:
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA {'integrity_check' if thorough else 'quick_check'}(1)")
            return bool(cursor.fetchone() != ("ok",))
    except (DatabaseError, sqlite3.DatabaseError) as error:
        if is_to_blame(error):
            return True
        raise
    except UnicodeDecodeError:  # SQLite's message quotes the spoiled schema
        return True


def advice() -> str:
    return (
        f"The database {connection.settings_dict['NAME']} is damaged. Stop the site, and put your latest "
        "backup in its place with `sireweb restore FILE.zip --overwrite`, which keeps the damaged file aside."
    )


@contextmanager
def set_aside() -> Iterator[Path]:
    """Move the database and what belongs to it into a new folder, and back again if the block fails."""
    connection.close()
    database = Path(connection.settings_dict["NAME"])
    own = [database.with_name(database.name + suffix) for suffix in ("", "-wal", "-shm", "-journal")]
    folder = Path(tempfile.mkdtemp(prefix=f"damaged-{timezone.localdate()}-", dir=database.parent))
    moved = []
    try:
        for path in (*own, Path(settings.MEDIA_ROOT)):
            if path.exists():
                shutil.move(path, folder / path.name)
                moved.append(path)
        try:
            yield folder
        except BaseException:
            connection.close()
            for path in own:
                path.unlink(missing_ok=True)
            raise
    except BaseException:
        for path in moved:
            shutil.move(folder / path.name, path)
        folder.rmdir()
        raise
