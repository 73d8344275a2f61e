"""What the readers make of a file. IDs stay as the file spells them; "" and None mean unknown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import NDArray

CowStatus = Literal["active", "sold", "dead", "do_not_breed"]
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

    def __str__(self) -> str:
        parts = (
            self.file,
            f"row {self.row}" if self.row else "",
            f"column {self.column}" if self.column else "",
            f'value "{self.value}"' if self.value else "",
        )
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(Exception):
    """Input that cannot be used, with every fault that was found."""

    def __init__(self, faults: Iterable[Notice] | str) -> None:
        self.faults = (Notice(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__("\n".join(map(str, self.faults)))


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
    file: str = ""
    row: int | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class CowRecord(AnimalRecord):
    status: CowStatus = "active"
    lactation: int | None = None
    locked_sire: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class SireRecord(AnimalRecord):
    naab: str = ""
    stud: str = ""
    status: str = ""  # NAAB's letter
    price: float | None = None
    calving_ease: float | None = None
    max_units: int | None = None
    in_tank: int = 0
    traits: Mapping[str, float] = field(default_factory=dict)  # other numeric columns, by heading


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
