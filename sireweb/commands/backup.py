"""`sireweb backup FILE.zip`"""

import argparse
from pathlib import Path

from sireweb.commands import CommandFailed, warn
from sireweb.commands.site import open_site, plain_errors


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb backup", description="Write the whole site to a zip file. The site may keep running."
    )
    parser.add_argument("file", type=Path, metavar="FILE.zip")
    target = parser.parse_args(argv).file
    open_site(migrate=False)
    from sireweb.backup import archive  # models load only once Django is set up

    try:
        contents = archive.write(target)
    except archive.BackupRefused as error:
        raise CommandFailed(f"{target} {error}.") from error
    except OSError as error:
        raise CommandFailed(f"Cannot write {target}: {error.strerror}.") from error
    warn(f"The upload {name} is no longer on disk and was left out." for name in contents.missing_files)
    print(f"Wrote {contents.rows:,} rows and {contents.files:,} uploaded files to {target}.")
    return 0
