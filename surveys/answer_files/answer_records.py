"""What goes into the reader of answers, and what comes out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from herds.files import InputError, Notice
from herds.files.reading import Log
from surveys.ahp.priorities import Pair
from wording import Sentence, Severity, phrase

UNKNOWN_SIDE = Sentence(
    "answers.unknown_side", Severity.ERROR, 'A minus favours "left" or "right", not "{given}".'
)
UNKNOWN_SCALE = Sentence(
    "answers.unknown_scale", Severity.ERROR, 'The scale is one of {scales}, not "{given}".'
)
UNHEADED_COLUMN = Sentence("answers.unheaded_column", Severity.PHRASE, "column {number} (no heading)")

COLUMNS = ("respondent", "left", "right", "ratio")  # of a table with a row for each pair
COLUMN_NAMES = {
    "respondent": phrase("respondent", context="a column's use"),
    "left": phrase("left", context="a column's use"),
    "right": phrase("right", context="a column's use"),
    "ratio": phrase("ratio", context="a column's use"),
}
SIDES = ("left", "right")
SCALES = {
    "ratios": phrase("As they stand: 3 means three times as important, and 1 means equal"),
    "steps": phrase("Steps from the middle, -8 to 8: 0 means equal, and 1 twice as important"),
    "1-17": phrase("Places 1 to 17: 1 is extremely for the left, 9 is equal, and 17 extremely for the right"),
    "1-9": phrase("Places 1 to 9: 1 is extremely for the left, 5 is equal, and 9 extremely for the right"),
}


@dataclass(frozen=True, kw_only=True)
class AnswerChoices:
    """A person's word on what a file leaves open. "" leaves it to the content, or to a question."""

    # A heading, or "#3" for the third column -> respondent, left, right, ratio, A_vs_B or ignore
    columns: Mapping[str, str] = field(default_factory=dict)
    minus_favours: str = ""  # one of SIDES
    scale: str = ""  # one of SCALES
    sheet: str = ""
    encoding: str = ""

    def __post_init__(self) -> None:
        if self.minus_favours not in ("", *SIDES):
            raise InputError(UNKNOWN_SIDE(given=self.minus_favours))
        if self.scale not in ("", *SCALES):
            raise InputError(UNKNOWN_SCALE(scales=", ".join(SCALES), given=self.scale))


@dataclass(frozen=True)
class ColumnUse:
    number: int  # from 1
    heading: str
    use: str = ""  # in words; "" for a column that is not used

    @property
    def name(self) -> str:
        return f'"{self.heading}"' if self.heading else UNHEADED_COLUMN(number=self.number)


@dataclass(frozen=True)
class Respondent:
    id: str
    place: Notice  # where the file first names them
    judgments: dict[Pair, float] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()  # other names and addresses on their row
    numbered: bool = False  # the ID only counts rows, so it means nothing outside this file

    def notice(self, message: str) -> Notice:
        return Notice(message, self.place.file, self.place.row, self.place.column, self.place.value)


@dataclass(frozen=True)
class AnswerFile:
    keys: list[str]
    respondents: list[Respondent]
    columns: tuple[ColumnUse, ...]
    doubts: tuple[Notice, ...]  # of the warnings, those that may mean the weights are wrong


class AnswersError(InputError):
    """Faults, with how the columns were understood and which of AnswerChoices' fields must be given."""

    def __init__(
        self, faults: Iterable[Notice], columns: Iterable[ColumnUse], questions: Iterable[str]
    ) -> None:
        super().__init__(faults)
        self.columns = tuple(columns)
        self.questions = tuple(questions)


class AnswerLog(Log):
    """A reading's log, with its account of the columns and what it has to ask."""

    def __init__(self) -> None:
        super().__init__()
        self.columns: list[ColumnUse] = []
        self.questions: list[str] = []
        self.doubts: list[Notice] = []

    def ask(self, choice: str, notice: Notice) -> None:
        self.questions.append(choice)
        self.faults.add(notice)

    def doubt(self, notice: Notice) -> None:
        self.doubts.append(notice)
        self.warnings.add(notice)
