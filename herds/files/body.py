"""Collects the rows below the headings, without the totals, notes and repeated headings among them."""

import re
from collections.abc import Iterable

from herds.files.columns import PEDIGREE
from herds.files.file_table import SAMPLED_ROWS, SHOWN_ROWS, FileTable
from herds.files.formats import PLINK, saved_as
from herds.files.grids import Line
from herds.files.header import Header
from herds.files.layouts import IDENTIFIERS, Layout
from herds.files.reading import ROW_TOO_LONG, TOTAL_SKIPPED, Choices, Log, for_rows, refusal
from herds.files.records import Notice
from herds.files.words import plain
from wording import Sentence, Severity

TOO_MANY_ROWS = Sentence(
    "files.too_many_rows",
    Severity.ERROR,
    "The file has more than {count:,} row, the limit for {kind}.",
    "The file has more than {count:,} rows, the limit for {kind}.",
)
OUTSIDE_TABLE = Sentence(
    "files.outside_table", Severity.WARNING, "This lies outside the table's columns, and is not read."
)
ROW_ENDS_EARLY = Sentence(
    "files.row_ends_early", Severity.WARNING, "This row ends early; its last cells are taken as blank."
)
HEADINGS_REORDERED = Sentence(
    "files.headings_reordered",
    Severity.ERROR,
    "The headings repeat here in another order. Put each table in a file of its own.",
)

SUMMARY = re.compile(
    r"(grand |sub-? ?|herd |group )?(totals?|averages?|avg|means?|sum|count|minimum|maximum"
    r"|totales|promedios?|suma|m[ií]nimo|m[aá]ximo)\.?"
    r"( (of |del? )?(cows|bulls|animals|head|rows|records|sires|vacas|toros|animales|cabezas|hato|general))?"
    r"(\s*[:=].*|\s+\(?\d.*)?",
    re.IGNORECASE,
)
NOTE = re.compile(
    r"#\D|//|(page|p[aá]gina) \d|\d+ (cows|bulls|animals|rows|records|vacas|toros|animales)\b", re.IGNORECASE
)
UNIT = re.compile(r"[(\[]?[^\d\s]{1,10}[)\]]?")
SPACED_NUMBER = re.compile(r"[A-Z ]{0,9}[\d ]+")  # an ID, as HO USA 000123
SPLIT_NUMBER = re.compile(r",[-+$]*\d{1,3},(\d{3}(\.\d+)?|\d\d?),")


def read_body(header: Header, layout: Layout, choices: Choices, log: Log) -> FileTable:
    grid = header.grid
    table = FileTable(
        file=grid.file,
        format=saved_as(header.form, grid.format) if header.form else grid.format,
        headings=header.headings,
        layout=layout,
        candidates=header.columns.candidates,
        told=header.columns.told,
        signature="" if header.matrix else header.signature,
        log=log,
        choices=choices,
        titles=" ".join(cell for row, cells in grid.top if row < header.row for cell in cells if cell),
        delimiter=grid.delimiter,
        sheets=grid.sheets,
        headed=not header.assumed,
        matrix=header.matrix,
    )
    sieve = _Sieve(header, table)
    fill(table, layout, filter(sieve.keeps, grid.lines()))
    sieve.report()
    return table


def fill(table: FileTable, layout: Layout, lines: Iterable[Line]) -> None:
    """Add rows that are at least as wide as the headings."""
    used = {position for key in table.candidates for position in table.all_positions(key)}
    if table.format.startswith(PLINK):
        used.add(0)  # the family
    kept = range(len(table.headings)) if layout.keeps_other_columns else used
    table.cells = {position: [] for position in kept}
    appends = [(position, cells.append) for position, cells in table.cells.items()]
    sampled = SHOWN_ROWS if layout.keeps_other_columns else SAMPLED_ROWS
    for count, (row, cells) in enumerate(lines):
        if count < sampled:
            table.first_rows.append(cells[: len(table.headings)])
        if count >= layout.row_limit:
            raise too_many_rows(table.file, layout)
        table.rows.append(row)
        for position, append in appends:
            append(cells[position])


def too_many_rows(file: str, layout: Layout) -> Exception:
    return refusal(TOO_MANY_ROWS(layout.row_limit, kind=layout.noun), file)


