"""Finds the row of headings, and with it the sheet or the delimiter that is meant."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from herds.files.columns import INBREEDING, PEDIGREE, PRICES, Layout, signature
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


def find_header(grid: Grid, layout: Layout, choices: Choices) -> Header:
    """The row that names the most columns; failing that, the likeliest row, for a person to map."""
    headers = [_header(grid, row, cells, layout, choices) for row, cells in grid.top]
    # A title such as "Herd, ID, 12" may name a column too, but is not as wide as the table.
    width = _usual_width(grid)
    best = max(
        headers, key=lambda header: (*_strength(header), _filled(header.headings) >= width, -header.row)
    )
    if best.complete and (best.chosen or len(best.positions) > 1 or 2 * _filled(best.headings) >= width):
        return best
    first = next(header for header in headers if _filled(header.headings) >= width - (layout is INBREEDING))
    if layout is INBREEDING and (matrix := _matrix(headers, width)):
        return matrix
    if len(best.positions) > 1 or best.chosen:
        return best
    return _without_headings(first, layout) or first


def rank(header: Header, layout: Layout) -> tuple[int, ...]:
    """Orders the sheets of a workbook, or the ways to split a text file."""
    grid = header.grid
    named = bool(re.search(layout.names, grid.sheet, re.IGNORECASE))
    width = _usual_width(grid)
    has_rows = grid.top[-1][0] > header.row
    regular = sum(len(cells) == len(header.headings) for _, cells in grid.top) if width > 1 else 0
    # Spaces also occur inside cells, so they count as delimiters only when every row agrees.
    below = [cells for row, cells in grid.top if row > header.row]
    doubtful = grid.delimiter == " " and (
        len(header.positions) < 2
        or sum(len(cells) == len(header.headings) for cells in below) < 0.9 * len(below)
    )
    plainly = header.complete and not header.assumed and not header.matrix
    if grid.sheet:
        return (has_rows, header.complete, named, header.chosen, len(header.positions))
    return (not doubtful, header.chosen, plainly, header.complete, len(header.positions), regular)


def distinct(headings: Sequence[str]) -> list[str]:
    """Headings on one line each, with repeats numbered so that a mapping can tell them apart."""
    seen: Counter[str] = Counter()
    result = []
    for heading in (" ".join(heading.split()) for heading in headings):
        seen[heading] += 1
        result.append(f"{heading} #{seen[heading]}" if heading and seen[heading] > 1 else heading)
    return result


def _header(grid: Grid, row: int, cells: list[str], layout: Layout, choices: Choices) -> Header:
    headings = distinct(cells)
    mapping = choices.mappings.get(signature(headings)) if choices.mappings else None
    if mapping is None:
        positions = layout.match(cells)
    else:
        places = {heading.casefold(): at for at, heading in enumerate(headings) if heading}
        wanted = {column.key: mapping.get(column.key, "").casefold() for column in layout.columns}
        positions = {key: places[heading] for key, heading in wanted.items() if heading in places}
    return Header(grid, row, headings, positions, not layout.missing(positions), chosen=mapping is not None)


def _strength(header: Header) -> tuple[bool, bool, int]:
    return header.chosen, header.complete, len(header.positions)


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _usual_width(grid: Grid) -> int:
    """The most cells that two rows fill; titles and notes fill fewer."""
    widths = sorted(_filled(cells) for _, cells in grid.top)
    return widths[-2] if len(widths) > 3 else widths[-1]


def _matrix(headers: Sequence[Header], width: int) -> Header | None:
    """Bulls across the top, cows down the side, and only numbers between."""
    for at, header in enumerate(headers[:-1]):
        if _filled(header.headings) < max(width - 1, 1) or "inbreeding" in header.positions.keys() - _corner(
            header
        ):
            continue
        body = [cell for _, cells in header.grid.top[at + 1 :] for cell in cells[1:] if cell]
        below = len(header.grid.top[at + 1][1])
        # R leaves out the corner cell.
        headings = ["", *header.headings] if below == len(header.headings) + 1 else header.headings
        titled = _filled(headings[1:]) == 0
        long = header.positions.keys() - _corner(header) >= {"sire"}
        if (
            not titled
            and not long
            and sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in body) > len(body) / 3
        ):
            side = next(
                at for at in range(below) if any(cells[at : at + 1] != [""] for _, cells in header.grid.top)
            )
            return Header(header.grid, header.row, headings, {"cow": side}, complete=True, matrix=True)
    return None


def _corner(header: Header) -> set[str]:
    return {key for key, position in header.positions.items() if position == 0}


def _without_headings(first: Header, layout: Layout) -> Header | None:
    """Pedigrees and price lists often come bare, in their customary order."""
    rows = [cells for row, cells in first.grid.top if len(cells) > 1]
    if not rows or not re.search(r"\d", rows[0][0]):
        return None
    width = len(rows[0])
    if layout is PEDIGREE and width == 3:
        keys = ["id", "sire", "dam"]
    elif layout is PRICES and width == 2 and NUMBER_LIKE.fullmatch(rows[0][1]):
        keys = ["id", "price"]
    else:
        return None
    start = next(row for row, cells in first.grid.top if len(cells) > 1)
    return Header(first.grid, start - 1, keys, layout.match(keys), complete=True, assumed=True)
