"""A herd and its candidate bulls, linked and ready to plan."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from herds.files.records import CowRecord, SireRecord

KINSHIP_SCALE = 1_000_000


@dataclass(frozen=True)
class CommonAncestor:
    id: str
    name: str
    inbreeding: float  # the percentage points of the calf's inbreeding that he or she accounts for
    to_cow: int  # generations back, by the shortest path
    to_sire: int


@dataclass(frozen=True, eq=False)
class BreedingData:
    cows: tuple[CowRecord, ...]  # those to breed, in natural ID order
    sires: tuple[SireRecord, ...]  # those with a price and a net merit, in natural ID order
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
