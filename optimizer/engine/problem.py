"""What the engine is asked, as arrays. docs/engine.md writes it out as a programme.

A *column* is something that a cow can be given: a bull, or with `Products` one kind of his semen.
"""

from dataclasses import dataclass, field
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
    values: Floats  # (columns,) or (cows, columns)
    offset: float = 0.0  # the cows' own share, which no choice of bulls moves


@dataclass(frozen=True, eq=False)
class MeanLimit:
    """A floor or ceiling on the mean, over all matings, of a figure for each column."""

    values: Floats
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True, eq=False)
class VolumeDiscount:
    """Once the units bought of these columns reach a tier, its discount applies to them all."""

    columns: Ints  # no column is in two discounts
    tiers: tuple[tuple[int, float], ...]  # (units, share of the price taken off), both rising


@dataclass(frozen=True, eq=False)
class Budget:
    """The bill may not exceed `limit`. `optimizer.engine.orders` says how it is worked out."""

    price: Floats
    in_stock: Ints
    services: float | Floats  # units for each cow: one figure, or one for each column
    limit: float
    pack: int = 1
    discounts: tuple[VolumeDiscount, ...] = ()
    supply: Ints | None = None  # spare packs are not bought past this many units of a column


@dataclass(frozen=True, eq=False)
class OrderCost(Objective):
    """(The bill + `values` for each unit taken from stock) / cows + `offset`, to be minimised."""

    order: Budget = field(kw_only=True)  # its limit is ignored


@dataclass(frozen=True, eq=False)
class SquaredShares(Objective):
    """The sum over the bulls of `values` x (his share of the cows)^2, plus `offset`, to be minimised."""


@dataclass(frozen=True, eq=False)
class Products:
    """Columns that belong to one bull. The search is quickest where no cow is allowed two of his."""

    bull: Ints  # of each column, numbered from 0
    most: Ints  # cows that each bull may get in all
    exempt: Mask | None = None  # bulls who are not held to `min_cows`


@dataclass(frozen=True, eq=False)
class Problem:
    """One column for each cow. Ties between objectives are broken in the order of `objectives`."""

    cows: tuple[str, ...]
    sires: tuple[str, ...]  # the columns' names
    objectives: tuple[Objective, ...]
    most: Ints  # cows a column may get
    least: Ints | None = None  # cows a column must get
    allowed: Mask | None = None  # (cows, columns); None allows every pair
    mean_limits: tuple[MeanLimit, ...] = ()
    budget: Budget | None = None
    max_sires: int | None = None  # counts bulls, not columns
    min_cows: int = 1  # for any bull that is used
    products: Products | None = None  # None where each column is a bull
