"""Tells a full disk from other failures, so that no page blames a worker or a file for it."""

import errno
import shutil
import sqlite3
import tempfile
from contextlib import suppress
from pathlib import Path

from django.conf import settings

LEAST_FREE = 4_000_000  # bytes; about what SQLite's write-ahead log takes between checkpoints
POSTGRES_DISK_FULL = "53100"
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def room(folder: Path) -> int:
    """How many more bytes a file in the folder can take."""
    free = shutil.disk_usage(folder).free
    with suppress(ImportError, FileNotFoundError):
        import resource  # not on Windows, where backups may still be made

        if (limit := resource.getrlimit(resource.RLIMIT_FSIZE)[0]) != resource.RLIM_INFINITY:
            largest = max((path.stat().st_size for path in folder.glob("*.sqlite3*")), default=0)
            return min(free, limit - largest)
    return free


def is_full() -> bool:
    """Of the disk that holds this machine's data folder."""
    try:
        with tempfile.TemporaryFile(dir=settings.DATA_DIR, buffering=0) as probe:
            probe.write(b"?")  # a quota does not show in the free space
        return room(settings.DATA_DIR) < LEAST_FREE
    except OSError as error:
        return error.errno in NO_ROOM


def is_to_blame(error: BaseException | None) -> bool:
    while error:
        code = getattr(error, "sqlite_errorcode", 0)
        if (
            (isinstance(error, OSError) and error.errno in NO_ROOM)
            or getattr(error, "sqlstate", "") == POSTGRES_DISK_FULL
            # SQLite reports a quota or a limit on file size as a failed write.
            or code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
        ):
            return True
        error = error.__cause__ or error.__context__
    return False
