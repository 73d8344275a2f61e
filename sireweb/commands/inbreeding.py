"""`sireweb inbreeding`: each animal's own inbreeding, from pedigree files."""

import argparse
import codecs
import sys
from pathlib import Path

from herds.breeding.own_inbreeding import estimated_inbreeding
from herds.files import read_pedigree
from herds.files.writing import write_csv
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.kinship import inbreeding
from herds.pedigree.linking import link_files
from herds.pedigree.parentage import registrations
from herds.pedigree.trends import TRENDS
from sireweb.commands import warn
from sireweb.commands.ancestry import add_estimate_options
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
    add_estimate_options(parser, "unrelated")
    parser.add_argument(
        "--breed",
        type=str.upper,
        choices=sorted(TRENDS),
        default="",
        help="for an estimate, if the IDs show none",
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
    if args.unknown_parents == "estimate":
        fractions, warnings = estimated_inbreeding(linked, ids, breed=args.breed, base=args.base_inbreeding)
        warn(warnings)
    else:
        fractions = inbreeding(linked.pedigree)
        warn(
            ["--base-inbreeding counts only with --unknown-parents estimate."]
            * (args.base_inbreeding is not None)
        )
    percent = (100 * fractions).tolist()
    rows = sorted(zip(names, percent, strict=True), key=lambda row: natural_key(row[0]))
    table = write_csv(("id", "inbreeding"), ((name, f"{value:.6f}") for name, value in rows if name))
    # For pipes rather than for Excel.
    sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n"))
    return 0
