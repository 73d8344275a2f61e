"""`python -m translating` updates and compiles each catalogue, and lists what is left to do."""

import argparse
import os
import sys
import tempfile

import django

from translating import catalogue, sources
from translating.unmarked import unmarked
from wording.language import LANGUAGES


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m translating", description=__doc__)
    parser.add_argument("--check", action="store_true", help="Change nothing.")
    only_check = parser.parse_args().check
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="sireweb.settings", SIREWEB_DATA_DIR=folder)
        django.setup()
        marked = sources.marked()
    faults = [
        f"{path.relative_to(sources.ROOT)}: not marked: {words}"
        for path in sources.templates()
        for words in unmarked(path.read_text(encoding="utf-8"))
    ]
    for path in map(catalogue.path_of, LANGUAGES.keys() - {"en"}):
        if not only_check:
            catalogue.write(catalogue.updated(catalogue.read(path), marked), path)
        own = catalogue.read(path)
        faults += catalogue.faults(own, marked)
        if path.with_suffix(".mo").read_bytes() != catalogue.compiled(own):
            faults.append(f"{path.relative_to(sources.ROOT)}: not compiled; run `make translations`")
    print(*faults, f"Translations: {len(faults)} faults.", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
