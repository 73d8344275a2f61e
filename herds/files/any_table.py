"""Any other table, as text under the headings that the caller names."""

from collections.abc import Sequence
from dataclasses import dataclass

from herds.files.layouts import KnownColumn, Layout
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import Notice
from herds.files.table_loader import load_tables
from wording import Sentence, Severity

THIS_TABLE = Sentence("files.this_table", Severity.PHRASE, "this table")


@dataclass(frozen=True, slots=True)
class Row:
    file: str
    row: int
    cells: dict[str, str]  # trimmed; a worksheet's dates are in ISO form

    def notice(self, column: str, message: str) -> Notice:
        return Notice(message, self.file, self.row, column, self.cells.get(column, ""))


def read_rows(
    source: Source, columns: Sequence[str], choices: Choices = NO_CHOICES, *, optional: Sequence[str] = ()
) -> Reading[list[Row]]:
    keys = [*columns, *optional]
    layout = Layout(
        THIS_TABLE(),
        tuple(KnownColumn(key, key) for key in keys),
        tuple((key,) for key in columns),
        by_words=False,
    )
    log = Log()
    rows = [
        Row(table.file, row, dict(zip(keys, map(str, cells), strict=True)))
        for table in load_tables([source], layout, choices, log)
        for row, *cells in zip(table.rows, *map(table.column, keys), strict=True)
    ]
    return log.finish(rows)
