"""`sireweb inbreeding`: each animal's own inbreeding, from pedigree files."""

import argparse
import codecs
import sys

from herds.files.writing import write_csv
from sireweb.api.input_files import ReadingOptions
from sireweb.api.languages import Language
from sireweb.api.own_inbreeding import EstimateOptions, by_id
from sireweb.commands import Terminal
from sireweb.commands.flags import FILES, add_flags, gettext


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb inbreeding",
        description=gettext(
            "Print the inbreeding, in percent, of every animal that the pedigrees name, as CSV."
        ),
    )
    parser.add_argument(
        "--pedigree", required=True, help=gettext("Where several disagree, the first is believed."), **FILES
    )
    add_flags(parser, gettext("where a parent is unknown"), EstimateOptions)
    add_flags(parser, gettext("where a file leaves it open"), ReadingOptions)
    add_flags(parser, gettext("language"), Language)
    rows, _ = by_id(listener=Terminal(), **vars(parser.parse_args(argv)))
    table = write_csv(("id", "inbreeding"), ((name, f"{value:.6f}") for name, value in rows))
    # For pipes rather than for Excel.
    sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n"))
    return 0
