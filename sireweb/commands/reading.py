"""How the file commands read their inputs, and the options that settle what a file leaves open."""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from herds import files
from herds.files import Choices, InputError, Notice, ReadError, Reading, Source, columns
from herds.files.layouts import Layout
from herds.files.mapping import find_heading, labels, meaning
from herds.files.reading import TableFound
from herds.files.recessives import answer_key
from herds.files.summary import summarise

Records = TypeVar("Records")

# Each reader's option, and its columns.
KINDS: dict[object, tuple[str, Layout]] = {
    files.read_herd: ("herd", columns.HERD),
    files.read_sires: ("sires", columns.SIRES),
    files.read_pedigree: ("pedigree", columns.PEDIGREE),
    files.read_prices: ("prices", columns.PRICES),
    files.read_inbreeding: ("inbreeding", columns.INBREEDING),
}
MOST_NAMED = 40  # columns used, or not used
MOST_EXAMPLES = 8  # of traits, or of a matrix's animals


class ColumnChoice(NamedTuple):
    kind: str  # "" for every file
    heading: str
    name: str


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("where a file leaves it open").add_argument
    add(
        "--column",
        type=column,
        action="append",
        default=[],
        metavar="HEADING=NAME",
        help="read a column as sire, carrier, HH1 and so on, or as ignore; "
        "herd:HEADING=NAME is for the herd's files alone",
    )
    add(
        "--cell",
        type=cell,
        action="append",
        default=[],
        metavar="TEXT=MEANING",
        help="what an unclear cell of recessives means: free, carrier, affected, untested, or codes",
    )
    add("--all-columns", action="store_true", help="name every column, however many there are")
    add("--sheet", default="", metavar="NAME", help="of a workbook")
    add("--encoding", type=encoding, default="", metavar="NAME", help="of text files, such as cp1252")
    add("--decimal-mark", default="", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--date-order", default="", choices=("mdy", "dmy"))
    add("--inbreeding-unit", default="", choices=("percent", "fraction", "relationship"))


def encoding(text: str) -> str:
    try:
        b"id".decode(text or "ascii", errors="ignore")
    except LookupError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a text encoding, such as cp1252') from None
    return text


def column(text: str) -> ColumnChoice:
    heading, name = _pair(text, "HEADING=NAME, such as Papa=sire")
    layouts = dict(KINDS.values())
    kind, _, rest = heading.partition(":")
    kind, heading = (kind, rest.strip()) if kind in layouts and rest else ("", heading)
    meant = [layouts[kind]] if kind else list(layouts.values())
    if not any(meaning(name, layout) for layout in meant):
        keys = ", ".join(dict.fromkeys(key for layout in meant for key in layout.by_key))
        raise argparse.ArgumentTypeError(
            f'"{name}" is none of our columns. Use ignore, a recessive such as HH1, or one of {keys}'
        )
    return ColumnChoice(kind, heading, name)


def cell(text: str) -> tuple[str, str]:
    return _pair(text, "TEXT=MEANING, such as HH1-=free")


def _pair(text: str, form: str) -> tuple[str, str]:
    left, _, right = (part.strip() for part in text.rpartition("="))
    if not left or not right:
        raise argparse.ArgumentTypeError(f'"{text}" is not of the form {form}')
    return left, right


class Reader:
    """Reads every file before giving up, so that one run shows all the faults."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._choices = Choices(
            cells=dict(args.cell),
            sheet=args.sheet,
            encoding=args.encoding,
            decimal_mark=args.decimal_mark,
            date_order=args.date_order,
            inbreeding_unit=args.inbreeding_unit,
        )
        self._columns: list[ColumnChoice] = args.column
        self._all_columns: bool = args.all_columns
        self._applied: set[ColumnChoice] = set()
        self._asked: set[str] = set()
        self._tables: list[TableFound] = []
        self._faults: list[Notice] = []
        self._warnings: list[Notice] = []

    def read(
        self, reader: Callable[[Sequence[Source], Choices], Reading[Records]], paths: Sequence[Path]
    ) -> Records | None:
        if not paths:
            return None
        kind, layout = KINDS[reader]
        # One that names the kind of file comes last, and so prevails.
        chosen = sorted(
            (one for one in self._columns if one.kind in ("", kind) and meaning(one.name, layout)),
            key=lambda one: one.kind,
        )
        choices = replace(self._choices, columns={one.heading: one.name for one in chosen})
        try:
            reading = reader([Source(str(path), path) for path in paths], choices)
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
        for table in self._tables:
            for line in account(table, whole=self._all_columns):
                print(f"columns: {table.file}: {line}", file=sys.stderr)
        self._faults += [
            Notice(f"--column {one.heading}={one.name}: No file that can have {one.name} has this heading.")
            for one in self._columns
            if one not in self._applied
        ]
        if self._faults:
            raise InputError(self._faults)
        idle = [text for text in self._choices.cells if answer_key(text) not in self._asked]
        return [
            *map(str, self._warnings),
            *(f'No unclear cell reads "{text}", so --cell changes nothing for it.' for text in idle),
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
        ("read", [f"{heading} as {name}" for heading, name in summary.used], MOST_NAMED),
        ("read as animals:", summary.animals, MOST_EXAMPLES),
        ("kept as traits:", summary.traits, MOST_EXAMPLES),
        ("ignored, as asked:", summary.ignored, MOST_NAMED),
        ("not used:", summary.unused, MOST_NAMED),
    )
    self_evident = all(heading == name for heading, name in summary.used)
    if self_evident and not whole and not any(names for _, names, _ in groups[1:]):
        return
    for words, names, most in groups:
        shown = names if whole else [name if len(name) <= 70 else f"{name[:70]}…" for name in names[:most]]
        rest = f" and {len(names) - len(shown):,} more (--all-columns)" if len(shown) < len(names) else ""
        if names:
            yield f"{words} {', '.join(shown)}{rest}"
