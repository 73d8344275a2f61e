"""`sireweb.weights`: each respondent's weights, and the group's, from pairwise answers."""

# ruff: noqa: RUF009  (`declare` gives a dataclass field)
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from declared.settings import declare
from declared.values import Choice, Pairs, Text
from sireweb.api.frames import OneInput, as_sources, frame
from sireweb.api.input_files import TextOptions
from sireweb.api.keywords import Keywords, takes
from sireweb.api.languages import Language, speaks
from sireweb.api.listener import Listener
from surveys.ahp.group import Group, aggregate
from surveys.ahp.priorities import RANDOM_INDEX_TABLE, Priorities, prioritise
from surveys.answer_files import COLUMNS, SCALES, SIDES, AnswerChoices, AnswersError, ColumnUse, read_answers
from wording import Sentence, Severity, joined
from wording.messages import settled

if TYPE_CHECKING:
    import pandas as pd

NOBODY_CONSISTENT = Sentence(
    "weights.nobody_consistent",
    Severity.WARNING,
    "No respondent is consistent, so there are no group weights.",
)
COLUMN_USED = Sentence("weights.column_used", Severity.NOTE, "used: {column} as {use}")
COLUMNS_UNUSED = Sentence("weights.columns_unused", Severity.WARNING, "not used: {columns}")


@dataclass(frozen=True)
class AnswerOptions(TextOptions):
    column: Mapping[str, str] = declare(
        {},
        Pairs(Text(), "HEADING=NAME"),
        "Read a column as respondent, as a pair such as A_vs_B, as left, right or ratio, or as ignore",
        "#3 stands for the third heading.",
    )
    minus_favours: Any = declare(
        "", Choice({side: side for side in ("", *SIDES)}), "The side of a pair that a negative answer favours"
    )
    scale: Any = declare(
        "",
        Choice({scale: scale for scale in ("", *SCALES)}),
        "What the numbers are",
        "Ratios, steps from 0, or places from the left end to the right.",
    )


@dataclass(frozen=True, repr=False)
class SurveyWeights:
    """What `weights` gives."""

    keys: list[str]  # the objectives
    priorities: dict[str, Priorities]  # by respondent
    group: Group | None  # of the consistent respondents, with `aij`, `aip` and `consensus`
    warnings: list[str]
    columns: list[str]  # how the file's columns were read

    @cached_property
    def respondents(self) -> "pd.DataFrame":
        """A row for each, with the keys of the JSON as columns."""
        return frame(self.to_dict()["respondents"])

    @cached_property
    def weights(self) -> "pd.DataFrame":
        """Respondents by objectives. A row of it serves as the `weights` of a plan."""
        return frame(self.respondents["weights"].tolist()).set_axis(self.respondents["id"])

    def to_dict(self) -> dict[str, Any]:
        """What `sireweb weights --json` prints."""
        respondents = [
            {"id": name, **asdict(result), "consistent": result.is_consistent()}
            for name, result in self.priorities.items()
        ]
        group = asdict(self.group) if self.group else None
        return {"respondents": respondents, "group": group, "random_index": RANDOM_INDEX_TABLE}

    def __repr__(self) -> str:
        return f"<SurveyWeights: {len(self.priorities)} respondents, {len(self.keys)} objectives>"


@takes(AnswerOptions, Language)
@speaks
def weights(answers: OneInput, *, listener: Listener | None = None, **settings: Any) -> SurveyWeights:
    """Turn pairwise answers into weights, for each person and the group. Raises InputError.

    `answers` is a path or a DataFrame, with a row for each respondent or for each answer. The keywords are
    the flags of `sireweb weights`:
    """
    listener, options = listener or Listener(), Keywords(settings, AnswerOptions, Language).of(AnswerOptions)
    choices = AnswerChoices(
        columns=dict(options.column),
        minus_favours=options.minus_favours,
        scale=options.scale,
        sheet=options.sheet,
        encoding=options.encoding,
    )
    try:
        with as_sources(answers, "answers") as [source]:
            reading = read_answers(source, choices=choices)
    except AnswersError as error:
        listener.columns(_account(error.columns))
        raise
    listener.columns(account := _account(reading.records.columns))
    keys, respondents = reading.records.keys, reading.records.respondents
    results = {person.id: prioritise(keys, person.judgments) for person in respondents}
    members = [(p.judgments, results[p.id].weights) for p in respondents if results[p.id].is_consistent()]
    group = aggregate(keys, members)
    warnings = [
        *(notice.with_place for notice in reading.warnings),
        *([] if group else [NOBODY_CONSISTENT()]),
    ]
    listener.warn(warnings)
    return SurveyWeights(keys, results, group, settled(warnings), settled(account))


def _account(columns: Sequence[ColumnUse]) -> list[str]:
    """Says nothing of a file with just respondent, left, right and ratio."""
    if all(column.use in COLUMNS and column.heading.lower() == column.use for column in columns):
        return []
    unused = [column.name for column in columns if not column.use]
    used = (COLUMN_USED(column=column.name, use=column.use) for column in columns if column.use)
    return [*used, *([COLUMNS_UNUSED(columns=joined(unused, by=", "))] if unused else ())]
