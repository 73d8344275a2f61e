"""One way to understand the top of a table, and which of several is the likeliest."""

import re
from dataclasses import dataclass

from herds.files.grids import Grid
from herds.files.layouts import Layout
from herds.files.mapping import ColumnMap


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int  # the table starts below this row
    cells: list[str]  # as the file has them, each over its column
    headings: list[str]
    columns: ColumnMap
    signature: str
    complete: bool  # every required column is there
    chosen: bool = False  # by a person
    assumed: bool = False  # the file has no headings
    matrix: bool = False  # cows by bulls
    form: str = ""  # a layout that was recognised
    remark: str = ""  # what had to be supposed

    @property
    def positions(self) -> dict[str, int]:
        return self.columns.positions

    @property
    def below(self) -> list[list[str]]:
        return [cells for row, cells in self.grid.rows if row > self.row]


def rank(header: Header, layout: Layout) -> tuple[int, ...]:
    """Orders the sheets of a workbook, or the ways to split a text file."""
    grid, below = header.grid, header.below
    if grid.sheet:
        named = bool(re.search(layout.names, grid.sheet, re.IGNORECASE))
        return (bool(below), header.complete, named, not header.assumed, header.chosen, len(header.positions))
    width = len(header.headings)
    least = max(header.positions.values(), default=width - 1) + 1 if header.assumed else width
    regular = sum(least <= len(cells) <= width for cells in below) if width > 1 else 0
    # Spaces also occur inside cells, so they count as delimiters only when nearly every row agrees.
    doubtful = grid.delimiter == " " and (
        (len(header.positions) < 2 and header.complete and not (header.matrix or header.assumed))
        or (regular < 0.9 * len(below) and not header.matrix)
        or any(re.search(r"[,;|]", cell) for cell in header.cells or (below[0][:2] if below else ()))
    )
    doubtful |= header.assumed and any(re.search(r"[;\t]", cell) for cells in below[:1] for cell in cells)
    plainly = header.complete and not header.assumed and not header.matrix
    found = (header.chosen, plainly, header.complete, len(header.positions), width > 1)
    return (not doubtful, *found, grid.delimiter != " " or header.complete, not header.assumed, regular)
