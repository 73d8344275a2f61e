"""What the commands that need the site's database share."""

from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError

from sireweb.commands import CommandFailed


@contextmanager
def plain_errors() -> Iterator[None]:
    """Decorates a command, so that a bad setting or a missing database ends it in words."""
    try:
        yield
    except ImproperlyConfigured as error:
        raise CommandFailed(str(error)) from error
    except OperationalError as error:
        raise CommandFailed(f"The database cannot be used: {error}") from error


def open_site(*, migrate: bool = True) -> None:
    django.setup()
    if migrate:
        call_command("migrate", interactive=False, verbosity=0)


@plain_errors()
def django_command(argv: list[str]) -> int:
    open_site(migrate=False)
    execute_from_command_line(["sireweb", *argv])
    return 0
