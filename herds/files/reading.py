"""What goes into a reader, and what comes out beside the records."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, Literal, TypeVar

from herds.files import limits
from herds.files.records import InputError, Notice
from wording import Sentence, Severity, joined

FURTHER_ERRORS = Sentence(
    "files.further_errors", Severity.ERROR, "Further errors not listed here: {number:,}."
)
FURTHER_WARNINGS = Sentence(
    "files.further_warnings", Severity.WARNING, "Further warnings not listed here: {number:,}."
)
ROWS_LIKE_THIS = Sentence("files.rows_like_this", Severity.NOTE, "Rows like this: {rows:,}.")
EMPTY_FILE = Sentence("files.empty_file", Severity.ERROR, "The file is empty.")
TOTAL_SKIPPED = Sentence("files.total_skipped", Severity.NOTE, "Skipped as a total or a note.")
ROW_TOO_LONG = Sentence(
    "files.row_too_long",
    Severity.ERROR,
    "This row has {cells} cells under {count} heading. Put quotation marks around any value that contains "
    '"{delimiter}".',
    "This row has {cells} cells under {count} headings. Put quotation marks around any value that "
    'contains "{delimiter}".',
)

T = TypeVar("T")


@dataclass(frozen=True)
class Source:
    name: str  # as its owner knows it
    path: Path


@dataclass(frozen=True, kw_only=True)
class Choices:
    """A person's answers to what a file leaves open. "" lets the content decide."""

    # TableFound.signature -> column key -> heading, or "" to leave the column out
    mappings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # Heading -> a column key, a recessive or "ignore", in any table that has the heading
    columns: Mapping[str, str] = field(default_factory=dict)
    cells: Mapping[str, str] = field(default_factory=dict)  # Question.text -> what it means
    sheet: str = ""
    encoding: str = ""
    decimal_mark: Literal["", ".", ","] = ""
    date_order: Literal["", "mdy", "dmy"] = ""
    inbreeding_unit: Literal["", "percent", "fraction", "relationship"] = ""


NO_CHOICES = Choices()


@dataclass(frozen=True, kw_only=True)
class TableFound:
    """How one table was understood, for a person to check."""

    file: str
    format: str
    headings: list[str]
    signature: str  # the same for the same set of headings; "" where the layout is fixed
    mapping: dict[str, str]  # column key -> heading
    first_rows: list[list[str]]
    row_count: int
    sheets: list[str]  # all those of its workbook
    # For each heading: a column key, one of the uses in herds.files.file_table, or "" if it is not used
    uses: list[str] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)  # unused column -> the warning about what it holds
    unread: list[str] = field(default_factory=list)  # what else a published layout has


@dataclass(frozen=True)
class Question:
    """A cell that can be read in more than one way."""

    text: str
    subjects: list[str]  # the recessives that it is about, if that much is clear
    answer: str = ""


@dataclass(frozen=True)
class Reading(Generic[T]):
    records: T
    warnings: tuple[Notice, ...] = ()
    tables: tuple[TableFound, ...] = ()
    questions: tuple[Question, ...] = ()


class ReadError(InputError):
    """Faults, with what was understood in spite of them."""

    def __init__(
        self,
        faults: Iterable[Notice],
        warnings: Iterable[Notice] = (),
        tables: Iterable[TableFound] = (),
        questions: Iterable[Question] = (),
    ) -> None:
        super().__init__(faults)
        self.warnings = tuple(warnings)
        self.tables = tuple(tables)
        self.questions = tuple(questions)


class Notices:
    """Keeps the first notices and counts the rest."""

    def __init__(self, further: Sentence) -> None:
        self._further = further
        self._kept: list[Notice] = []
        self.count = 0

    def add(self, notice: Notice, *, always: bool = False) -> None:
        self.count += 1
        if always or self.count <= limits.LISTED_NOTICES:
            self._kept.append(notice)

    def mentions(self, file: str) -> bool:
        return any(notice.file == file for notice in self._kept)

    def listed(self) -> list[Notice]:
        rest = self.count - len(self._kept)
        kept = sorted(self._kept, key=lambda notice: (notice.file, notice.row or 0))
        return [*kept, Notice(self._further(number=rest))] if rest else kept


class Log:
    """Collects everything that one reading finds, so that all faults are reported at once."""

    def __init__(self) -> None:
        self.faults = Notices(FURTHER_ERRORS)
        self.warnings = Notices(FURTHER_WARNINGS)
        self.tables: list[TableFound] = []
        self.unclear: dict[str, Question] = {}

    def stop_on_faults(self) -> None:
        if self.faults.count:
            raise ReadError(self.faults.listed(), self.warnings.listed(), self.tables, self.unclear.values())

    def finish(self, records: T) -> Reading[T]:
        self.stop_on_faults()
        return Reading(
            records, tuple(self.warnings.listed()), tuple(self.tables), tuple(self.unclear.values())
        )


def for_rows(message: str, rows: int) -> str:
    """One message for all the rows with the same trouble."""
    return joined([message, ROWS_LIKE_THIS(rows=rows)]) if rows > 1 else message


def refusal(message: str, file: str, row: int | None = None) -> InputError:
    """A fault after which the rest of a file cannot be read."""
    return InputError([Notice(message, file, row)])
