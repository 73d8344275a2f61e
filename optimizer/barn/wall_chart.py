"""The breeding chart, cut into sheets that fit both Letter and A4. farm.css holds the measures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from statistics import median_high
from string import ascii_uppercase
from typing import NamedTuple

from herds.models.cow import NOT_TO_BREED, BreedingStatus
from herds.pedigree.ids import natural_key
from optimizer.models import Plan
from optimizer.planning.report import Mating, is_close
from optimizer.planning.short_names import short_names
from optimizer.season.matings import matings_by_cow

ROWS = 36  # in a column
KEY_ON_EACH_SHEET = 18  # products; more get a sheet of their own
LONG_ID, SHORTEST_TAIL = 11, 6  # characters
_LETTERS = ascii_uppercase.replace("I", "").replace("O", "")  # which read as digits


class ChartBull(NamedTuple):
    letter: str
    name: str
    code: str
    semen: str
    full_name: str


class CowToday(NamedTuple):
    """A cow of the plan as she is today."""

    number: str
    pen: str
    status: str


@dataclass(frozen=True)
class ChartLine:
    number: str
    label: str  # her number, or the end of a long one
    name: str
    pen: str
    bull: ChartBull
    backups: list[ChartBull]
    is_close: bool


@dataclass(frozen=True)
class Block:
    """Cows under one row of headings."""

    pen: str | None  # None where the chart is not by pen
    lines: list[ChartLine]


@dataclass(frozen=True)
class ChartSheet:
    columns: list[list[Block]]

    @property
    def lines(self) -> list[ChartLine]:
        return [line for column in self.columns for block in column for line in block.lines]


class WallChart:
    def __init__(self, plan: Plan, *, by_pen: bool = False, only_open: bool = False) -> None:
        self._bulls = _lettered(plan)
        standings = _standings(plan)
        left_off = (*NOT_TO_BREED, *((BreedingStatus.PREGNANT, BreedingStatus.DRY) if only_open else ()))
        cows = [
            (mating, standings.get(mating["cow"], CowToday(mating["cow"], "", "")))
            for mating in plan.report["matings"]
        ]
        self.has_pens = any(cow.pen for _, cow in cows)
        self.has_in_calf = any(cow.status in (BreedingStatus.PREGNANT, BreedingStatus.DRY) for _, cow in cows)
        self.by_pen = by_pen and self.has_pens
        shown = [(mating, cow) for mating, cow in cows if cow.status not in left_off]
        self.left_off = len(cows) - len(shown)
        labels = tails([cow.number for _, cow in shown])
        self.lines = [self._line(mating, cow, labels[cow.number]) for mating, cow in shown]
        self.lines.sort(key=lambda line: natural_key(line.label.removeprefix("…")))
        if self.by_pen:
            self.lines.sort(key=lambda line: (not line.pen, natural_key(line.pen)))

    def _line(self, mating: Mating, cow: CowToday, label: str) -> ChartLine:
        bull, *backups = (self._bulls[sire, mating["semen"]] for sire in (mating["sire"], *mating["backups"]))
        return ChartLine(cow.number, label, mating["name"], cow.pen, bull, backups, is_close(mating))

    @property
    def key(self) -> list[ChartBull]:
        return list(self._bulls.values())

    @property
    def key_is_apart(self) -> bool:
        return len(self._bulls) > KEY_ON_EACH_SHEET

    @property
    def types(self) -> set[str]:
        return {bull.semen for bull in self.key}

    @cached_property
    def has_close(self) -> bool:
        return any(line.is_close for line in self.lines)

    @cached_property
    def usual_label(self) -> int:
        """Its length, for which the shorter ones are sized too."""
        return median_high([len(line.label) for line in self.lines] or [0])

    def sheets(self, across: int) -> list[ChartSheet]:
        columns = list(self._columns())
        return [ChartSheet(columns[start : start + across]) for start in range(0, len(columns), across)]

    def _columns(self) -> Iterator[list[Block]]:
        """A pen that begins within a column gives up one row for its heading."""
        column: list[Block] = []
        free = ROWS
        for line in self.lines:
            pen = line.pen if self.by_pen else None
            if column and free < (1 if pen == column[-1].pen else 2):
                yield column
                column, free = [], ROWS
            if not column or pen != column[-1].pen:
                free -= bool(column)
                column.append(Block(pen, []))
            column[-1].lines.append(line)
            free -= 1
        if column:
            yield column


def tails(numbers: Sequence[str]) -> Mapping[str, str]:
    """A registration or a national tag goes by its last digits, as many as tell every cow apart.

    >>> list(tails(["412", "840003123456789", "840003223456789"]).values())
    ['412', '…123456789', '…223456789']
    """
    long = {number for number in numbers if len(number) >= LONG_ID and number[-SHORTEST_TAIL:].isdecimal()}
    length = next(
        length
        for length in count(SHORTEST_TAIL)
        if len({number[-length:] if number in long else number for number in numbers}) == len(set(numbers))
    )
    return {
        number: f"…{number[-length:]}" if number in long and len(number) > length else number
        for number in numbers
    }


def _lettered(plan: Plan) -> dict[tuple[str, str], ChartBull]:
    """In the order of their names, so that the key is read the same way by letter and by name."""
    names = short_names(plan.report["portfolio"])
    orders = sorted(
        plan.report["portfolio"],
        key=lambda order: (natural_key(names[order["sire"], order["semen"]]), order["semen"]),
    )
    letters = ("".join(word) for length in count(1) for word in product(_LETTERS, repeat=length))
    bulls = {}
    for order, letter in zip(orders, letters, strict=False):
        key = order["sire"], order["semen"]
        bulls[key] = ChartBull(
            letter, names[key], order["naab"] or order["sire"], order["semen"], order["name"]
        )
    return bulls


def _standings(plan: Plan) -> dict[str, CowToday]:
    """By the number that each cow has in the plan."""
    matings = matings_by_cow(plan)
    rows = plan.herd.cow_rows.values_list("pk", "number", "pen", "status", "left_at")
    return {
        matings[pk]["cow"]: CowToday(number, pen, BreedingStatus.GONE if left_at else status)
        for pk, number, pen, status, left_at in rows
        if pk in matings
    }
