"""Finds the row of headings, and with it the sheet or the delimiter that is meant."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from herds.files.columns import INBREEDING, NOT_A_BULL, PEDIGREE, PRICES, Layout, plain, signature
from herds.files.grids import Grid
from herds.files.reading import Choices

NUMBER_LIKE = re.compile(r"[-+$]?\s*[\d.,]*\d\s*%?")


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: int  # the table starts below this row
    headings: list[str]
    positions: dict[str, int]
    complete: bool  # every required column is there
    chosen: bool = False  # by a person
    assumed: bool = False  # the file has no headings
    matrix: bool = False  # cows by bulls

    @property
    def cells(self) -> list[str]:
        """As the file has them."""
        return [] if self.assumed else dict(self.grid.top)[self.row]

    @property
    def below(self) -> list[list[str]]:
        return [cells for row, cells in self.grid.top if row > self.row]


def find_header(grid: Grid, layout: Layout, choices: Choices) -> Header:
    """The row that names the most columns; failing that, the likeliest row, for a person to map."""
    headers = [_header(grid, row, cells, layout, choices) for row, cells in grid.top]
    width = _usual_width(grid)
    wide = [header for header in headers if _filled(header.headings) > width / 2]
    candidates = [header for header in headers if header.row <= wide[0].row or not _is_data(header)]
    best = max(
        candidates,
        key=lambda header: (
            header.chosen,
            header.complete,
            len(header.positions),
            header in wide,
            -header.row,
        ),
    )
    # A title such as "Cow" names a column too, but is not as wide as the table.
    if best.chosen or (best.complete and (len(best.positions) > 1 or best in wide)):
        return best
    across = next((header for header in headers if _filled(header.headings) >= max(width - 1, 2)), headers[0])
    if layout is INBREEDING and (matrix := _matrix(across)):
        return matrix
    if len(best.positions) > 1:
        return best
    return _without_headings(grid, layout) or wide[0]


def rank(header: Header, layout: Layout) -> tuple[int, ...]:
    """Orders the sheets of a workbook, or the ways to split a text file."""
    grid, below = header.grid, header.below
    if grid.sheet:
        named = bool(re.search(layout.names, grid.sheet, re.IGNORECASE))
        return (bool(below), header.complete, named, header.chosen, len(header.positions))
    width = len(header.headings)
    regular = sum(len(cells) == width for cells in below) if width > 1 else 0
    # Spaces also occur inside cells, so they count as delimiters only when nearly every row agrees.
    doubtful = grid.delimiter == " " and (
        len(header.positions) < 2 or regular < 0.9 * len(below) or any(map(_has_delimiter, header.headings))
    )
    plainly = header.complete and not header.assumed and not header.matrix
    return (not doubtful, header.chosen, plainly, header.complete, len(header.positions), regular)


def _has_delimiter(heading: str) -> bool:
    return bool(re.search(r"[,;|]", heading))


def _distinct(headings: Sequence[str]) -> list[str]:
    """Headings on one line each, with repeats numbered so that a mapping can tell them apart."""
    seen: Counter[str] = Counter()
    result = []
    for heading in (" ".join(heading.split()) for heading in headings):
        seen[key := heading.casefold()] += 1
        result.append(f"{heading} #{seen[key]}" if heading and seen[key] > 1 else heading)
    return result


def _header(grid: Grid, row: int, cells: list[str], layout: Layout, choices: Choices) -> Header:
    headings = _distinct(cells)
    mapping = choices.mappings.get(signature(headings)) if choices.mappings else None
    if mapping is None:
        positions = layout.match(cells)
    else:
        places = {heading.casefold(): at for at, heading in enumerate(headings) if heading}
        wanted = {column.key: mapping.get(column.key, "").casefold() for column in layout.columns}
        positions = {key: places[heading] for key, heading in wanted.items() if heading in places}
    return Header(grid, row, headings, positions, not layout.missing(positions), chosen=mapping is not None)


def _is_data(header: Header) -> bool:
    """Values such as "cow" and "active" are headings elsewhere. They come with numbers, or recur."""
    if header.chosen or not header.positions:
        return not header.chosen
    own = header.cells
    numbers = sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in own)
    recurring = sum(
        any(cells != own and cells[at : at + 1] == [own[at]] for _, cells in header.grid.top)
        for at in header.positions.values()
    )
    return 2 * numbers >= len(header.positions) or recurring == len(header.positions)


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _usual_width(grid: Grid) -> int:
    """The most cells that two rows fill; titles and notes fill fewer."""
    widths = sorted(_filled(cells) for _, cells in grid.top)
    return widths[-2] if len(widths) > 3 else widths[-1]


def _matrix(header: Header) -> Header | None:
    """Bulls across the top, cows down the side, and only numbers between."""
    below = header.below
    if not below:
        return None
    # R leaves out the corner cell.
    cornerless = all(len(cells) == len(header.headings) + 1 and cells[-1] for cells in below)
    headings = ["", *header.headings] if cornerless else header.headings
    first_filled = min(next(at for at, cell in enumerate(cells) if cell) for cells in below)
    side = first_filled if cornerless else header.positions.get("cow", first_filled)
    bulls = [at for at, name in enumerate(headings) if at != side and name and plain(name) not in NOT_A_BULL]
    values = [cells[at] for cells in below for at in bulls if at < len(cells) and cells[at]]
    cows = [cells[side] for cells in below if len(cells) > side]
    numeric = sum(bool(NUMBER_LIKE.fullmatch(cell)) or len(cell) < 4 for cell in values) > 0.6 * len(values)
    long = any(position in bulls for position in header.positions.values())
    if long or not numeric or len(set(cows)) < 0.7 * len(cows):
        return None
    return Header(header.grid, header.row, headings, {"cow": side}, complete=True, matrix=True)


def _without_headings(grid: Grid, layout: Layout) -> Header | None:
    """Pedigrees and price lists often come bare, in their customary order."""
    row, cells = next(((row, cells) for row, cells in grid.top if len(cells) > 1), (0, [""]))
    width = len(cells)
    if not re.search(r"\d", cells[0]):
        return None
    if layout is PEDIGREE and width == 3:
        keys = ["id", "sire", "dam"]
    elif layout is PRICES and width == 2 and NUMBER_LIKE.fullmatch(cells[1]):
        keys = ["id", "price"]
    else:
        return None
    return Header(grid, row - 1, keys, layout.match(keys), complete=True, assumed=True)
