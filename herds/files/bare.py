"""Tables that lack some or all of their headings, as research programs write them."""

import re
from collections.abc import Sequence
from itertools import islice

from herds.files.grids import Grid
from herds.files.numbers import NO_VALUE
from herds.files.records import InputError

Rows = Sequence[Sequence[str]]

NUMBER_LIKE = re.compile(r"[-+$]?\s*[\d.,]*\d\s*%?")
VALUE = re.compile(rf"{NUMBER_LIKE.pattern}|\d+([-/.])\w+\1\d+|\d{{1,3}}[A-Z]{{1,2}}\d+|[A-Z]*\d{{6,}}|NA")
UNKNOWN_GROUP = re.compile(r"-\d+(\.0)?|UPG[ _-]?\d+", re.IGNORECASE)
PLINK_SEXES = {"0", "1", "2", "-9"}
SAMPLED_ROWS = 3000  # a pedigree may open with many founders, whose rows tell nothing


def looks_like_data(cells: Sequence[str], below: Rows) -> bool:
    """Headings are words, unlike the cells under them, and are not met again there."""
    others = [row for row in below if list(row) != list(cells)]
    filled = [(at, cell) for at, cell in enumerate(cells) if cell]
    if len(filled) == 1:  # perhaps split at the wrong delimiter
        words = re.split(r"[\s,;|]+", filled[0][1])
        if 3 * sum(bool(VALUE.fullmatch(word)) for word in words) >= len(words):
            return True

    def is_value(at: int, cell: str) -> bool:
        shapes = {_shape(row[at]) for row in others if at < len(row)}
        return bool(VALUE.fullmatch(cell) or (re.search(r"\d", cell) and _shape(cell) in shapes))

    values = [is_value(at, cell) for at, cell in filled]
    recurring = {cell for _, cell in filled} & {cell for row in others for cell in row}
    named = any(re.fullmatch(r"\d{1,3}[A-Z]{1,2}\d{3,}|[A-Z]*\d{7,}", cell) for _, cell in filled)
    return values[0] or named or 3 * sum(values) > len(values) or 3 * len(recurring) >= len(filled)


def sample(grid: Grid, after: int) -> list[list[str]]:
    rows = [cells for row, cells in grid.rows if row > after]
    try:
        lines = (cells for row, cells in grid.lines() if row > after and not grid.is_comment(cells))
        return list(islice(lines, SAMPLED_ROWS))
    except InputError:  # reading the rows meets it again
        return rows


def pedigree_start(rows: Rows, *, likely: int = 0) -> int | None:
    """Where animal, sire and dam begin: in the first column, or after row names or a family."""
    fits = {start: fit for start in (likely, 1 - likely) if (fit := _pedigree_fit(rows, start)) is not None}
    return max(fits, key=lambda start: fits[start], default=None)


def is_plink(rows: Rows, file: str) -> bool:
    """PLINK's .fam: family, animal, sire, dam, sex and phenotype."""
    if not all(len(row) == 6 and row[4] in PLINK_SEXES for row in rows):
        return False
    if re.search(r"\.t?fam(\.gz)?$", file, re.IGNORECASE):
        return True
    known = {(row[0], row[1]) for row in rows}
    if len(known) == len(rows) > len({row[0] for row in rows}):
        return True
    return pedigree_start(rows, likely=1) == 1


def are_row_numbers(rows: Rows) -> bool:
    return all(row[0] == str(number) for number, row in enumerate(rows, 1))


def _pedigree_fit(rows: Rows, start: int) -> int | None:
    """How many parents have rows of their own, or None if these three columns cannot be a pedigree."""
    triples = [row[start : start + 3] for row in rows if len(row) >= start + 3]
    if 2 * len(triples) <= len(rows):
        return None
    animals = {animal for animal, _, _ in triples}
    sires, dams = ({triple[at] for triple in triples if _is_known(triple[at])} for at in (1, 2))
    slack = len(triples) // 10  # real pedigrees have errors, which are reported later
    own_parents = sum(animal in parents and _is_known(animal) for animal, *parents in triples)
    if len(set(map(tuple, triples))) - len(animals) > slack or own_parents > slack:
        return None
    if sum(not _is_known(animal) for animal, _, _ in triples) > len(triples) / 2:
        return None
    for parents in (sires, dams):
        is_sex = parents and {parent.upper() for parent in parents} <= {"M", "F", "MALE", "FEMALE"}
        if (is_sex and not parents & animals) or any(map(_is_measure, parents)):
            return None
    return len((sires | dams) & animals) - len(sires & dams)


def _is_known(cell: str) -> bool:
    return cell.lower() not in NO_VALUE and bool(cell.strip("0.")) and not UNKNOWN_GROUP.fullmatch(cell)


def _is_measure(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d{0,4}\.\d*[1-9]\d*|\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}", cell))


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "A", cell))
