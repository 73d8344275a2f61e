"""`sireweb backup FILE.zip`"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from django.conf import settings

from sireweb.commands import CommandFailed, warn
from sireweb.commands.site import open_site, plain_errors


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb backup", description="Write the whole site to a zip file. The site may keep running."
    )
    parser.add_argument("file", type=Path, metavar="FILE.zip", help="or - for standard output")
    target = parser.parse_args(argv).file
    open_site(migrate=False)
    from sireweb.backup import archive  # models load only once Django is set up

    piped = target == Path("-")
    name = "the backup" if piped else target
    try:
        if piped:
            with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix=".backup-") as scratch:
                contents = archive.write(Path(scratch, "site.zip"))
                with Path(scratch, "site.zip").open("rb") as file:
                    shutil.copyfileobj(file, sys.stdout.buffer)
                    sys.stdout.flush()
        else:
            contents = archive.write(target)
    except archive.BackupRefused as error:
        raise CommandFailed(f"{'The backup' if piped else target} {error}.") from error
    except OSError as error:
        raise CommandFailed(f"Cannot write {name}: {error.strerror}.") from error
    warn(
        f"The server does not hold all of the upload {file}, so it was left out."
        for file in contents.missing_files
    )
    done = f"Wrote {contents.rows:,} rows and {contents.files:,} uploaded files to {name}."
    print(done, file=sys.stderr if piped else sys.stdout)
    return 0
