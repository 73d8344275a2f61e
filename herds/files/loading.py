"""Turns sources into tables, whatever their format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from herds.files import published
from herds.files.body import read_body, too_many_rows
from herds.files.cdcb import GenomicPair
from herds.files.columns import LAYOUTS, Layout, plain
from herds.files.documents import Document, documents
from herds.files.grids import TOP_ROWS, Grid
from herds.files.headings import Header, find_header, rank
from herds.files.reading import Choices, Log, Source, choose, refusal
from herds.files.records import InputError, Notice
from herds.files.table import Table
from herds.files.text import Text
from herds.files.workbooks import sheet_grids

LISTED_HEADINGS = 12


class NotThisKindError(InputError):
    """A file that holds no such table. In a zip of several files it is passed over."""


def load_tables(sources: Sequence[Source], layout: Layout, choices: Choices, log: Log) -> Iterator[Table]:
    """The tables that have rows and the required columns. Any other is logged as a fault."""
    loader = _Loader(layout, choices, log)
    if not sources:
        log.faults.add(Notice("No file was given."))
    for source in sources:
        try:
            yield from loader.source(source)
        except InputError as error:
            loader.record(error)
    try:
        for table in loader.pair.tables(layout, choices, log):
            yield loader.accept(table)
    except InputError as error:
        loader.record(error)


def listing(headings: Sequence[str]) -> str:
    named = [heading[:40] for heading in headings if heading]
    return ", ".join(named[:LISTED_HEADINGS]) + (", …" if len(named) > LISTED_HEADINGS else "")


class _Loader:
    def __init__(self, layout: Layout, choices: Choices, log: Log) -> None:
        self.layout, self.choices, self.log = layout, choices, log
        self.pair = GenomicPair()

    def record(self, error: InputError) -> None:
        for fault in error.faults:
            self.log.faults.add(fault)

    def source(self, source: Source) -> Iterator[Table]:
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
                    raise NotThisKindError([Notice("Its name suggests another kind of file.", document.name)])
                if table := self._table(document):
                    yield self.accept(table)
            except NotThisKindError as error:
                passed_over.append(error)
            except InputError as error:
                self.record(error)
        for reason in passed_over:
            if len(passed_over) == len(found):
                self.record(reason)
            else:
                fault = reason.faults[0]
                self.log.warnings.add(replace(fault, message=f"This file is left out. {fault.message}"))

    def accept(self, table: Table) -> Table:
        self.log.tables.append(table.found())
        if not table.matrix and (missing := self.layout.missing(table.positions)):
            advice = "" if table.fixed else " Add or rename a heading, or map the column on the upload page."
            message = (
                f"No column was found for {' or '.join(missing)}, which {self.layout.noun} needs. "
                f"The headings are: {listing(table.headings)}.{advice}"
            )
            raise NotThisKindError([Notice(message, table.file)])
        if not table.rows and self.log.faults.mentions(table.file):
            raise InputError(())  # every row has its own fault already
        if not table.rows:
            raise NotThisKindError([Notice("There are no rows below the headings.", table.file)])
        return table

    @staticmethod
    def _is_named(document: Document, layout: Layout) -> bool:
        return bool(re.search(layout.names, document.name.rpartition("/")[2], re.IGNORECASE))

    def _table(self, document: Document) -> Table | None:
        if document.workbook:
            return self._from_grids(document.name, sheet_grids(document), None)
        try:
            text = Text(document, self.choices.encoding)
        except InputError as error:
            raise NotThisKindError(error.faults) from error
        if fixed := published.fixed_width(text, self.layout, self.choices, self.log):
            return fixed
        return self._from_grids(document.name, text.grids(), text)

    def _from_grids(self, name: str, grids: list[Grid], text: Text | None) -> Table | None:
        grids = [grid for grid in grids if grid.sheet == self.choices.sheet] or grids
        filled = [grid for grid in grids if grid.top]
        if not filled:
            for grid in grids:
                next(grid.lines(), None)  # raises whatever kept the first row from being read
            raise NotThisKindError([Notice("The file is empty.", name)])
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
        if not best.chosen and not best.matrix:
            _check_repeated_headings(table, best)
        published.name_export(table)
        return table

    def _remark(self, best: Header, headers: list[Header], text: Text | None) -> None:
        file = best.grid.file
        if text and (doubt := text.doubt()):
            self.log.warnings.add(doubt)
        if best.assumed:
            message = f"The file has no headings, so its columns are taken as {listing(best.headings)}."
            self.log.warnings.add(Notice(message, file))
        others = [header.grid.sheet for header in headers if header.complete and header is not best]
        if best.grid.sheet and others:
            message = f"Only this sheet is read. These could also be {self.layout.noun}: {listing(others)}. "
            message += choose("the sheet", "--sheet")
            self.log.warnings.add(Notice(message, file))


def _check_repeated_headings(table: Table, header: Header) -> None:
    cells = header.cells
    for position in table.positions.values():
        for other in range(position + 1, len(cells)):
            if (
                plain(cells[other]) == plain(cells[position])
                and table.cells.get(other) != table.cells[position]
            ):
                table.log.tables.append(table.found())
                message = (
                    f'Columns {position + 1} and {other + 1} are both headed "{cells[position]}". '
                    "Rename or remove one, or map the right one on the upload page."
                )
                raise refusal(message, table.file, header.row)
