"""The options of `sireweb plan`."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from optimizer.planning import Options, Rules
from sireweb.commands import plan_values as values
from sireweb.commands.ancestry import add_estimate_options
from sireweb.commands.reading import add_reading_options

Add = Callable[..., argparse.Action]


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sireweb plan",
        usage="%(prog)s --herd FILE --sires FILE... --weights KEY=W,... [options]",
        description="Choose a bull for each cow. Exits 2 on bad input, and 3 when no plan meets the rules.",
        allow_abbrev=False,
    )
    _add_files(parser.add_argument_group("files").add_argument)
    add_reading_options(parser)
    _add_candidates(parser.add_argument_group("candidates from a long list of bulls").add_argument)
    _add_ancestry(parser.add_argument_group("where the pedigree is thin or loose"))
    _add_model(parser.add_argument_group("model").add_argument)
    _add_rules(parser.add_argument_group("farm rules").add_argument)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the plan as JSON")
    add(
        "--out",
        type=values.output_path,
        metavar="FILE",
        help="also write the matings (.csv) or a workbook (.xlsx)",
    )
    return parser


def _add_files(add: Add) -> None:
    several = {"type": Path, "nargs": "+", "action": "extend", "metavar": "FILE", "default": []}
    add("--herd", required=True, help="the cows", **several)
    add("--sires", required=True, help="the bulls", **several)
    add("--pedigree", help="their ancestors", **several)
    add("--ancestors", help="earlier bull lists, newest first, used only as ancestors", **several)
    add("--inbreeding", help="each pair's inbreeding, in place of the pedigree's", **several)
    add("--prices", help="semen prices by bull", **several)


def _add_candidates(add: Add) -> None:
    several = {"nargs": "+", "action": "extend", "default": []}
    add("--breed", metavar="CODE", help="such as JE (the cows' own)", **several)
    add("--stud", metavar="STUD", help="by name or NAAB number (all)", **several)
    add("--status", metavar="LETTER", help="NAAB status (A, F and G: on sale)", **several)
    add("--cross", action="store_true", help="let any cow have a bull of any offered breed")
    add(
        "--crossbreds",
        type=values.crossbreds,
        default="",
        metavar="CODE",
        help='the breed of bull for crossbred cows, or "any" (the herd\'s commonest)',
    )
    add(
        "--default-price",
        type=values.price,
        metavar="DOLLARS",
        help="for bulls with no price, marked as assumed",
    )
    add("--top", type=values.count, metavar="N", help="keep the best by net merit (all)")


def _add_ancestry(group: argparse._ArgumentGroup) -> None:
    add_estimate_options(group, "estimate")
    for flag, accepted, verb in (("--match", True, "is"), ("--no-match", False, "is not")):
        group.add_argument(
            flag,
            type=partial(values.decision, accepted=accepted),
            action="append",
            default=[],
            dest="decisions",
            metavar="PARENT=ID",
            help=f"the parent written so {verb} the animal with this ID",
        )


def _add_model(add: Add) -> None:
    add(
        "--weights",
        type=values.weights,
        required=True,
        metavar="KEY=W,...",
        help="for net_merit, inbreeding, semen_cost and any sire column (COLUMN=0.2, COLUMN:min=0.2)",
    )
    add(
        "--max-share",
        type=values.share,
        default=Options.max_share,
        metavar="S",
        help="of the herd, for any bull (0.2)",
    )
    add("--services", type=values.services, default=Options.services, metavar="N", help="per conception (2)")
    add("--method", type=str.lower, choices=("minimax", "minisum"), default=Options.method, help="(minimax)")
    add("--generations", type=values.count, metavar="N", help="of pedigree to use (all)")
    add(
        "--gap",
        type=values.not_negative,
        metavar="G",
        help="how near its proven bound an optimal plan must be",
    )
    add("--time-limit", type=values.seconds, default=Options.time_limit, metavar="S", help="in seconds (300)")


def _add_rules(add: Add) -> None:
    add("--max-inbreeding", type=values.percent, metavar="PERCENT", help="of any one mating")
    add(
        "--heifer-calving-ease", type=values.not_negative, metavar="MAX", help="of a bull used on lactation 0"
    )
    add(
        "--recessive-risk",
        type=values.risk,
        default=Rules.recessive_risk,
        metavar="PERCENT",
        help='bar matings with this chance of an affected calf or more (6.25), or "off"',
    )
    add("--use-tank", action="store_true", help="use up the straws in the sires' in_tank column")
    add("--budget", type=values.amount, metavar="DOLLARS", help="for the whole order")
    for flag, kind in (("--min-average", "floor"), ("--max-average", "ceiling")):
        add(
            flag,
            type=values.average,
            action="append",
            default=[],
            metavar="COLUMN=V",
            help=f"{kind} on a sire trait",
        )
    add("--max-sires", type=values.count, metavar="N", help="bulls in the plan")
    add("--min-cows", type=values.count, metavar="M", help="for any bull that is used")


def options_from(args: argparse.Namespace) -> Options:
    return Options(args.max_share, args.services, args.method, args.gap, args.time_limit)


def rules_from(args: argparse.Namespace) -> Rules:
    return Rules(
        max_inbreeding=args.max_inbreeding,
        heifer_calving_ease=args.heifer_calving_ease,
        recessive_risk=args.recessive_risk,
        use_tank=args.use_tank,
        budget=args.budget,
        # A column that is given twice keeps its tighter limit, which meets both.
        min_average=dict(sorted(args.min_average)),
        max_average=dict(sorted(args.max_average, reverse=True)),
        max_sires=args.max_sires,
        min_cows=args.min_cows,
    )
