"""`sireweb plan`: from files to a mating plan, with no database."""

import argparse

from herds.breeding import Selection
from herds.breeding.settings import HerdSettings
from optimizer.planning import ImpossiblePlan, Options, Rules
from sireweb.api.input_files import ReadingOptions
from sireweb.api.languages import Language
from sireweb.api.objectives import read_weights
from sireweb.api.planning import Matches, plan
from sireweb.commands import IMPOSSIBLE, CommandFailed, Terminal
from sireweb.commands.flags import FILES, add_flags, checked, gettext
from sireweb.commands.plan_text import plan_text


def main(argv: list[str]) -> int:
    given = vars(_parser().parse_args(argv))
    as_json = given.pop("json")
    try:
        result = plan(**given, listener=Terminal())
    except ImpossiblePlan as error:
        raise CommandFailed(error.message, IMPOSSIBLE) from error
    print(result.to_json() if as_json else plan_text(result.report, result.simpler))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sireweb plan",
        usage="%(prog)s --herd FILE --sires FILE... --weights KEY=W,... [options]",
        description=gettext(
            "Choose a bull for each cow. Exits 2 on bad input, and 3 when no plan meets the rules."
        ),
        allow_abbrev=False,
    )
    add = parser.add_argument_group(gettext("inputs")).add_argument
    add("--herd", required=True, help=gettext("The cows."), **FILES)
    add("--sires", required=True, help=gettext("The bulls."), **FILES)
    add(
        "--weights",
        type=checked(read_weights),
        required=True,
        metavar="KEY=W,...",
        help=gettext(
            "For net_merit, inbreeding, semen_cost, team_risk and any sire column "
            "(COLUMN=0.2, COLUMN:min=0.2, COLUMN:near:VALUE=0.2)."
        ),
    )
    add("--pedigree", help=gettext("Their ancestors."), **FILES)
    add("--ancestors", help=gettext("Earlier bull lists, newest first, used only as ancestors."), **FILES)
    add("--inbreeding", help=gettext("Each pair's inbreeding, in place of the pedigree's."), **FILES)
    add("--prices", help=gettext("Semen prices by bull."), **FILES)
    add("--discounts", help=gettext("Volume discounts: stud, min_units, discount (percent)."), **FILES)
    add(
        "--previous", help=gettext("An earlier plan's matings or JSON, to change as little as pays."), **FILES
    )
    add_flags(parser, gettext("where a file leaves it open"), ReadingOptions, Matches)
    add_flags(parser, gettext("candidates from a long list of bulls"), Selection)
    add_flags(parser, gettext("the herd"), HerdSettings)
    add_flags(parser, gettext("model"), Options)
    add_flags(parser, gettext("farm rules"), Rules)
    add = parser.add_argument_group(gettext("output")).add_argument
    add("--json", action="store_true", help=gettext("Print the plan as JSON."))
    add("--simpler", action="store_true", help=gettext("Also show what 5, 8 or 12 bulls would give up."))
    add("--out", metavar="FILE", help=gettext("Also write the matings (.csv) or a workbook (.xlsx)."))
    add_flags(parser, gettext("language"), Language)
    return parser
