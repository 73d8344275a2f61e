"""Writes and reads the zip file."""

import json
import lzma
import shutil
import sqlite3
import tempfile
import zlib
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from sireweb.backup import tables

FORMAT = 1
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


def write(target: Path) -> Contents:
    executor = MigrationExecutor(connections[DEFAULT_DB_ALIAS])
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise BackupRefused(
            "was not written: there is no up-to-date site here. "
            "Check SIREWEB_DATA_DIR and DATABASE_URL, or run `sireweb migrate` after an upgrade"
        )
    # Built beside the target and renamed, so a failure never leaves half a backup or spoils an older one.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".sireweb-") as scratch:
        database, draft = Path(scratch, DATABASE), Path(scratch, "backup.zip")
        with tables.sqlite_file(database) as alias:
            call_command("migrate", database=alias, verbosity=0)
            with tables.one_moment(), transaction.atomic(alias):
                rows = tables.replace_rows(DEFAULT_DB_ALIAS, alias)
            names = sorted(tables.stored_files(alias))
        missing = []
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
            archive.write(database, DATABASE)
            for name in names:
                try:
                    archive.write(Path(settings.MEDIA_ROOT, name), f"{UPLOADS}/{name}")
                except FileNotFoundError:
                    missing.append(name)
            manifest = {
                "format": FORMAT,
                "sireweb": version("sireweb"),
                "made_at": timezone.now().isoformat(),
                "members": {member.filename: member.CRC for member in archive.infolist()},
            }
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
        draft.chmod(0o600)
        draft.replace(target)
    return Contents(rows, len(names) - len(missing), tuple(missing))


def restore(source: Path, *, overwrite: bool) -> Contents:
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix=".restore-") as scratch:
        _unpack(source, Path(scratch))
        with tables.sqlite_file(Path(scratch, DATABASE)) as alias:
            _bring_up_to_date(alias)
            call_command("migrate", interactive=False, verbosity=0)
            if tables.holds_data() and not overwrite:
                raise BackupRefused("would replace the data that this site holds. To do so, add --overwrite")
            return _copy_in(alias, Path(scratch, UPLOADS))


def _unpack(source: Path, folder: Path) -> None:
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


def _bring_up_to_date(alias: str) -> None:
    try:
        loader = MigrationLoader(connections[alias])
        if not loader.applied_migrations:
            raise BackupRefused("is damaged: its database is empty")
        if any(
            key[0] in tables.APPS and key not in loader.disk_migrations for key in loader.applied_migrations
        ):
            raise BackupRefused(NEWER)
        call_command("migrate", database=alias, verbosity=0)
        connections[alias].check_constraints()
    except (DatabaseError, sqlite3.DatabaseError) as error:
        raise BackupRefused(f"is damaged: its database cannot be read ({error})") from error


def _copy_in(alias: str, uploads: Path) -> Contents:
    """Files go in before the commit and old ones leave after it, so no row ever lacks its file."""
    media = Path(settings.MEDIA_ROOT)
    new = {media / path.relative_to(uploads): path for path in uploads.rglob("*") if path.is_file()}
    old = {path for path in media.rglob("*") if path.is_file()}
    try:
        with transaction.atomic():
            rows = tables.replace_rows(alias, DEFAULT_DB_ALIAS)
            Session.objects.all().delete()
            for target, path in new.items():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(path, target)
    except (DatabaseError, OSError) as error:
        for target in new.keys() - old:
            target.unlink(missing_ok=True)
        raise BackupRefused(f"could not be copied in ({error})") from error
    for path in old - new.keys():
        path.unlink()
    return Contents(rows, len(new))
