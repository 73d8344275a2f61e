"""What the engine is asked: arrays only, with no objective or rule known by name."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Direction = Literal["max", "min"]
Method = Literal["minimax", "minisum"]


@dataclass(frozen=True, eq=False)
class Objective:
    """A plan's value is the mean of `values` over its matings, plus `offset`."""

    key: str
    label: str
    direction: Direction
    values: Floats  # (sires,) or (cows, sires)
    offset: float = 0.0  # the cows' own share, which no choice of bulls moves


@dataclass(frozen=True, eq=False)
class MeanLimit:
    """A floor or ceiling on the mean, over all matings, of a per-sire figure."""

    values: Floats
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True, eq=False)
class Budget:
    """sum(price * max(0, ceil(cows * services) - in_stock)) may not exceed `limit`."""

    price: Floats
    in_stock: Ints
    services: float
    limit: float


@dataclass(frozen=True, eq=False)
class Problem:
    """One bull for each cow. Ties between objectives are broken in the order of `objectives`."""

    cows: tuple[str, ...]
    sires: tuple[str, ...]
    objectives: tuple[Objective, ...]
    most: Ints  # cows a sire may get
    least: Ints | None = None  # cows a sire must get
    allowed: Mask | None = None  # (cows, sires); None allows every pair
    mean_limits: tuple[MeanLimit, ...] = ()
    budget: Budget | None = None
    max_sires: int | None = None
    min_cows: int = 1  # for any sire that is used
