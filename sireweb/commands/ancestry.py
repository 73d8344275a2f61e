"""The options for what a pedigree leaves unknown, which `plan` and `inbreeding` share."""

import argparse

from herds.breeding.assembly import UnknownParents
from herds.pedigree.background import MOST_LEVEL
from sireweb.commands.plan_values import number


def add_estimate_options(group: argparse._ActionsContainer, default: UnknownParents) -> None:
    group.add_argument(
        "--unknown-parents",
        type=str.lower,
        choices=("estimate", "unrelated"),
        default=default,
        help=f"estimate their kinship where there is ground for it, or take them as unrelated ({default})",
    )
    group.add_argument(
        "--base-inbreeding",
        type=number(
            f"a percentage from 0 to {MOST_LEVEL:g}", lambda value: 0 <= value <= MOST_LEVEL, percent_is=1
        ),
        metavar="PERCENT",
        help="the breed's mean inbreeding today, for files without expected future inbreeding",
    )
