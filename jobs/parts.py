"""Files kept in the database, where every machine reaches them, in parts that no query is long about."""

import tempfile
import time
from typing import IO, Any

from django.db import connection, models

PART_BYTES = 1 << 20
_BURST = 16  # parts written before other writers get their turn
_PAUSE = 0.03


class Part(models.Model):
    """A subclass adds the foreign key to its file."""

    data = models.BinaryField()

    class Meta:
        abstract = True


def write(parts: models.QuerySet[Any], source: IO[bytes], **fields: object) -> None:
    count = 0
    while data := source.read(PART_BYTES):
        parts.create(data=data, **fields)
        count += 1
        if count % _BURST == 0 and connection.vendor == "sqlite":
            time.sleep(_PAUSE)


def read(parts: models.QuerySet[Any]) -> IO[bytes]:
    """A copy that has no name on disk, so a process that is killed leaves nothing behind."""
    copy = tempfile.TemporaryFile()  # noqa: SIM115
    try:
        for data in parts.order_by("pk").values_list("data", flat=True).iterator(4):
            copy.write(data)
        copy.seek(0)
    except BaseException:
        copy.close()
        raise
    return copy
