"""Finds the table in a file, and its one to three rows of headings."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from herds.files import InputError, Notice, Source
from herds.files.documents import documents
from herds.files.grids import Grid, Line, usual_width
from herds.files.reading import EMPTY_FILE, refusal
from herds.files.text import DecodedText
from herds.files.words import plain
from herds.files.workbooks import sheet_grids
from surveys.answer_files.answer_records import COLUMN_NAMES, COLUMNS, AnswerChoices, ColumnUse
from surveys.answer_files.names import one_line, words
from wording import Sentence, Severity

NO_SUCH_SHEET = Sentence(
    "answers.no_such_sheet", Severity.ERROR, 'There is no sheet "{sheet}". The sheets are: {sheets}.'
)
TOO_MANY_COLUMNS = Sentence(
    "answers.too_many_columns",
    Severity.ERROR,
    "A file of answers has at most {count:,} column.",
    "A file of answers has at most {count:,} columns.",
)

MOST_COLUMNS = 2_000
SHOWN = 120  # characters of a heading or a cell
VALUE = re.compile(r"[-−+]?[\d.,/:\s-]*\d|\d+[-/.]\d+[-/.]\d+[ T].*|\d+-[A-Za-z]{3}|[^@\s]+@[^@\s]+")
IMPORT_ID = re.compile(r"""\{\W*ImportId""")
# What Qualtrics and SurveyMonkey write in their second row.
SECOND_ROW = frozenset(
    {"startdate", "enddate", "responseid", "responsetype", "recordeddate", "response", "openendedresponse"}
)


@dataclass(frozen=True)
class Heading:
    at: int
    texts: tuple[str, ...]  # the column's name, and the question's wording where a second row gives it

    @property
    def shown(self) -> str:
        text = ": ".join(self.texts)
        return text if len(text) <= SHOWN else f"{text[: SHOWN // 2]}…{text[-SHOWN // 2 :]}"

    def used_as(self, use: str) -> ColumnUse:
        return ColumnUse(self.at + 1, self.shown, COLUMN_NAMES.get(use, use))

    def goes_by(self, name: str) -> bool:
        if name == f"#{self.at + 1}":
            return True
        return name == self.shown or any((plain(t) or t) == (plain(name) or name) for t in self.texts)


@dataclass(frozen=True)
class AnswerTable:
    """A grid, read as having its headings in certain rows."""

    grid: Grid
    head: list[Line]
    full: bool  # the first row of headings is about as wide as the table
    encoding_doubt: Notice | None

    @cached_property
    def sample(self) -> list[list[str]]:
        return [cells for row, cells in self.grid.top if row > self.head[-1][0]]

    @cached_property
    def headings(self) -> list[Heading]:
        rows = [cells for _, cells in self.head if not _is_import_ids(cells)]
        width = max(map(len, rows))
        # R's write.table gives its row names no heading.
        if self.sample and all(len(cells) == width + 1 and cells[-1] for cells in self.sample):
            rows = [["", *cells] for cells in rows]
        columns = zip_longest(*rows, fillvalue="")
        return [Heading(at, _distinct(texts)) for at, texts in enumerate(columns)]

    def body(self) -> Iterator[Line]:
        """Without the headings, even where they come again."""
        repeats = [cells for _, cells in self.head]
        return (
            (row, cells)
            for row, cells in self.grid.lines()
            if row > self.head[-1][0] and cells not in repeats
        )

    def chosen(self, choices: AnswerChoices) -> dict[int, str]:
        """What the person says that columns are, by position."""
        return {
            heading.at: name.strip()
            for text, name in choices.columns.items()
            for heading in self.headings
            if heading.goes_by(text.strip())
        }


def sheets(source: Source, choices: AnswerChoices) -> list[AnswerTable]:
    """Every plausible reading of the file: by sheet or delimiter, and by row of headings."""
    found: list[AnswerTable] = []
    refusals: list[InputError] = []
    filled = False
    for document in documents(source):
        try:
            text = None if document.workbook else DecodedText(document, choices.encoding)
            grids = text.grids() if text else _chosen_sheets(sheet_grids(document), choices, source)
            grids = [grid for grid in grids if grid.top or any(grid.lines())]
        except InputError as error:
            refusals.append(error)
            continue
        filled = filled or bool(grids)
        doubt = text.doubt() if text else None
        for grid in _plausible(grids):
            found += _readings(grid, doubt)
    if not filled:
        raise refusals[0] if refusals else refusal(EMPTY_FILE(), source.name)
    return found


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    first: dict[str, str] = {}
    for text in filter(None, map(one_line, texts)):
        first.setdefault(plain(text), text)
    return tuple(first.values())


def _chosen_sheets(grids: list[Grid], choices: AnswerChoices, source: Source) -> list[Grid]:
    chosen = [grid for grid in grids if choices.sheet.casefold() in ("", grid.sheet.casefold())]
    if grids and not chosen:
        names = ", ".join(grid.sheet for grid in grids)
        raise refusal(NO_SUCH_SHEET(sheet=choices.sheet, sheets=names), source.name)
    return chosen


def _plausible(grids: list[Grid]) -> list[Grid]:
    """Delimiters that split most rows. A space counts only where no other does."""
    if named := [g for g in grids if not g.sheet and any(_names_all_columns(cells) for _, cells in g.top)]:
        return named
    split = [g for g in grids if g.sheet or 2 * sum(len(cells) > 1 for _, cells in g.top) > len(g.top)]
    split = split or [g for g in grids if sum(len(cells) > 1 for _, cells in g.top) > 1]
    return [grid for grid in split if grid.delimiter != " "] or split or grids[:1]


def _readings(grid: Grid, doubt: Notice | None) -> Iterator[AnswerTable]:
    top = grid.top
    if any(len(cells) > MOST_COLUMNS for _, cells in top):
        raise refusal(TOO_MANY_COLUMNS(MOST_COLUMNS), grid.file)
    usual = usual_width(top)
    index, first = 0, True
    while index < len(top):
        cells = top[index][1]
        start, index = index, index + 1
        if _names_all_columns(cells):
            yield AnswerTable(grid, top[start:index], True, doubt)
            return
        if _is_comment(cells):
            continue
        full = sum(map(bool, cells)) > usual / 2
        if not _holds_values(cells):
            while index < min(len(top), start + 3) and full and _continues(top, index):
                index += 1
            yield AnswerTable(grid, top[start:index], full and first, doubt)
        first = first and not full


def _names_all_columns(cells: list[str]) -> bool:
    return set(COLUMNS) <= set(map(plain, cells))


def _is_comment(cells: list[str]) -> bool:
    return bool(re.match(r"#.|//", cells[0]))


def _holds_values(cells: list[str]) -> bool:
    values = sum(bool(VALUE.fullmatch(cell)) for cell in cells if len(cell) < SHOWN)
    return _is_import_ids(cells) or (values > 0 and values >= sum("vs" in words(cell) for cell in cells))


def _is_import_ids(cells: list[str]) -> bool:
    return any(map(IMPORT_ID.match, cells))


def _continues(top: list[Line], index: int) -> bool:
    above, cells = top[index - 1][1], top[index][1]
    if _is_import_ids(cells):
        return True
    if _is_import_ids(above) or _holds_values(cells):
        return False
    if index + 1 < len(top) and _is_import_ids(top[index + 1][1]):
        return True
    codes = [cell for name, cell in zip(above, cells, strict=False) if re.fullmatch(r"[QV]\d[\w.#]*", name)]
    asks = codes and all("?" in cell or {"vs", "versus", "or"} & set(words(cell)) for cell in codes)
    return bool(asks or SECOND_ROW.intersection(map(plain, cells)))
