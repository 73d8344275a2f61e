"""Recognises a table of relationships, in which each animal meets itself, and checks its scale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wording import Sentence, Severity, joined

OTHER_SCALE = Sentence(
    "files.other_scale",
    Severity.NOTE,
    "Genomic relationships at an allele frequency of 0.5, and shares of identical markers, are on such a "
    "scale. Use relationships from a pedigree, or genomic ones that are scaled to it.",
)
DIAGONAL_OFF_SCALE = Sentence(
    "files.diagonal_off_scale",
    Severity.ERROR,
    "An animal's value with itself averages {own:.3g}, which would make the animals {percent:.0f}% "
    "inbred. This scale cannot be inbreeding.",
)
ABOVE_2 = Sentence(
    "files.above_2", Severity.ERROR, "A relationship cannot be above 2, and this table has {largest:g}."
)
NONE_UNRELATED = Sentence(
    "files.none_unrelated",
    Severity.ERROR,
    "No two animals here are unrelated, and the usual calf would be {percent:.0f}% inbred. This scale "
    "cannot be inbreeding.",
)

# The diagonal of a non-inbred animal, as each unit writes it.
SELF = {"relationship": 1.0, "fraction": 0.5, "percent": 50.0, "relationship_percent": 100.0}
# The bounds of an average relationship with oneself, which is 1 plus inbreeding.
LEAST_SELF, MOST_SELF = 0.75, 1.25


@dataclass(frozen=True)
class WrittenValues:
    """A table's values, as written."""

    own: NDArray[np.float64]  # of an animal with itself
    others: NDArray[np.float64]

    @property
    def has_diagonal(self) -> bool:
        """A cow and a bull may share a number by chance, but then their value does not stand out."""
        if not len(self.own) or not len(self.others):
            return False
        if len(self.own) == 1:
            return bool(max(LEAST_SELF, self.others.max()) < self.own[0] <= MOST_SELF)
        return bool(self.own.min() > np.quantile(self.others, 0.9) and np.median(self.own) >= 0.4)

    @property
    def unit(self) -> str:
        """The one whose diagonal is nearest."""
        usual = float(np.median(self.own))
        if LEAST_SELF <= usual < 20:
            return "relationship"
        return "fraction" if usual < LEAST_SELF else "percent" if usual < 75 else "relationship_percent"

    def objection(self, unit: str) -> str:
        """Why these cannot be inbreeding in that unit, if they cannot."""
        own, others = self.own / SELF[unit], self.others / SELF[unit]
        if self.has_diagonal and not LEAST_SELF <= own.mean() <= MOST_SELF:
            return joined(
                [DIAGONAL_OFF_SCALE(own=self.own.mean(), percent=100 * (own.mean() - 1)), OTHER_SCALE()]
            )
        if len(others) and others.max() > 2:
            return ABOVE_2(largest=self.others.max())
        # A few animals may all be full sibs, at 0.5. With a high diagonal, less than that is suspect.
        limit = 0.4 if self.has_diagonal and own.mean() > 1.15 else 0.5
        if len(others) > 1 and np.median(others) > limit + 1e-9 and others.min() > 0.3:
            return joined([NONE_UNRELATED(percent=50 * np.median(others)), OTHER_SCALE()])
        return ""
