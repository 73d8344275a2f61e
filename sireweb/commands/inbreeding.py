"""`sireweb inbreeding`: each animal's own inbreeding, from pedigree files."""

import argparse
import codecs
import sys
from pathlib import Path

from herds.files import Choices, Source, read_pedigree
from herds.files.writing import write_csv
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.kinship import inbreeding
from herds.pedigree.linking import link_files
from herds.pedigree.rows import registrations
from sireweb.commands import warn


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
    parser.add_argument("--sheet", default="", help="the sheet to read, if a workbook has several that fit")
    parser.add_argument("--encoding", default="", help="as cp1252, if it cannot be told")
    parser.add_argument("--date-order", choices=("mdy", "dmy"), default="", help="if it cannot be told")
    args = parser.parse_args(argv)

    choices = Choices(sheet=args.sheet, encoding=args.encoding, date_order=args.date_order)
    reading = read_pedigree([Source(str(path), path) for path in args.pedigree], choices)
    ids = ParsedIds()
    linked = link_files(reading.records, ids)
    warn([*reading.warnings, *linked.warnings])

    spelled = {new: old for records in reading.records for old, new in registrations(records, ids).items()}
    names = [spelled.get(text, text) for text in linked.ids]
    percent = (100 * inbreeding(linked.pedigree)).tolist()
    rows = sorted(zip(names, percent, strict=True), key=lambda row: natural_key(row[0]))
    table = write_csv(("id", "inbreeding"), ((name, f"{value:.6f}") for name, value in rows if name))
    # For pipes rather than for Excel.
    sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n"))
    return 0
