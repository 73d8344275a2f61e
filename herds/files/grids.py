"""Rows of cells: what text files and worksheets have in common."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from herds.files.records import InputError
from wording import Message

Line = tuple[int, list[str]]  # the row's number in the file, and its trimmed cells
TOP_ROWS = 60
TOP_COMMENTS = 1000
# Not an ID such as #412, nor a spreadsheet's error.
COMMENT = re.compile(r"#(?!\w*\d\w*$|N/[AD]$|[¡¿]?[A-Z/0]+[!?]$)|//|% \S+ ")


def usual_width(lines: Iterable[Line]) -> int:
    """The most cells that two rows fill; titles and notes fill fewer."""
    widths = sorted(sum(map(bool, cells)) for _, cells in lines) or [0]
    return widths[-2] if len(widths) > 3 else widths[-1]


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
    format: Message
    lines: Callable[[], Iterator[Line]]  # without blank rows
    delimiter: str = ""
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    quoted: bool = False  # every row opens with a quotation mark, as R's row names do

    def is_comment(self, cells: list[str]) -> bool:
        if self.delimiter == " ":
            return cells[0].startswith(("#", "//", "%"))
        return bool(COMMENT.match(cells[0]))

    @cached_property
    def rows(self) -> list[Line]:
        """The top, without its comments."""
        return [line for line in self.top if not self.is_comment(line[1])]

    @cached_property
    def top(self) -> list[Line]:
        """The rows among which the headings are sought."""
        lines: list[Line] = []
        comments = 0
        try:
            for line in self.lines():
                lines.append(line)
                comments += self.is_comment(line[1])
                if len(lines) >= TOP_ROWS + min(comments, TOP_COMMENTS):
                    break
        except InputError:
            if self.sheet:
                raise
            # This may be the wrong delimiter. If it is the right one, reading the rows meets the fault again.
        return lines
