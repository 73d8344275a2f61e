"""Turns sources into tables, whatever their format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from herds.files import published
from herds.files.barn_ids import prefer_barn_ids
from herds.files.body import read_body, too_many_rows
from herds.files.cdcb import GenomicPair
from herds.files.columns import HERD, LAYOUTS
from herds.files.documents import Document, documents
from herds.files.file_table import SHOWN_ROWS, FileTable
from herds.files.grids import TOP_ROWS, Grid
from herds.files.header import Header, rank
from herds.files.header_search import find_header
from herds.files.layouts import Layout
from herds.files.reading import EMPTY_FILE, Choices, Log, Source, refusal
from herds.files.records import InputError, Notice
from herds.files.text import DecodedText
from herds.files.unused_columns import doubt_unused
from herds.files.words import plain
from herds.files.workbooks import sheet_grids
from wording import Listing, Sentence, Severity, joined

NO_FILE = Sentence("files.no_file", Severity.ERROR, "No file was given.")
NO_HEADING_ROW = Sentence("files.no_heading_row", Severity.NOTE, "The file has no row of headings.")
HEADINGS_UNKNOWN = Sentence("files.headings_unknown", Severity.NOTE, "No row of headings was recognised.")
HEADINGS_ARE = Sentence("files.headings_are", Severity.NOTE, "The headings are: {headings}.")
OTHER_KIND = Sentence("files.other_kind", Severity.ERROR, "Its name suggests another kind of file.")
FILE_LEFT_OUT = Sentence("files.file_left_out", Severity.WARNING, "This file is left out. {reason}")
ONLY_COMMENTS = Sentence("files.only_comments", Severity.ERROR, "The file holds only comments.")
NO_ROWS = Sentence("files.no_rows", Severity.ERROR, "There are no rows below the headings.")
NO_COLUMN = Sentence("files.no_column", Severity.WARNING, "No column was found for {key}.")
COLUMN_NEEDED = Sentence(
    "files.column_needed", Severity.ERROR, "No column was found for {keys}, which {kind} needs."
)
ADD_HEADING = Sentence("files.add_heading", Severity.NOTE, "Add or rename a heading.")
ADD_OR_MAP = Sentence(
    "files.add_or_map",
    Severity.NOTE,
    'Add or rename a heading, or map the column on the upload page or as in --column "{heading}={key}".',
)
OTHER_SHEETS = Sentence(
    "files.other_sheets",
    Severity.WARNING,
    "Only this sheet is read. These could also be {kind}: {sheets}. You can choose the sheet on the "
    "upload page, or with --sheet.",
)
SAME_HEADING = Sentence(
    "files.same_heading",
    Severity.ERROR,
    'Columns {first} and {second} are both headed "{heading}". Rename or remove one, or map the right one '
    'on the upload page or as in --column "{spare}=ignore".',
)

LISTED_HEADINGS = 12


class NotThisKindError(InputError):
    """A file that holds no such table. In a zip of several files it is passed over."""


def load_tables(sources: Sequence[Source], layout: Layout, choices: Choices, log: Log) -> Iterator[FileTable]:
    """The tables that have rows and the required columns. Any other is logged as a fault."""
    loader = _Loader(layout, choices, log)
    if not sources:
        log.faults.add(Notice(NO_FILE()))
    for source in sources:
        try:
            yield from loader.source(source)
        except InputError as error:
            loader.record(error)
    try:
        for table in loader.pair.tables(layout, choices, log):
            yield from loader.offer(table)
    except InputError as error:
        loader.record(error)


def listing(headings: Sequence[str]) -> str:
    named = [heading[:40] for heading in headings if heading]
    return ", ".join(named[:LISTED_HEADINGS]) + (", …" if len(named) > LISTED_HEADINGS else "")


def headings_of(table: FileTable) -> str:
    """A row of words that names none of our columns, over rows of words, may as well be the first animal."""
    cells = (cell for row in table.first_rows[:SHOWN_ROWS] for cell in row)
    if not table.headed:
        return NO_HEADING_ROW()
    if table.first_rows and not table.candidates and not any(re.search(r"\d", cell) for cell in cells):
        return HEADINGS_UNKNOWN()
    return HEADINGS_ARE(headings=listing(table.headings))


class _Loader:
    def __init__(self, layout: Layout, choices: Choices, log: Log) -> None:
        self.layout, self.choices, self.log = layout, choices, log
        self.pair = GenomicPair()

    def record(self, error: InputError) -> None:
        for fault in error.faults:
            self.log.faults.add(fault)

    def source(self, source: Source) -> Iterator[FileTable]:
        found = list(documents(source))
        named = [document for document in found if self._is_named(document, self.layout)]
        passed_over: list[InputError] = []
        for document in found:
            try:
                if (
                    named
                    and document not in named
                    and any(self._is_named(document, other) for other in LAYOUTS)
                ):
                    raise NotThisKindError([Notice(OTHER_KIND(), document.name)])
                if table := self._table(document):
                    yield from self.offer(table)
            except NotThisKindError as error:
                passed_over.append(error)
            except InputError as error:
                self.record(error)
        for reason in passed_over:
            if len(passed_over) == len(found):
                self.record(reason)
            else:
                fault = reason.faults[0]
                self.log.warnings.add(replace(fault, message=FILE_LEFT_OUT(reason=fault.message)))

    def offer(self, table: FileTable) -> Iterator[FileTable]:
        """The columns are accounted for once the reader has taken what it can use."""
        try:
            self._check(table)
            yield table
            if self.layout.by_words and not table.matrix:
                doubt_unused(table)
        finally:
            self.log.tables.append(table.found())

    def _check(self, table: FileTable) -> None:
        if not table.headings:
            raise NotThisKindError([Notice(ONLY_COMMENTS(), table.file)])
        if not table.matrix and (missing := self.layout.missing(table.positions)):
            advice = ADD_OR_MAP(heading="HEADING" if table.headed else "column 1", key=missing[0])
            if not self.layout.by_words:
                advice = ADD_HEADING()
            needed = COLUMN_NEEDED(keys=Listing(missing, either=True), kind=self.layout.noun)
            message = joined([needed, headings_of(table), "" if table.fixed else advice])
            raise NotThisKindError([Notice(message, table.file)])
        if not table.rows and self.log.faults.mentions(table.file):
            raise InputError(())  # every row has its own fault already
        if not table.rows:
            raise NotThisKindError([Notice(NO_ROWS(), table.file)])

    @staticmethod
    def _is_named(document: Document, layout: Layout) -> bool:
        return bool(re.search(layout.names, document.name.rpartition("/")[2], re.IGNORECASE))

    def _table(self, document: Document) -> FileTable | None:
        if document.workbook:
            return self._from_grids(document.name, sheet_grids(document), None)
        try:
            text = DecodedText(document, self.choices.encoding)
        except InputError as error:
            raise NotThisKindError(error.faults) from error
        if fixed := published.fixed_width(text, self.layout, self.choices, self.log):
            return fixed
        return self._from_grids(document.name, text.grids(), text)

    def _from_grids(self, name: str, grids: list[Grid], text: DecodedText | None) -> FileTable | None:
        grids = [grid for grid in grids if grid.sheet == self.choices.sheet] or grids
        filled = [grid for grid in grids if grid.top]
        if not filled:
            for grid in grids:
                next(grid.lines(), None)  # raises whatever kept the first row from being read
            raise NotThisKindError([Notice(EMPTY_FILE(), name)])
        if any(self.pair.take(grid) for grid in filled):
            return None
        if text and text.is_longer_than(self.layout.row_limit + TOP_ROWS):
            raise too_many_rows(name, self.layout)
        for grid in filled:
            if table := published.aiss(grid, self.layout, self.choices, self.log):
                return table
        headers = [find_header(grid, self.layout, self.choices) for grid in filled]
        best = max(headers, key=lambda header: rank(header, self.layout))
        if not best.complete:  # its first rows are enough to map the columns by
            sample = replace(best.grid, lines=lambda: iter(best.grid.top))
            return read_body(replace(best, grid=sample), self.layout, self.choices, Log())
        self._remark(best, headers, text)
        table = read_body(best, self.layout, self.choices, self.log)
        if not (best.chosen or best.matrix or best.assumed):
            _check_repeated_headings(table, best)
        if self.layout is HERD and not best.chosen:
            prefer_barn_ids(table)
        published.name_export(table, best.grid)
        return table

    def _remark(self, best: Header, headers: list[Header], text: DecodedText | None) -> None:
        file = best.grid.file
        if text and (doubt := text.doubt()):
            self.log.warnings.add(doubt)
        if best.remark:
            self.log.warnings.add(Notice(best.remark, file))
        others = [header.grid.sheet for header in headers if header.complete and header is not best]
        if best.grid.sheet and others:
            message = OTHER_SHEETS(kind=self.layout.noun, sheets=listing(others))
            self.log.warnings.add(Notice(message, file))


def _check_repeated_headings(table: FileTable, header: Header) -> None:
    cells = header.cells
    for key, (position, *others) in table.candidates.items():
        second = table.layout.by_key[key].second
        same = str.casefold if second else plain  # "Sire" and "Sire #" can both be read
        for other in others if key != "carrier" and position not in table.told else ():
            if (
                same(cells[other]) == same(cells[position])
                and table.cells.get(other) != table.cells[position]
            ):
                table.log.tables.append(table.found())
                message = SAME_HEADING(
                    first=position + 1, second=other + 1, heading=cells[position], spare=table.headings[other]
                )
                raise refusal(message, table.file, header.row)
