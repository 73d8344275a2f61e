"""`sireweb weights`: each respondent's weights, and the group's, from a file of pairwise answers."""

import argparse
import json
from collections.abc import Mapping

from sireweb.api.languages import Language
from sireweb.api.weighing import AnswerOptions, weights
from sireweb.commands import Terminal
from sireweb.commands.flags import add_flags, gettext
from surveys.ahp.group import Group
from surveys.ahp.priorities import CONSISTENCY_THRESHOLD, RANDOM_INDEX_TABLE, Priorities
from wording import Sentence, Severity

CONSISTENT = Sentence(
    "weights.consistent",
    Severity.NOTE,
    "Consistent: {consistent} of {respondents} (CR at most {threshold:.2f}; random index of {table}).",
)
CONSENSUS = Sentence(
    "weights.consensus",
    Severity.NOTE,
    "The group is the consistent respondents. Their consensus is {consensus:.1%}.",
)


def main(argv: list[str]) -> int:
    given = vars(_parser().parse_args(argv))
    as_json = given.pop("json")
    found = weights(**given, listener=Terminal())
    print(
        json.dumps(found.to_dict(), indent=2)
        if as_json
        else _as_table(found.keys, found.priorities, found.group)
    )
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sireweb weights",
        description=gettext("Turn pairwise answers into weights, for each person and the group."),
    )
    parser.add_argument(
        "answers",
        metavar="FILE",
        help=gettext(
            "a row for each respondent, with columns such as net_merit_vs_inbreeding; or the columns "
            "respondent, left, right and ratio. 3 favours the left and 1/3 the right"
        ),
    )
    parser.add_argument("--json", action="store_true", help=gettext("print JSON in place of a table"))
    add_flags(parser, gettext("where the file leaves it open"), AnswerOptions)
    add_flags(parser, gettext("language"), Language)
    return parser


def _as_table(keys: list[str], results: Mapping[str, Priorities], group: Group | None) -> str:
    def row(name: str, shares: Mapping[str, float], *rest: str) -> list[str]:
        return [name, *(f"{shares[key]:.3f}" for key in keys), *rest]

    rows = [[gettext("Respondent"), *keys, gettext("CR"), gettext("Consistent")]]
    for name, result in results.items():
        verdict = gettext("yes") if result.is_consistent() else gettext("no")
        rows.append(row(name, result.weights, f"{result.consistency_ratio:.3f}", verdict))
    consistent = sum(result.is_consistent() for result in results.values())
    notes = [
        CONSISTENT(
            consistent=consistent,
            respondents=len(results),
            threshold=CONSISTENCY_THRESHOLD,
            table=RANDOM_INDEX_TABLE,
        )
    ]
    if group:
        rows += [
            row(gettext("Group (AIJ)"), group.aij, "", ""),
            row(gettext("Group (AIP)"), group.aip, "", ""),
        ]
        notes.append(CONSENSUS(consensus=group.consensus))
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ["  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip() for name, *cells in rows]
    return "\n".join([*lines, "", *map(str, notes)])
