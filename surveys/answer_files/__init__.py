"""Reads pairwise answers, a row for each pair or for each respondent. Imports no Django."""

from surveys.answer_files.answer_reader import read_answers
from surveys.answer_files.answer_records import (
    COLUMNS,
    SCALES,
    SIDES,
    AnswerChoices,
    AnswerFile,
    AnswersError,
    ColumnUse,
    Respondent,
)

__all__ = [
    "COLUMNS",
    "SCALES",
    "SIDES",
    "AnswerChoices",
    "AnswerFile",
    "AnswersError",
    "ColumnUse",
    "Respondent",
    "read_answers",
]
