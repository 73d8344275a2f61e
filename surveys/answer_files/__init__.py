"""Reads pairwise answers, a row for each pair or for each respondent. Imports no Django."""

from surveys.answer_files.reading import read_answers
from surveys.answer_files.records import (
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
