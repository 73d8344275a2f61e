"""Rows of cells: what text files and worksheets have in common."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from herds.files.records import InputError

Line = tuple[int, list[str]]  # the row's number in the file, and its trimmed cells
TOP_ROWS = 60


class SheetNumber(str):
    """A worksheet's number, whose point is a decimal point whatever the locale."""

    __slots__ = ()


class SheetDate(str):
    """A worksheet's date, in ISO form."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """One way to see a document: a worksheet, or text split at one delimiter."""

    file: str
    format: str
    lines: Callable[[], Iterator[Line]]  # without blank rows
    delimiter: str = ""
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    hides_percent: bool = False  # a cell that shows 6.25% may arrive as 0.0625

    @cached_property
    def top(self) -> list[Line]:
        """The rows among which the headings are sought."""
        lines: list[Line] = []
        try:
            for line in islice(self.lines(), TOP_ROWS):
                lines.append(line)
        except InputError:
            if self.sheet:
                raise
            # This may be the wrong delimiter. If it is the right one, reading the rows meets the fault again.
        return lines
