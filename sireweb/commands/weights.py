"""`sireweb weights`: each respondent's weights, and the group's, from a file of pairwise answers."""

import argparse
import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from herds.files import Source
from sireweb.commands import warn
from sireweb.commands.reading import encoding
from surveys.ahp.group import Group, aggregate
from surveys.ahp.priorities import CONSISTENCY_THRESHOLD, RANDOM_INDEX_TABLE, Priorities, prioritise
from surveys.answer_files import COLUMNS, SCALES, SIDES, AnswerChoices, AnswersError, ColumnUse, read_answers
from wording import Sentence, Severity, joined

NOBODY_CONSISTENT = Sentence(
    "weights.nobody_consistent",
    Severity.WARNING,
    "No respondent is consistent, so there are no group weights.",
)
COLUMN_USED = Sentence("weights.column_used", Severity.NOTE, "used: {column} as {use}")
COLUMNS_UNUSED = Sentence("weights.columns_unused", Severity.NOTE, "not used: {columns}")
NOT_A_COLUMN_CHOICE = Sentence(
    "weights.not_a_column_choice",
    Severity.ERROR,
    '"{text}" is not HEADING=NAME, such as Q1=net_merit_vs_inbreeding',
)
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
    args = _parser().parse_args(argv)
    choices = AnswerChoices(
        columns=dict(args.column),
        minus_favours=args.minus_favours,
        scale=args.scale,
        sheet=args.sheet,
        encoding=args.encoding,
    )
    try:
        reading = read_answers(Source(args.file, Path(args.file)), choices=choices)
    except AnswersError as error:
        _account(error.columns)
        raise
    _account(reading.records.columns)
    keys, respondents = reading.records.keys, reading.records.respondents
    results = {person.id: prioritise(keys, person.judgments) for person in respondents}
    members = [(p.judgments, results[p.id].weights) for p in respondents if results[p.id].is_consistent()]
    group = aggregate(keys, members)
    warn(reading.warnings)
    if group is None:
        warn([NOBODY_CONSISTENT()])
    print(_as_json(results, group) if args.json else _as_table(keys, results, group))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sireweb weights",
        description="Turn pairwise answers into weights, for each person and the group.",
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a row for each respondent, with columns such as net_merit_vs_inbreeding; or the columns "
        "respondent, left, right and ratio. 3 favours the left and 1/3 the right",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    add = parser.add_argument_group("where the file leaves it open").add_argument
    add(
        "--column",
        action="append",
        default=[],
        type=_column,
        metavar="HEADING=NAME",
        help="read a column as respondent, as a pair such as A_vs_B, as left, right or ratio, or as ignore; "
        "#3 stands for the third heading",
    )
    add(
        "--minus-favours", default="", choices=SIDES, help="the side of a pair that a negative answer favours"
    )
    add(
        "--scale",
        default="",
        choices=SCALES,
        help="what the numbers are: ratios, steps from 0, or places from the left end to the right",
    )
    add("--sheet", default="", metavar="NAME", help="of a workbook")
    add("--encoding", type=encoding, default="", metavar="NAME", help="of a text file, such as cp1252")
    return parser


def _column(text: str) -> tuple[str, str]:
    heading, _, name = text.rpartition("=")
    if not heading.strip() or not name.strip():
        raise argparse.ArgumentTypeError(NOT_A_COLUMN_CHOICE(text=text))
    return heading, name


def _account(columns: Sequence[ColumnUse]) -> None:
    """Says nothing of a file with just respondent, left, right and ratio."""
    if all(column.use in COLUMNS and column.heading.lower() == column.use for column in columns):
        return
    for column in columns:
        if column.use:
            print(COLUMN_USED(column=column.name, use=column.use), file=sys.stderr)
    if unused := [column.name for column in columns if not column.use]:
        print(COLUMNS_UNUSED(columns=joined(unused, by=", ")), file=sys.stderr)


def _as_json(results: Mapping[str, Priorities], group: Group | None) -> str:
    respondents = [
        {"id": name, **asdict(result), "consistent": result.is_consistent()}
        for name, result in results.items()
    ]
    document = {
        "respondents": respondents,
        "group": asdict(group) if group else None,
        "random_index": RANDOM_INDEX_TABLE,
    }
    return json.dumps(document, indent=2)


def _as_table(keys: list[str], results: Mapping[str, Priorities], group: Group | None) -> str:
    def row(name: str, weights: Mapping[str, float], *rest: str) -> list[str]:
        return [name, *(f"{weights[key]:.3f}" for key in keys), *rest]

    rows = [["Respondent", *keys, "CR", "Consistent"]]
    for name, result in results.items():
        verdict = "yes" if result.is_consistent() else "no"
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
        rows += [row("Group (AIJ)", group.aij, "", ""), row("Group (AIP)", group.aip, "", "")]
        notes.append(CONSENSUS(consensus=group.consensus))
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = ["  ".join([name.ljust(first), *map(str.rjust, cells, widths)]).rstrip() for name, *cells in rows]
    return "\n".join([*lines, "", *map(str, notes)])
