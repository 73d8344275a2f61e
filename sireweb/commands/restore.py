"""`sireweb restore FILE.zip`"""

import argparse
from pathlib import Path

from sireweb.commands import CommandFailed
from sireweb.commands.site import open_site, plain_errors


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb restore", description="Read a backup into this site.")
    parser.add_argument("file", type=Path, metavar="FILE.zip")
    parser.add_argument("--overwrite", action="store_true", help="replace the data that the site holds")
    options = parser.parse_args(argv)
    open_site(migrate=False)
    from sireweb.backup import archive  # models load only once Django is set up

    try:
        contents = archive.restore(options.file, overwrite=options.overwrite)
    except archive.BackupRefused as error:
        raise CommandFailed(f"{options.file} {error}. Nothing was changed.") from error
    except OSError as error:
        raise CommandFailed(f"Cannot read {options.file}: {error.strerror}. Nothing was changed.") from error
    print(
        f"Restored {contents.rows:,} rows and {contents.files:,} uploaded files. Everyone must sign in again."
    )
    return 0
