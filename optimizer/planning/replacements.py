"""The heifer calves that keep a herd at its size, after Penn State Extension."""

import math
from dataclasses import dataclass

from declared.settings import declare
from declared.values import Number


@dataclass(frozen=True)
class Replacements:
    cows: int = declare(100, Number(1, 1_000_000, whole=True), "Cows in the herd", "Milking and dry.")
    cull_rate: float = declare(0.35, Number(0, 1, unit="share"), "Cows that leave each year")
    losses: float = declare(
        0.1, Number(0, 1, unit="share"), "Heifers lost", "Those that die or are sold before they calve."
    )
    first_calving: float = declare(24.0, Number(15, 48), "Age at first calving, in months")

    @property
    def heifers_needed(self) -> int:
        """In a year."""
        return math.ceil(self.cows * self.cull_rate * self.first_calving / 24 * (1 + self.losses) - 1e-6)
