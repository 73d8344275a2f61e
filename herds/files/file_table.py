"""A table held by column, which reports faults at their place in the file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from herds.files.layouts import Layout
from herds.files.mapping import IGNORE, label
from herds.files.reading import Choices, Log, TableFound, for_rows
from herds.files.records import Notice, reason_of
from wording import Message, Sentence, Severity

CELL_PASSED_OVER = Sentence("files.cell_passed_over", Severity.WARNING, "{reason}")

T = TypeVar("T")
SHOWN_ROWS = 8
SHOWN_VALUE = 80
SAMPLED_ROWS = 2000
# What a column may be used as, besides a column key and IGNORE.
TRAIT = "trait"
RECESSIVE = "recessive:"  # and its code
ANIMAL = "animal"  # one of those across the top of a matrix
BLANK = "blank"  # neither a heading nor cells


@dataclass(kw_only=True, eq=False)
class FileTable:
    file: str
    format: str
    headings: list[str]
    layout: Layout
    candidates: dict[str, list[int]]  # column key -> indexes into the headings, best first
    log: Log
    choices: Choices
    rows: list[int] = field(default_factory=list)  # each row's number in the file
    cells: dict[int, list[str]] = field(default_factory=dict)  # by index into the headings
    first_rows: list[list[str]] = field(default_factory=list)  # whole, unlike `cells`
    told: dict[int, str] = field(default_factory=dict)  # what a person said that a column is
    uses: dict[int, str] = field(default_factory=dict)  # what the reader made of the other columns
    doubts: dict[str, str] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)
    signature: str = ""  # "" where nobody needs to map the columns
    titles: str = ""  # whatever stands above the headings
    delimiter: str = ","
    sheets: list[str] = field(default_factory=list)
    fixed: bool = False  # a published layout
    headed: bool = True
    matrix: bool = False  # cows by bulls

    def __contains__(self, key: str) -> bool:
        return key in self.candidates

    @property
    def positions(self) -> dict[str, int]:
        return {key: positions[0] for key, positions in self.candidates.items()}

    def all_positions(self, key: str) -> list[int]:
        """Those that are read: several, where a second column adds to the first or fills its blanks."""
        positions = self.candidates.get(key, [])
        return positions if positions and self.layout.by_key[key].second else positions[:1]

    def assign(self, position: int, key: str) -> None:
        """Make a column a key's first, or with "" nobody's."""
        others = {name: [at for at in found if at != position] for name, found in self.candidates.items()}
        if key:
            others[key] = [position, *others.get(key, ())]
        self.candidates = {name: others[name] for name in self.layout.by_key if others.get(name)}

    def sampled(self, position: int) -> list[str]:
        """A column's cells or, if it is not kept, its first ones."""
        if self.layout.keeps_other_columns:
            return self.cells[position]
        return [row[position] for row in self.first_rows]

    def column(self, key: str | int) -> list[str]:
        """The cells under a column key or at a position. An absent column is blank."""
        position = self._position(key)
        return [""] * len(self.rows) if position is None else self.cells[position]

    def heading(self, key: str | int) -> str:
        position = self._position(key)
        return "" if position is None else self.headings[position]

    def other_positions(self) -> list[int]:
        """The headed columns that are no column of the layout, and that nobody has spoken for."""
        used = {*self._keys(), *self.told}
        return [position for position in self.cells if position not in used and self.headings[position]]

    def unused_positions(self) -> list[int]:
        """With the traits, which are only kept."""
        return [at for at, use in enumerate(self._all_uses()) if use in ("", TRAIT)]

    def notice(self, index: int, key: str | int, message: str) -> Notice:
        value = self.column(key)[index] if self._position(key) is not None else ""
        shown = value if len(value) <= SHOWN_VALUE else f"{value[:SHOWN_VALUE]}…"
        position = self._position(key)
        column = self.heading(key)
        if position is not None and not (self.headed and column) and not self.matrix:
            column = str(position + 1)
        return Notice(message, self.file, self.rows[index], column, shown)

    def fault(self, index: int, key: str | int, message: str) -> None:
        self.log.faults.add(self.notice(index, key, message))

    def warn(self, indexes: Sequence[int], key: str | int, message: str) -> None:
        """One warning for all the rows with the same trouble."""
        if indexes:
            self.log.warnings.add(self.notice(indexes[0], key, for_rows(message, len(indexes))))

    def parsed(
        self, key: str | int, parse: Callable[[str], T], blank: T, *, lenient: bool = False
    ) -> list[T]:
        """Parse each distinct cell once. A ValueError becomes a fault at its rows; if lenient, a warning."""
        cells = self.column(key)
        values = {"": blank}
        errors = {}
        reasons: dict[str, str] = {}  # one copy of each, for however many cells
        for cell in set(cells) - {""}:
            try:
                values[cell] = parse(cell)
            except ValueError as error:
                reason = reason_of(error)
                values[cell], errors[cell] = blank, reasons.setdefault(reason, reason)
        failed: dict[str, list[int]] = {}
        for index, cell in enumerate(cells if errors else ()):
            if cell in errors and lenient:
                failed.setdefault(errors[cell], []).append(index)
            elif cell in errors:
                self.fault(index, key, errors[cell])
        for message, indexes in failed.items():
            refuses = isinstance(message, Message) and message.severity == Severity.ERROR
            self.warn(indexes, key, CELL_PASSED_OVER(reason=message) if refuses else message)
        return [values[cell] for cell in cells]

    def found(self) -> TableFound:
        return TableFound(
            file=self.file,
            format=self.format,
            headings=self.headings,
            signature=self.signature,
            mapping={key: label(self.headings, position) for key, position in self.positions.items()},
            first_rows=[[cell[:SHOWN_VALUE] for cell in row] for row in self.first_rows[:SHOWN_ROWS]],
            row_count=len(self.rows),
            sheets=self.sheets,
            uses=self._all_uses(),
            doubts=self.doubts,
            unread=self.unread,
        )

    def _keys(self) -> dict[int, str]:
        return {position: key for key in self.candidates for position in self.all_positions(key)}

    def _all_uses(self) -> list[str]:
        ignored = {at: IGNORE for at, name in self.told.items() if name == IGNORE}
        uses = ignored | self.uses | self._keys()
        return [
            uses.get(at) or ("" if (heading and self.headed) or any(self.sampled(at)) else BLANK)
            for at, heading in enumerate(self.headings)
        ]

    def _position(self, key: str | int) -> int | None:
        return key if isinstance(key, int) else next(iter(self.candidates.get(key, ())), None)
