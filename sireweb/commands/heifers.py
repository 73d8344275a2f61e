"""`sireweb heifers`: a number for `sireweb plan --heifers-needed`."""

import argparse

from optimizer.planning.replacements import Replacements
from sireweb.api.languages import Language
from sireweb.api.replacements import heifers_needed
from sireweb.commands.flags import add_flags, gettext


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sireweb heifers",
        description=gettext("Print the heifer calves a year that keep a herd at its size."),
        allow_abbrev=False,
    )
    add_flags(parser, gettext("the herd"), Replacements)
    add_flags(parser, gettext("language"), Language)
    print(heifers_needed(**vars(parser.parse_args(argv))))
    return 0
