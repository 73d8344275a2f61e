"""A herd and its candidate bulls, linked and ready to plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from herds.files.records import CowRecord, SireRecord
from herds.pedigree.graph import Floats, Indices, PedigreeGraph
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings

KINSHIP_SCALE = 1_000_000
THIN = 4.0  # complete generations; a pedigree with fewer shows a small part of the true inbreeding

Basis = Literal["pedigree", "estimated", "supplied"]


def is_thin(cow_depth: Floats, sire_depth: Floats) -> bool:
    return bool(min(np.median(cow_depth), np.median(sire_depth)) < THIN)


@dataclass(frozen=True)
class CommonAncestor:
    id: str
    name: str
    inbreeding: float  # the percentage points of the calf's inbreeding that he or she accounts for
    to_cow: int  # generations back, by the shortest path
    to_sire: int


@dataclass(frozen=True, eq=False)
class Lineage:
    """The pedigree that kinship came from, pruned to the cows, the bulls and their ancestors."""

    pedigree: PedigreeGraph
    ids: list[str]  # "" for a dam who is known only as the link to a grandsire
    names: list[str]
    cows: Indices  # each cow's place in the pedigree
    sires: Indices
    # Of the ancestors who have any and are not among these cows and bulls, by place.
    traits: Mapping[int, Mapping[str, float]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class BreedingData:
    cows: tuple[CowRecord, ...]  # those to breed, in natural ID order
    sires: tuple[
        SireRecord, ...
    ]  # those with a net merit and, unless none has one, a price; in natural ID order
    cow_net_merit: NDArray[np.float64]
    estimated: NDArray[np.bool_]  # cows whose net merit was not in the file
    kinship: NDArray[np.int32]  # (cows, sires), in units of 1 / KINSHIP_SCALE
    cow_depth: NDArray[np.float64]  # complete-generation equivalents
    sire_depth: NDArray[np.float64]
    # Recessive code -> each animal's chance of passing it on: from her test, else from her ancestors.
    cow_transmits: Mapping[str, NDArray[np.float64]]
    sire_transmits: Mapping[str, NDArray[np.float64]]
    locked: Mapping[int, int]  # cow index -> sire index, from the herd file
    warnings: tuple[str, ...]
    lineage: Lineage | None = None
    inbreeding_basis: Basis = "pedigree"
    inbreeding_is_floor: bool = False  # thin pedigrees and no estimate, so the truth is well above `kinship`
    # `kinship` without the estimate of what the pedigree hides; None where nothing was added.
    before_estimate: NDArray[np.int32] | None = None
    # The breed of bull that each cow needs ("" for any) and that each bull is. Empty if none is kept apart.
    cow_breeds: tuple[str, ...] = ()
    sire_breeds: tuple[str, ...] = ()
    assumed_prices: tuple[str, ...] = ()  # the bulls whose price is the default one
    beef_sires: tuple[SireRecord, ...] = ()  # unrelated to the cows, so they have no column in the matrices

    @property
    def offered(self) -> tuple[SireRecord, ...]:
        """What `locked` and `find_sire` index."""
        return self.sires + self.beef_sires

    @property
    def known_kinship(self) -> NDArray[np.int32]:
        """What the recorded pedigree or a supplied table shows. The farm's limit applies to this."""
        return self.kinship if self.before_estimate is None else self.before_estimate

    def find_cow(self, spelling: str) -> int | None:
        """Her index, by any spelling of any of her IDs."""
        return self._cow_index.find(spelling)

    def find_sire(self, spelling: str) -> int | None:
        return self._sire_index.find(spelling)

    @cached_property
    def _cow_index(self) -> IdIndex:
        return IdIndex(map(spellings, self.cows))

    @cached_property
    def _sire_index(self) -> IdIndex:
        return IdIndex(map(spellings, self.offered))
