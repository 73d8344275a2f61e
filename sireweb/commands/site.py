"""What the commands that need the site's database share."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import DatabaseError, OperationalError, ProgrammingError

from jobs import disk
from sireweb import schema
from sireweb.backup import damage
from sireweb.commands import CommandFailed

DISK_FULL = "The disk is full. Make room on it, then run this again."


@contextmanager
def plain_errors() -> Iterator[None]:
    """Decorates a command, so that a bad setting, database or disk ends it in words."""
    try:
        yield
    except ImproperlyConfigured as error:
        raise CommandFailed(str(error)) from error
    except (DatabaseError, sqlite3.DatabaseError, OSError) as error:
        if disk.is_to_blame(error):
            raise CommandFailed(DISK_FULL) from error
        if damage.is_to_blame(error):
            raise CommandFailed(damage.advice()) from error
        if isinstance(error, OperationalError | ProgrammingError):
            raise CommandFailed(f"The database cannot be used: {error}") from error
        raise


def open_site(*, migrate: bool = True) -> None:
    django.setup()
    if migrate:
        if damage.is_damaged():
            raise CommandFailed(damage.advice())
        schema.migrate()


@plain_errors()
def django_command(argv: list[str]) -> int:
    open_site(migrate=False)
    execute_from_command_line(["sireweb", *argv])
    return 0
