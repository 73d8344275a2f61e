"""Reads a table of judgments, one to a row, for the command line and for imports. Imports no Django."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from herds.files import InputError, Notice, Reading, Row, Source, parse_ratio, read_rows
from herds.files.numbers import NO_VALUE
from herds.files.reading import Log
from surveys.ahp.objectives import MAX_OBJECTIVES, ObjectiveSpec
from surveys.ahp.priorities import JudgmentError, Pair, check, ratio_of
from surveys.ahp.scale import on_scale, spell, unround

COLUMNS = ("respondent", "left", "right", "ratio")


@dataclass(frozen=True)
class Respondent:
    id: str
    first_row: Row
    judgments: dict[Pair, float] = field(default_factory=dict)

    def notice(self, message: str) -> Notice:
        return self.first_row.notice("respondent", message)


@dataclass(frozen=True)
class AnswerFile:
    keys: list[str]
    respondents: list[Respondent]


class _Objectives:
    """A survey's objectives by key or label, or with none given, whichever the file names."""

    def __init__(self, specs: Sequence[ObjectiveSpec]) -> None:
        self.fixed = bool(specs)
        self.keys = [spec.key for spec in specs]
        self._spellings = {_fold(spec.label): spec.key for spec in specs}
        self._spellings |= {_fold(key): key for key in self.keys}

    def key(self, name: str) -> str:
        if not name:
            raise ValueError("The objective is missing.")
        if _fold(name) not in self._spellings:
            if self.fixed:
                raise ValueError(f"This is not one of the survey's objectives: {', '.join(self.keys)}.")
            if len(self.keys) == MAX_OBJECTIVES:
                raise ValueError(
                    f"A file names at most {MAX_OBJECTIVES} objectives. So far: {', '.join(self.keys)}."
                )
            self.keys.append(name)
            self._spellings[_fold(name)] = name
        return self._spellings[_fold(name)]


def read_answers(source: Source, specs: Sequence[ObjectiveSpec] = ()) -> Reading[AnswerFile]:
    """Raises InputError with every fault. What it returns gives weights for each respondent."""
    reading = read_rows(source, COLUMNS)
    log = Log()
    for warning in reading.warnings:
        log.warnings.add(warning)
    objectives = _Objectives(specs)
    respondents: dict[str, Respondent] = {}
    for row in reading.records:
        name = re.sub(r"[\s\x00-\x1f]+", " ", row.cells["respondent"]).strip()
        respondent = respondents.setdefault(name.casefold(), Respondent(name, row))
        if fault := _add(row, respondent, objectives, log):
            log.faults.add(fault)
    log.stop_on_faults()
    if not respondents:
        raise InputError([Notice("There are no answers under the headings.", source.name)])
    for respondent in respondents.values():
        try:
            check(objectives.keys, respondent.judgments)
        except JudgmentError as error:
            log.faults.add(respondent.notice(str(error)))
    return log.finish(AnswerFile(objectives.keys, list(respondents.values())))


def _add(row: Row, respondent: Respondent, objectives: _Objectives, log: Log) -> Notice | None:
    if not respondent.id:
        return row.notice("respondent", "The respondent is missing.")
    pair = []
    for column in ("left", "right"):
        try:
            pair.append(objectives.key(row.cells[column]))
        except ValueError as error:
            return row.notice(column, str(error))
    left, right = pair
    if row.cells["ratio"].lower() in NO_VALUE:
        log.warnings.add(row.notice("ratio", "There is no ratio, so this pair counts as unanswered."))
        return None
    try:
        ratio = unround(parse_ratio(row.cells["ratio"]))
    except ValueError as error:
        return row.notice("ratio", str(error))
    if not on_scale(ratio):
        return row.notice("ratio", "A ratio runs from 1/9 to 9: 3 favours the left, and 1/3 the right.")
    if left == right:  # the diagonal of a whole matrix
        return None if ratio == 1 else row.notice("right", "An objective is compared with itself.")
    earlier = ratio_of(respondent.judgments, left, right)
    if earlier is None:
        respondent.judgments[left, right] = ratio
    elif not math.isclose(earlier, ratio, rel_tol=0.01):
        message = f"{respondent.id} has already given {spell(earlier)} for {left} against {right}."
        return row.notice("ratio", message)
    return None


def _fold(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name).casefold()