class _Sieve:
    def __init__(self, header: Header, table: FileTable) -> None:
        self._table, self._grid = table, header.grid
        self._start = header.row
        self._width = len(header.headings)
        keys = [key for key in (*IDENTIFIERS, "cow") if key in header.positions]
        self._key = header.positions[keys[0]] if keys else min(header.positions.values(), default=0)
        self._headings = [plain(cell) for cell in header.cells if cell]
        self._heading_words = {cell.lower() for cell in header.cells}
        self._titles = [list(filter(None, cells)) for row, cells in header.grid.top if row < header.row]
        below = [cells for cells in header.below if len(cells) > self._key]
        full = [cells for cells in below if sum(map(bool, cells)) > 1] or below
        self._spaced_ids = sum(" " in cells[self._key] for cells in full) > len(full) / 5
        # Some programs end every row with a delimiter, or leave blank cells off the end.
        self._padded = sum(len(cells) > self._width for cells in below) > len(below) / 2
        self._named_width = max((at for at, heading in enumerate(header.headings) if heading), default=0) + 1
        self._used_width = max(header.positions.values(), default=0) + 1
        self._skipped: list[Line] = []
        self._short: list[Line] = []
        self._outside: list[Line] = []
        self._own_width = self._used_width if header.assumed else self._named_width
        # A research pedigree's further columns need not be filled in every row.
        self._open_ended = header.assumed and table.layout is PEDIGREE and self._width > 3

    def keeps(self, line: Line) -> bool:
        row, cells = line
        if row <= self._start:
            return False
        count = len(cells)
        if count < self._width:
            cells.extend([""] * (self._width - count))
        key = cells[self._key]
        if cells[0][:1] in ("#", "/", "%") and self._is_comment(cells, count):
            self._skipped.append((row, cells))
            return False
        if not key and self._table.sheets and not any(cells[: self._own_width]):
            self._outside.append((row, cells))
            return False
        if not (key.isdigit() and cells[0].isdigit()) and self._is_no_record(row, cells, key):
            return False
        if count > self._width and (self._open_ended or not self._table.delimiter):
            if any(cells[self._width :]):
                self._outside.append((row, cells[self._width :]))
        elif count > self._named_width and self._table.delimiter and self._overflows(cells):
            message = ROW_TOO_LONG(self._named_width, cells=count, delimiter=self._table.delimiter)
            self._table.log.faults.add(Notice(message, self._table.file, row, value=self._shown(cells)))
            return False
        if count < self._used_width and not self._table.matrix:
            self._short.append((row, cells[:count]))
        return True

    def report(self) -> None:
        for lines, message in (
            (self._skipped, TOTAL_SKIPPED()),
            (self._outside, OUTSIDE_TABLE()),
            (self._short, ROW_ENDS_EARLY()),
        ):
            if lines:
                row, cells = lines[0]
                self._table.log.warnings.add(
                    Notice(for_rows(message, len(lines)), self._table.file, row, value=self._shown(cells))
                )

    def _is_comment(self, cells: list[str], count: int) -> bool:
        """A full row may be a cow who goes by #Daisy."""
        full = count == self._width and self._table.delimiter != " " and cells[0][1:].isalnum()
        return self._grid.is_comment(cells) and not full

    def _is_no_record(self, row: int, cells: list[str], key: str) -> bool:
        if key.lower() in self._heading_words or not key:
            words = [plain(cell) for cell in cells if cell]
            if words == self._headings:
                return True
            if len(words) > 1 and sorted(words) == sorted(self._headings):
                message = HEADINGS_REORDERED()
                raise refusal(message, self._table.file, row)
        filled = list(filter(None, cells))
        if self._is_total(filled[0], key) or self._is_note(filled) or self._is_units(row, filled, key):
            self._skipped.append((row, cells))
            return True
        return False

    @staticmethod
    def _is_total(first: str, key: str) -> bool:
        return bool(
            SUMMARY.fullmatch(key) or (first is not key and len(key) < 6 and SUMMARY.fullmatch(first))
        )

    def _is_note(self, filled: list[str]) -> bool:
        first = filled[0]
        if first.isalnum():
            return filled in self._titles and not first.isdigit()
        ruler = not any(map(plain, filled))
        prose = " " in first and (not self._spaced_ids or len(first) > 40 or ": " in first)
        alone = len(filled) == 1 and (NOTE.match(first) or (prose and not SPACED_NUMBER.fullmatch(first)))
        return bool(ruler or alone or first.startswith("# ") or filled in self._titles)

    def _is_units(self, row: int, filled: list[str], key: str) -> bool:
        return row == self._start + 1 and not key and all(map(UNIT.fullmatch, filled))

    def _overflows(self, cells: list[str]) -> bool:
        if any(cells[self._width :]):
            return True
        if len(cells) <= self._width or self._padded:
            return False
        # An unquoted 1,234 or 12,5 moves the rest of its row along, perhaps into nothing but blanks.
        return any(cells[self._named_width :]) or (
            self._table.delimiter == ","
            and bool(SPLIT_NUMBER.search(",".join(["", *cells[self._key + 1 :]])))
        )

    def _shown(self, cells: list[str]) -> str:
        mark = self._table.delimiter or " "
        return mark.join(cells).strip(mark)[:80]
