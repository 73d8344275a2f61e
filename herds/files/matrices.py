"""Tells a table of cows by bulls from one with a row for each pair."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from herds.files.bare import NUMBER_LIKE, VALUE
from herds.files.columns import NOT_A_BULL
from herds.files.grids import Line
from herds.files.header import Header
from herds.files.mapping import ColumnMap
from herds.files.words import plain

DECIMAL = re.compile(r"-?\d*[.,]\d+(e-?\d+)?%?", re.IGNORECASE)
SELF_RELATIONSHIP = re.compile(r"1([.,]\d+)?|0?[.,][7-9]\d*")


def lists_pairs(rows: Sequence[Sequence[str]]) -> bool:
    full = [row for row in rows if len(row) > 2]
    return all(NUMBER_LIKE.fullmatch(row[2]) or DECIMAL.fullmatch(row[2]) for row in full) and not any(
        DECIMAL.fullmatch(cell) for row in full for cell in row[:2]
    )


def as_matrix(header: Header) -> Header | None:
    """Bulls across the top, cows down the side, and only numbers between."""
    below = header.below
    if not below or any(DECIMAL.fullmatch(cell) and not cell.endswith(".0") for cell in header.cells):
        return None
    if len(header.cells) == 3 and VALUE.fullmatch(header.cells[0]) and lists_pairs([header.cells, *below]):
        return None
    unheaded = [at for at, cell in enumerate(header.cells) if not cell and any(below[0][at : at + 1])]
    measured = any(DECIMAL.fullmatch(cells[0]) and not cells[0].endswith(".0") for cells in below)
    if measured and not header.positions and not unheaded:
        return _without_side(header)
    # R leaves out the corner cell, and so does splitting at spaces.
    cornerless = all(len(cells) == len(header.headings) + 1 and cells[-1] for cells in below)
    cornerless = cornerless or (
        len(below) > 1 and [cells[0] for cells in below] == header.cells[: len(below)]
    )
    headings = ["", *header.headings] if cornerless else header.headings
    first_filled = min(next(at for at, cell in enumerate(cells) if cell) for cells in below)
    side = (
        first_filled
        if cornerless
        else header.positions.get("cow", unheaded[0] if measured and unheaded else first_filled)
    )
    told = {at + cornerless: name for at, name in header.columns.told.items()}
    bulls = [at for at, name in enumerate(headings) if at != side and name and plain(name) not in NOT_A_BULL]
    values = [cells[at] for cells in below for at in bulls if at < len(cells) and cells[at]]
    cows = [cells[side] for cells in below if len(cells) > side]
    numeric = sum(
        bool(NUMBER_LIKE.fullmatch(cell) or DECIMAL.fullmatch(cell)) or len(cell) < 4 for cell in values
    )
    # An animal may go by a letter, as I or J.
    long = any(
        at in bulls and len(header.cells[at]) > 1 and header.cells[at] not in cows
        for at in header.positions.values()
    )
    if long or numeric <= 0.6 * len(values) or len(set(cows)) < 0.7 * len(cows):
        return None
    columns = ColumnMap({"cow": [side]}, told)
    return replace(header, headings=headings, columns=columns, complete=True, matrix=True)


def _without_side(header: Header) -> Header | None:
    """A relationship matrix may name its animals only across the top. Its diagonal shows that it is one."""
    for at, cells in enumerate(header.below):
        if not at < len(cells) <= len(header.cells) or not SELF_RELATIONSHIP.fullmatch(cells[at]):
            return None

    def lines() -> Iterator[Line]:
        animals = iter(header.cells)
        for row, cells in header.grid.lines():
            yield row, [next(animals, "") if row > header.row else "", *cells]

    return replace(
        header,
        grid=replace(header.grid, lines=lines),
        headings=["", *header.headings],
        columns=ColumnMap({"cow": [0]}, {}),
        complete=True,
        matrix=True,
    )
