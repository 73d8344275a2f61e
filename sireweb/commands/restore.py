"""`sireweb restore FILE.zip`"""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.conf import settings

from sireweb.commands import CommandFailed
from sireweb.commands.site import open_site, plain_errors

PIPE_IT = " Give the file to this user, or pipe it in: sireweb restore - < FILE.zip"


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb restore", description="Read a backup into this site.")
    parser.add_argument("file", type=Path, metavar="FILE.zip", help="or - for standard input")
    parser.add_argument("--overwrite", action="store_true", help="replace the data that the site holds")
    options = parser.parse_args(argv)
    open_site(migrate=False)
    from sireweb.backup import archive  # models load only once Django is set up

    name = "Standard input" if options.file == Path("-") else options.file
    try:
        with _opened(options.file) as source:
            contents = archive.restore(source, overwrite=options.overwrite)
    except archive.BackupRefused as error:
        raise CommandFailed(f"{name} {error}. Nothing was changed.") from error
    except OSError as error:
        raise CommandFailed(f"Cannot restore {name}: {error.strerror}. Nothing was changed.") from error
    if contents.set_aside:
        print(f"The damaged database is now in {contents.set_aside}. Delete that once all is well.")
    print(
        f"Restored {contents.rows:,} rows and {contents.files:,} uploaded files. Everyone must sign in again."
    )
    return 0


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    if path == Path("-"):
        with tempfile.TemporaryFile(dir=settings.DATA_DIR) as copy:  # a zip is read from its end
            shutil.copyfileobj(sys.stdin.buffer, copy)
            yield copy
        return
    try:
        file = path.open("rb")
    except OSError as error:
        advice = PIPE_IT if isinstance(error, PermissionError) else ""
        raise CommandFailed(f"Cannot read {path}: {error.strerror}. Nothing was changed.{advice}") from error
    with file:
        yield file
