"""From the cows that each product gets to the straws that are bought, and what they cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer import engine
from optimizer.engine.problem import Floats, Ints
from optimizer.planning.discounts import StudDiscount
from optimizer.planning.limits.base import NO_LIMIT, ROUNDING


@dataclass(frozen=True, eq=False)
class Ordering:
    """The arrays run over the products."""

    price: Floats
    services: Floats
    in_tank: Ints
    max_units: Ints
    pack: int
    discounts: Sequence[StudDiscount]

    @property
    def is_plain(self) -> bool:
        """Each straw costs its list price, and none is spare."""
        return self.pack == 1 and not self.terms.discounts

    @cached_property
    def most_units(self) -> Ints:
        """That can be bought, in whole packs."""
        return np.where(self.max_units < NO_LIMIT, self.max_units // self.pack * self.pack, NO_LIMIT)

    @cached_property
    def terms(self) -> engine.Budget:
        """With no limit."""
        discounts = tuple(
            engine.VolumeDiscount(own.columns, tuple((units, percent / 100) for units, percent in own.tiers))
            for own in self.discounts
            if own.tiers and len(own.columns)
        )
        services = self.services if np.ptp(self.services) else float(self.services[0])
        supply = self.most_units if discounts else None
        return engine.Budget(self.price, self.in_tank, services, np.inf, self.pack, discounts, supply)

    def straws(self, cows: Ints) -> Ints:
        return np.ceil(cows * self.services - ROUNDING).astype(np.int64)

    def cows_within(self, straws: Ints) -> Ints:
        return np.floor((straws + ROUNDING) / self.services).astype(np.int64)

    def purchase(self, cows: Ints) -> engine.Bought:
        return engine.purchase(self.terms, cows)
