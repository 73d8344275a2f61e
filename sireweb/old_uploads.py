"""Release 1.0 kept uploaded files on disk. They move into the database, where every worker reaches them.

No migration does this, since one may run on a machine that lacks the files, or on a backup.
"""

import logging
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, DatabaseError, transaction

from herds.models.upload import UploadFile, UploadPart
from jobs import parts, sqlite
from sireweb.backup.tables import is_up_to_date

logger = logging.getLogger(__name__)


def copy_in(folder: Path, alias: str) -> None:
    for file in _on_disk(folder, alias):
        _copy(file, folder, alias)


def after_migrating(using: str, **_: object) -> None:
    folder = Path(settings.MEDIA_ROOT)
    if using != DEFAULT_DB_ALIAS or not folder.is_dir() or not is_up_to_date():
        return
    try:
        files = _on_disk(folder, using)
        for file in files:
            sqlite.need_room((folder / file.on_disk).stat().st_size)
            _copy(file, folder, using)
            (folder / file.on_disk).unlink(missing_ok=True)
        if files:  # otherwise the folder may be that of another database
            delete_strays()
    except (DatabaseError, OSError) as error:
        sqlite.empty_log()
        logger.warning("Some uploaded files stay in %s until the next start: %s", folder, error)


def delete_strays() -> None:
    """An upload that failed could leave a file that no row names, and so nobody can tell whose it is."""
    folder = Path(settings.MEDIA_ROOT)
    named = {folder / name for name in UploadFile.objects.values_list("on_disk", flat=True)}
    for path in set(folder.glob("files/*")) - named:
        path.unlink(missing_ok=True)
    with suppress(OSError):
        (folder / "files").rmdir()
        folder.rmdir()


def _on_disk(folder: Path, alias: str) -> list[UploadFile]:
    """A backup is a user's file, so a name in it may not lead out of the folder."""
    there = {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}
    return [file for file in UploadFile.objects.using(alias).exclude(on_disk="") if file.on_disk in there]


def _copy(file: UploadFile, folder: Path, alias: str) -> None:
    path = folder / file.on_disk
    with path.open("rb") as source, transaction.atomic(alias):
        row = UploadFile.objects.using(alias).filter(pk=file.pk, on_disk=file.on_disk)
        if row.update(on_disk="", size=path.stat().st_size):
            parts.write(UploadPart.objects.using(alias), source, file=file)
