"""What the files say of each traced animal that an estimate of inbreeding can use: breed, year and EFI."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from herds.breeding.breeds import breed_of
from herds.breeding.tracing import Trace, limited
from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.pedigree.composition import CROSSBRED, breed_share, plain_breed
from herds.pedigree.graph import Floats, Indices
from herds.pedigree.ids import BREEDS, ParsedIds


def published_efi(animal: AnimalRecord) -> float | None:
    """The genomic figure only where it is all there is. A pedigree EFI of 0 is a blank."""
    return animal.efi or animal.genomic_efi


def pure_breed(animal: AnimalRecord, ids: ParsedIds) -> str:
    breed = plain_breed(breed_of(animal, ids))
    return "" if breed in CROSSBRED else breed


class Evidence:
    """The pedigree of the cows, the candidates and the reference bulls, within the limit on generations."""

    def __init__(
        self,
        trace: Trace,
        cows: Sequence[CowRecord],
        offered: Sequence[SireRecord],
        reference: Sequence[SireRecord],
        generations: int | None,
        ids: ParsedIds,
    ) -> None:
        self._trace, self._ids = trace, ids
        wanted = trace.places([*cows, *offered, *reference])
        self.pedigree, self._kept = limited(trace.linked.pedigree, wanted, generations)
        self.cows, self.bulls, _ = np.split(
            np.searchsorted(self._kept, wanted), np.cumsum([len(cows), len(offered)])
        )
        self.named, self.years = trace.linked.named[self._kept], trace.linked.years[self._kept]

    def places(self, animals: Sequence[AnimalRecord]) -> Indices:
        return np.searchsorted(self._kept, self._trace.places(animals))

    @cached_property
    def _breeds(self) -> list[str]:
        breeds = [self._ids[text].breed for text in self._trace.linked.ids]
        for record, animal in self._trace.records:
            breeds[animal] = breed_of(record, self._ids)
        return [plain_breed(breeds[animal]) for animal in self._kept.tolist()]

    @cached_property
    def main_breed(self) -> str:
        """The commonest among the cows and candidates, or else among their ancestors."""
        listed = [self._breeds[animal] for animal in (*self.cows.tolist(), *self.bulls.tolist())]
        counts = Counter(filter(BREEDS.__contains__, listed)) or Counter(
            filter(BREEDS.__contains__, self._breeds)
        )
        return min(counts, key=lambda breed: (-counts[breed], breed), default="")

    def cow_shares(self, breed: str) -> Floats:
        """A cow whose breed nothing shows counts as the bull's own, which is the careful side."""
        if set(self._breeds) <= {"", breed}:
            return np.ones(len(self.cows))
        return np.nan_to_num(breed_share(self.pedigree, self._breeds, breed, self.cows)[self.cows], nan=1.0)

    def efi(self, breed: str, level: float) -> Floats:
        """In percent, for the animals whose EFI is with this breed."""
        figures = np.full(len(self._trace.linked.ids), np.nan)
        genomic_cows = []
        for record, animal in self._trace.records:
            efi = published_efi(record)
            if efi is None or (pure_breed(record, self._ids) or self.main_breed) != breed:
                continue
            # With no parents and no inbreeding, his publisher did not know his ancestry either.
            is_guess = record.own_inbreeding == 0 and not (record.sire or record.dam)
            figures[animal] = max(efi, level) if is_guess else efi
            if isinstance(record, CowRecord) and not record.efi:
                genomic_cows.append(animal)
        if genomic_cows:  # each laboratory has a scale of its own, so only their differences count
            figures[genomic_cows] += level - np.sort(figures[genomic_cows]).mean()
        return figures[self._kept]
