"""`sireweb inbreeding`: each animal's own inbreeding, from pedigree files."""

import argparse
import codecs
import sys
from pathlib import Path

from herds.files import read_pedigree
from herds.files.writing import write_csv
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.kinship import inbreeding
from herds.pedigree.linking import link_files
from herds.pedigree.rows import registrations
from sireweb.commands import warn
from sireweb.commands.reading import Reader, add_reading_options


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb inbreeding",
        description="Print the inbreeding, in percent, of every animal that the pedigrees name, as CSV.",
    )
    parser.add_argument(
        "--pedigree",
        required=True,
        nargs="+",
        action="extend",
        type=Path,
        metavar="FILE",
        help="where several disagree, the first is believed",
    )
    add_reading_options(parser)
    args = parser.parse_args(argv)

    reader = Reader(args)
    files = reader.read(read_pedigree, args.pedigree) or []
    warn(reader.finish())
    ids = ParsedIds()
    linked = link_files(files, ids)
    warn(linked.warnings)

    spelled = {new: old for records in files for old, new in registrations(records, ids).items()}
    names = [spelled.get(text, text) for text in linked.ids]
    percent = (100 * inbreeding(linked.pedigree)).tolist()
    rows = sorted(zip(names, percent, strict=True), key=lambda row: natural_key(row[0]))
    table = write_csv(("id", "inbreeding"), ((name, f"{value:.6f}") for name, value in rows if name))
    # For pipes rather than for Excel.
    sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n"))
    return 0
