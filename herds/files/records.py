"""What the readers make of a file. IDs stay as the file spells them; "" and None mean unknown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wording import Message, Sentence, Severity, joined

AT_ROW = Sentence("files.at_row", Severity.PHRASE, "row {row}")
AT_COLUMN = Sentence("files.at_column", Severity.PHRASE, "column {column}")
AT_VALUE = Sentence("files.at_value", Severity.PHRASE, 'value "{value}"')

CowStatus = Literal["active", "sold", "dead", "do_not_breed"]
Semen = Literal["", "conventional", "sexed", "beef"]
SEXED_SUFFIX = ":sexed"  # after a bull's ID, it names his sexed semen where that has no code of its own
Pregnancy = Literal["", "open", "bred", "pregnant", "dry"]
# Recessive code -> copies carried (0, 1 or 2). A code that is absent is untested, not free.
Recessives = Mapping[str, int]


@dataclass(frozen=True, slots=True)
class Notice:
    """An error or a warning, with as much of its place as is known."""

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""

    @property
    def with_place(self) -> str:
        """One message, as grave as the notice's own."""
        parts = (
            self.file,
            AT_ROW(row=self.row) if self.row else "",
            AT_COLUMN(column=self.column) if self.column else "",
            AT_VALUE(value=self.value) if self.value else "",
        )
        return joined([joined(parts, by=", "), self.message], by=": ") if any(parts) else self.message

    def __str__(self) -> str:
        return str(self.with_place)


class InputError(Exception):
    """Input that cannot be used, with every fault that was found. `message` has them all, a line each."""

    def __init__(self, faults: Iterable[Notice] | str) -> None:
        self.faults = (Notice(faults),) if isinstance(faults, str) else tuple(faults)
        lines = [fault.with_place for fault in self.faults]
        self.message = (
            lines[0] if len(lines) == 1 and isinstance(lines[0], Message) else joined(lines, by="\n")
        )
        super().__init__(self.message)


def reason_of(error: ValueError) -> str:
    """The message that it was raised with, which `str(error)` would flatten to words."""
    return next((given for given in error.args if isinstance(given, Message)), None) or str(error)


@dataclass(frozen=True, slots=True, kw_only=True)
class AnimalRecord:
    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()  # other IDs on the same row: registration, ear tag, NAAB code
    breed: str = ""  # two letters, as JE
    birth_date: date | None = None
    net_merit: float | None = None
    sire: str = ""
    dam: str = ""
    mgs: str = ""  # the dam's sire
    mggs: str = ""  # the maternal granddam's sire
    parent_aliases: tuple[tuple[str, str], ...] = ()  # two IDs that the row gives for one ancestor
    recessives: Recessives = field(default_factory=dict)
    # In percent, as published from a fuller pedigree or a genotype.
    efi: float | None = None  # expected future inbreeding: the mean kinship with the breed
    genomic_efi: float | None = None
    own_inbreeding: float | None = None  # by pedigree
    semen: Semen = ""  # the type that a cow is to get, or that a bull's row is about
    traits: Mapping[str, float] = field(default_factory=dict)  # other numeric columns, by heading
    file: str = ""
    row: int | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class CowRecord(AnimalRecord):
    status: CowStatus = "active"
    pregnancy: Pregnancy = ""
    lactation: int | None = None
    locked_sire: str = ""
    pen: str = ""
    bred_on: date | None = None  # her last insemination
    service_sire: str = ""

    @property
    def is_pregnant(self) -> bool:
        """A cow is dried off only to calve."""
        return self.pregnancy in ("pregnant", "dry")


@dataclass(frozen=True, slots=True, kw_only=True)
class SireRecord(AnimalRecord):
    naab: str = ""
    stud: str = ""
    status: str = ""  # NAAB's letter
    price: float | None = None
    calving_ease: float | None = None
    max_units: int | None = None
    in_tank: int = 0
    reliability: float | None = None  # of his net merit, in percent
    # His sexed semen, once his rows are merged.
    sexed_price: float | None = None
    sexed_naab: str = ""
    sexed_max_units: int | None = None
    sexed_in_tank: int = 0
    price_is_sexed: bool = False  # he has only a sexed code, whose price serves a plan without semen types


@dataclass(frozen=True, slots=True)
class PriceRecord:
    id: str
    price: float
    file: str = ""
    row: int | None = None


@dataclass(frozen=True, eq=False)
class PedigreeRecords:
    """One file's rows, by column, since there may be millions. Optional columns may be empty lists."""

    file: str
    ids: list[str]
    sires: list[str]
    dams: list[str]
    mgs: list[str] = field(default_factory=list)
    mggs: list[str] = field(default_factory=list)
    births: list[int] = field(default_factory=list)  # YYYYMMDD; an unknown part is 0
    names: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    aliases: list[tuple[str, str]] = field(default_factory=list)  # two IDs that a row gives for one animal


@dataclass(frozen=True, eq=False)
class InbreedingTable:
    file: str
    cows: list[str]
    sires: list[str]
    percent: NDArray[np.float64]  # (cows, sires); NaN where the file has no value


class DiscountTier(NamedTuple):
    stud: str
    min_units: int
    percent: float
