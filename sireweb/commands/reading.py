"""How the file commands read their inputs, and the options that settle what a file leaves open."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from herds.files import Choices, InputError, Notice, Reading, Source

Records = TypeVar("Records")


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("where a file leaves it open").add_argument
    add("--sheet", default="", metavar="NAME", help="of a workbook")
    add("--encoding", type=encoding, default="", metavar="NAME", help="of text files, such as cp1252")
    add("--decimal-mark", default="", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--date-order", default="", choices=("mdy", "dmy"))
    add("--inbreeding-unit", default="", choices=("percent", "fraction"))


def encoding(text: str) -> str:
    try:
        b"id".decode(text or "ascii", errors="ignore")
    except LookupError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a text encoding, such as cp1252') from None
    return text


class Reader:
    """Reads every file before giving up, so that one run shows all the faults."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._choices = Choices(
            sheet=args.sheet,
            encoding=args.encoding,
            decimal_mark=args.decimal_mark,
            date_order=args.date_order,
            inbreeding_unit=args.inbreeding_unit,
        )
        self._faults: list[Notice] = []
        self._warnings: list[Notice] = []

    def read(
        self, reader: Callable[[Sequence[Source], Choices], Reading[Records]], paths: Sequence[Path]
    ) -> Records | None:
        if not paths:
            return None
        try:
            reading = reader([Source(str(path), path) for path in paths], self._choices)
        except InputError as error:
            self._faults += error.faults
            return None
        self._warnings += reading.warnings
        return reading.records

    def finish(self) -> list[str]:
        """The warnings. Raises InputError with the faults of all the files."""
        if self._faults:
            raise InputError(self._faults)
        return list(map(str, self._warnings))
