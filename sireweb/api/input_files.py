"""Reads the inputs of a call, with the options that settle what a file leaves open."""

# ruff: noqa: RUF009  (`declare` gives a dataclass field)
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from declared.settings import declare
from declared.values import BadValue, Choice, Pairs, Switch, Text
from herds import files
from herds.files import Choices, InputError, Notice, ReadError, Reading, Source, columns
from herds.files.layouts import Layout
from herds.files.mapping import find_heading, labels, meaning
from herds.files.reading import TableFound
from herds.files.recessives import answer_key
from herds.files.summary import summarise
from sireweb.api.frames import Input, as_sources, each
from sireweb.api.listener import Listener
from wording import Sentence, Severity, joined

Records = TypeVar("Records")

# Each reader's option, and its columns.
KINDS: dict[object, tuple[str, Layout]] = {
    files.read_herd: ("herd", columns.HERD),
    files.read_sires: ("sires", columns.SIRES),
    files.read_pedigree: ("pedigree", columns.PEDIGREE),
    files.read_prices: ("prices", columns.PRICES),
    files.read_discounts: ("discounts", columns.DISCOUNTS),
    files.read_matings: ("previous", columns.MATINGS),
    files.read_inbreeding: ("inbreeding", columns.INBREEDING),
}
MOST_NAMED = 40  # columns used, or not used
MOST_EXAMPLES = 8  # of traits, or of a matrix's animals

NOT_AN_ENCODING = Sentence(
    "input.not_an_encoding", Severity.ERROR, '"{name}" is not a text encoding, such as cp1252'
)
NOT_A_COLUMN = Sentence(
    "input.not_a_column",
    Severity.ERROR,
    '"{name}" is none of our columns. Use ignore, a recessive such as HH1, or one of {keys}.',
)
NO_SUCH_HEADING = Sentence(
    "input.no_such_heading",
    Severity.ERROR,
    "--column {heading}={name}: No file that can have {name} has this heading.",
)
IDLE_CELL = Sentence(
    "input.idle_cell", Severity.WARNING, 'No unclear cell reads "{text}", so --cell changes nothing for it.'
)
READ = Sentence("account.read", Severity.NOTE, "columns: {file}: read {names}")
READ_AS = Sentence("account.read_as", Severity.PHRASE, "{heading} as {name}")
READ_AS_ANIMALS = Sentence(
    "account.read_as_animals", Severity.NOTE, "columns: {file}: read as animals: {names}"
)
KEPT_AS_TRAITS = Sentence("account.kept_as_traits", Severity.NOTE, "columns: {file}: kept as traits: {names}")
IGNORED = Sentence("account.ignored", Severity.NOTE, "columns: {file}: ignored, as asked: {names}")
NOT_USED = Sentence("account.not_used", Severity.WARNING, "columns: {file}: not used: {names}")
AND_MORE = Sentence("account.and_more", Severity.PHRASE, "{names} and {count:,} more (--all-columns)")


class ColumnChoice(NamedTuple):
    kind: str  # "" for every file
    heading: str
    name: str


def check_encoding(text: str) -> None:
    try:
        b"id".decode(text or "ascii", errors="ignore")
    except LookupError:
        raise BadValue(NOT_AN_ENCODING(name=text)) from None


def _one_of(*values: str) -> Choice:
    return Choice({value: value for value in ("", *values)})


@dataclass(frozen=True)
class TextOptions:
    sheet: str = declare("", Text(), "The sheet of a workbook", metavar="NAME")
    encoding: str = declare(
        "", Text(check_encoding), "The encoding of text files", "Such as cp1252.", metavar="NAME"
    )


@dataclass(frozen=True)
class ReadingOptions(TextOptions):
    column: Mapping[str, str] = declare(
        {},
        Pairs(Text(), "HEADING=NAME"),
        "Read a column as sire, carrier, HH1 and so on, or as ignore",
        "herd:HEADING is for the herd's files alone.",
    )
    cell: Mapping[str, str] = declare(
        {},
        Pairs(Text(), "TEXT=MEANING"),
        "What an unclear cell of recessives means",
        "Free, carrier, affected, untested, or codes.",
    )
    all_columns: bool = declare(False, Switch(), "Name every column, however many there are")
    decimal_mark: Any = declare(
        "", _one_of(".", ","), "The decimal mark", "A point or a comma.", metavar="MARK"
    )
    date_order: Any = declare("", _one_of("mdy", "dmy"), "The order of a date's parts")
    inbreeding_unit: Any = declare(
        "", _one_of("percent", "fraction", "relationship"), "The unit of an inbreeding table"
    )


