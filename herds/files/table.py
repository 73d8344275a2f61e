"""A table held by column, which reports faults at their place in the file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from herds.files.columns import signature
from herds.files.reading import Choices, Log, TableFound
from herds.files.records import Notice

T = TypeVar("T")
SHOWN_ROWS = 8
SHOWN_VALUE = 80


@dataclass(kw_only=True, eq=False)
class Table:
    file: str
    format: str
    headings: list[str]
    positions: dict[str, int]  # column key -> index into the headings
    log: Log
    choices: Choices
    rows: list[int] = field(default_factory=list)  # each row's number in the file
    cells: dict[int, list[str]] = field(default_factory=dict)  # by index into the headings
    first_rows: list[list[str]] = field(default_factory=list)
    titles: str = ""  # whatever stands above the headings
    delimiter: str = ","
    sheets: list[str] = field(default_factory=list)
    fixed: bool = False  # a published layout, whose columns nobody needs to map
    matrix: bool = False  # cows by bulls
    hides_percent: bool = False

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def column(self, key: str | int) -> list[str]:
        """The cells under a column key or at a position. An absent column is blank."""
        position = self._position(key)
        return [""] * len(self.rows) if position is None else self.cells[position]

    def heading(self, key: str | int) -> str:
        position = self._position(key)
        return "" if position is None else self.headings[position]

    def other_positions(self) -> list[int]:
        used = set(self.positions.values())
        return [position for position in self.cells if position not in used and self.headings[position]]

    def notice(self, index: int, key: str | int, message: str) -> Notice:
        value = self.column(key)[index] if self._position(key) is not None else ""
        shown = value if len(value) <= SHOWN_VALUE else f"{value[:SHOWN_VALUE]}…"
        return Notice(message, self.file, self.rows[index], self.heading(key), shown)

    def fault(self, index: int, key: str | int, message: str) -> None:
        self.log.faults.add(self.notice(index, key, message))

    def warn(self, indexes: Sequence[int], key: str | int, message: str) -> None:
        """One warning for all the rows with the same trouble."""
        if indexes:
            more = f" Rows like this: {len(indexes):,}." if len(indexes) > 1 else ""
            self.log.warnings.add(self.notice(indexes[0], key, message + more))

    def parsed(
        self, key: str | int, parse: Callable[[str], T], blank: T, *, lenient: bool = False
    ) -> list[T]:
        """Parse each distinct cell once. A ValueError becomes a fault at its rows; if lenient, a warning."""
        cells = self.column(key)
        values = {"": blank}
        errors = {}
        for cell in set(cells) - {""}:
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                values[cell], errors[cell] = blank, str(error)
        failed: dict[str, list[int]] = {}
        for index, cell in enumerate(cells if errors else ()):
            if cell in errors and lenient:
                failed.setdefault(errors[cell], []).append(index)
            elif cell in errors:
                self.fault(index, key, errors[cell])
        for message, indexes in failed.items():
            self.warn(indexes, key, message)
        return [values[cell] for cell in cells]

    def found(self) -> TableFound:
        return TableFound(
            file=self.file,
            format=self.format,
            headings=self.headings,
            signature="" if self.fixed else signature(self.headings),
            mapping={key: self.headings[position] for key, position in self.positions.items()},
            first_rows=[[cell[:SHOWN_VALUE] for cell in row] for row in self.first_rows],
            row_count=len(self.rows),
            sheets=self.sheets,
        )

    def _position(self, key: str | int) -> int | None:
        return key if isinstance(key, int) else self.positions.get(key)
