"""Writes and reads the zip file."""

import json
import lzma
import shutil
import sqlite3
import tempfile
import zlib
from contextlib import nullcontext
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from herds.models import UploadFile
from jobs import disk, sqlite
from jobs.models import Attempt, Download
from sireweb import old_uploads, schema
from sireweb.backup import damage, tables

FORMAT = 2
MANIFEST = "manifest.json"
DATABASE = "site.sqlite3"
UPLOADS = "uploads"
NEWER = "was made by a newer Sireweb. Upgrade this one, then restore it"
UNREADABLE = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, KeyError, TypeError, ValueError)


class BackupRefused(Exception):
    """The message completes the sentence "FILE ...". Nothing has changed."""


@dataclass(frozen=True)
class Contents:
    rows: int
    files: int
    missing_files: tuple[str, ...] = ()
    set_aside: Path | None = None  # the folder that a damaged database went to


def write(target: Path) -> Contents:
    if not tables.is_up_to_date():
        raise BackupRefused(
            "was not written: there is no up-to-date site here. "
            "Check SIREWEB_DATA_DIR and DATABASE_URL, or run `sireweb migrate` after an upgrade"
        )
    # Built beside the target and renamed, so a failure never leaves half a backup or spoils an older one.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".sireweb-") as scratch:
        database, draft = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        with tables.sqlite_file(database) as alias:
            schema.create(alias)
            with tables.one_moment(), transaction.atomic(alias):
                rows = tables.replace_rows(DEFAULT_DB_ALIAS, alias)
            old_uploads.copy_in(Path(settings.MEDIA_ROOT), alias)
            contents = _contents(rows, alias)
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
            archive.write(database, DATABASE)
            manifest = {
                "format": FORMAT,
                "sireweb": version("sireweb"),
                "made_at": timezone.now().isoformat(),
                "members": {member.filename: member.CRC for member in archive.infolist()},
            }
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
        draft.chmod(0o600)
        draft.replace(target)
    return contents


def restore(source: Path | IO[bytes], *, overwrite: bool) -> Contents:
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix=".restore-") as scratch:
        _unpack(source, Path(scratch))
        with tables.sqlite_file(Path(scratch, DATABASE)) as alias:
            _bring_up_to_date(alias, Path(scratch, UPLOADS))
            is_damaged = damage.is_damaged(thorough=True)
            if is_damaged and not overwrite:
                raise BackupRefused(
                    "would replace this site's database, which is damaged. "
                    "To set that aside and restore, add --overwrite"
                )
            with damage.set_aside() if is_damaged else nullcontext() as folder:
                schema.migrate()
                if tables.holds_data() and not overwrite:
                    raise BackupRefused(
                        "would replace the data that this site holds. To do so, add --overwrite"
                    )
                return replace(_copy_in(alias), set_aside=folder)


def _contents(rows: int, alias: str) -> Contents:
    files = UploadFile.objects.using(alias)
    missing = tuple(files.filter(size=None).values_list("name", flat=True))
    return Contents(rows, files.count() - len(missing), missing)


def _unpack(source: Path | IO[bytes], folder: Path) -> None:
    try:
        with ZipFile(source) as archive:
            if MANIFEST not in archive.namelist():
                raise BackupRefused(f"is not a Sireweb backup: it has no {MANIFEST}")
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] > FORMAT:
                raise BackupRefused(NEWER)
            found = {member.filename: member.CRC for member in archive.infolist()}
            for name in {DATABASE, *manifest["members"]}:
                if name not in found or found[name] != manifest["members"][name]:
                    raise BackupRefused(f"is damaged: {name} is missing or altered")
            archive.extractall(folder, manifest["members"])  # checks each CRC, and keeps paths inside
    except UNREADABLE as error:
        raise BackupRefused(f"is damaged, or is not a Sireweb backup ({error})") from error


def _bring_up_to_date(alias: str, uploads: Path) -> None:
    try:
        loader = MigrationLoader(connections[alias])
        if not loader.applied_migrations:
            raise BackupRefused("is damaged: its database is empty")
        if any(
            key[0] in tables.APPS and key not in loader.disk_migrations for key in loader.applied_migrations
        ):
            raise BackupRefused(NEWER)
        tables.migrate(alias)
        old_uploads.copy_in(uploads, alias)
        connections[alias].check_constraints()
    except (DatabaseError, sqlite3.DatabaseError) as error:
        if disk.is_to_blame(error):
            raise
        raise BackupRefused(f"is damaged: its database cannot be read ({error})") from error


def _copy_in(alias: str) -> Contents:
    try:
        with transaction.atomic():
            rows = tables.replace_rows(alias, DEFAULT_DB_ALIAS)
            # These name rows by number, and the numbers now stand for other rows.
            for model in (Session, Download, Attempt):
                model.objects.all().delete()
    except DatabaseError as error:
        raise BackupRefused(f"could not be copied in ({error})") from error
    shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)
    sqlite.empty_log()
    return _contents(rows, alias)