def _column_choice(heading: str, name: str) -> ColumnChoice:
    layouts = dict(KINDS.values())
    kind, _, rest = heading.partition(":")
    kind, heading = (kind, rest.strip()) if kind in layouts and rest else ("", heading)
    meant = [layouts[kind]] if kind else list(layouts.values())
    if not any(meaning(name, layout) for layout in meant):
        keys = ", ".join(dict.fromkeys(key for layout in meant for key in layout.by_key))
        raise InputError(NOT_A_COLUMN(name=name, keys=keys))
    return ColumnChoice(kind, heading, name)


class Reader:
    """Reads every file before giving up, so that one run shows all the faults."""

    def __init__(self, options: ReadingOptions, listener: Listener) -> None:
        self._choices = Choices(
            cells=options.cell,
            sheet=options.sheet,
            encoding=options.encoding,
            decimal_mark=options.decimal_mark,
            date_order=options.date_order,
            inbreeding_unit=options.inbreeding_unit,
        )
        self._columns = [_column_choice(heading, name) for heading, name in options.column.items()]
        self._all_columns, self._listener = options.all_columns, listener
        self._applied: set[ColumnChoice] = set()
        self._asked: set[str] = set()
        self._tables: list[TableFound] = []
        self._faults: list[Notice] = []
        self._warnings: list[Notice] = []
        self.account: list[str] = []

    def read(
        self, reader: Callable[[Sequence[Source], Choices], Reading[Records]], given: Input
    ) -> Records | None:
        if not each(given):
            return None
        kind, layout = KINDS[reader]
        # One that names the kind of file comes last, and so prevails.
        chosen = sorted(
            (one for one in self._columns if one.kind in ("", kind) and meaning(one.name, layout)),
            key=lambda one: one.kind,
        )
        choices = replace(self._choices, columns={one.heading: one.name for one in chosen})
        try:
            with as_sources(given, kind) as sources:
                reading = reader(sources, choices)
        except ReadError as error:
            self._faults += error.faults
            self._note(error, chosen)
            return None
        except InputError as error:
            self._faults += error.faults
            return None
        self._warnings += reading.warnings
        self._note(reading, chosen)
        return reading.records

    def finish(self) -> list[str]:
        """Says how the columns were read, and gives the warnings. Raises InputError with all the faults."""
        self.account = [line for table in self._tables for line in account(table, whole=self._all_columns)]
        self._listener.columns(self.account)
        self._faults += [
            Notice(NO_SUCH_HEADING(heading=one.heading, name=one.name))
            for one in self._columns
            if one not in self._applied
        ]
        if self._faults:
            raise InputError(self._faults)
        idle = [text for text in self._choices.cells if answer_key(text) not in self._asked]
        return [
            *(notice.with_place for notice in self._warnings),
            *(IDLE_CELL(text=text) for text in idle),
        ]

    def _note(self, found: Reading[Records] | ReadError, chosen: list[ColumnChoice]) -> None:
        # Without a column that is known, the first row may not be headings at all.
        self._tables += [table for table in found.tables if table.mapping]
        self._asked |= {answer_key(question.text) for question in found.questions}
        for table in found.tables:
            named = labels(table.headings)
            self._applied |= {one for one in chosen if find_heading(named, one.heading) is not None}


def account(table: TableFound, *, whole: bool = False) -> Iterator[str]:
    """Nothing where every heading is the name of the column that it is read as."""
    summary = summarise(table.headings, table.uses, table.unread)
    groups = (
        (READ, [READ_AS(heading=heading, name=name) for heading, name in summary.used], MOST_NAMED),
        (READ_AS_ANIMALS, summary.animals, MOST_EXAMPLES),
        (KEPT_AS_TRAITS, summary.traits, MOST_EXAMPLES),
        (IGNORED, summary.ignored, MOST_NAMED),
        (NOT_USED, summary.unused, MOST_NAMED),
    )
    self_evident = all(heading == name for heading, name in summary.used)
    if self_evident and not whole and not any(names for _, names, _ in groups[1:]):
        return
    for sentence, names, most in groups:
        shown = names if whole else [name if len(name) <= 70 else f"{name[:70]}…" for name in names[:most]]
        listed = joined(shown, ", ")
        if len(shown) < len(names):
            listed = AND_MORE(len(names) - len(shown), names=listed)
        if names:
            yield sentence(file=table.file, names=listed)
