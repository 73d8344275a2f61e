"""Inbreeding that the pedigree does not show: which ground each breed has for an estimate, and its use."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from herds.breeding.breeds import breed_name
from herds.breeding.data import KINSHIP_SCALE
from herds.breeding.evidence import Evidence, published_efi, pure_breed
from herds.breeding.tracing import Trace
from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.pedigree.background import Background
from herds.pedigree.graph import Indices
from herds.pedigree.ids import ParsedIds
from herds.pedigree.kinship import fill_kinship
from herds.pedigree.trends import TRENDS, birth_years, levels_by_year
from wording import Sentence, Severity

Animal = TypeVar("Animal", CowRecord, SireRecord)
Scaled = NDArray[np.int32]
Mask = NDArray[np.bool_]
Source = Literal["bulls", "base", "cows", "own"]

# Bulls that stand for the breed. With pedigree files each one brings thousands of ancestors to link.
_REFERENCE_BULLS, _REFERENCE_BULLS_WITH_PEDIGREE = 500, 150
_BLOCK_PAIRS = 200_000

FROM_LEVEL: dict[Source, Sentence] = {
    "bulls": Sentence(
        "estimate.from_bulls",
        Severity.NOTE,
        "Inbreeding is estimated: to what the pedigree shows, it adds the breed's background, from the bulls'"
        " expected future inbreeding (EFI), which averages {percent:.1f}%.",
    ),
    "base": Sentence(
        "estimate.from_base",
        Severity.NOTE,
        "Inbreeding is estimated: to what the pedigree shows, it adds the breed's background, from the "
        "breed's level, given as {percent:.1f}%.",
    ),
    "cows": Sentence(
        "estimate.from_cows",
        Severity.NOTE,
        "Inbreeding is estimated: to what the pedigree shows, it adds the breed's background, from the cows' "
        "expected future inbreeding, which averages {percent:.1f}%.",
    ),
    "own": Sentence(
        "estimate.from_own",
        Severity.NOTE,
        "Inbreeding is estimated: to what the pedigree shows, it adds the breed's background, from the "
        "animals' published inbreeding, which averages {percent:.1f}%.",
    ),
}
BY_YEAR = Sentence(
    "estimate.by_year",
    Severity.NOTE,
    "Inbreeding is estimated: unknown ancestors count as average {breed} cattle of their time. A bull "
    "list with expected future inbreeding (EFI) would tell the bulls apart.",
)
NO_GROUND = Sentence(
    "estimate.no_ground",
    Severity.WARNING,
    "Nothing is added for the {breed} bulls, for lack of an EFI or the breed's level, so their calves may"
    " be more inbred than shown.",
)
BASE_UNUSED = Sentence(
    "estimate.base_unused",
    Severity.NOTE,
    "The breed's level of {percent:g}% is not used, since the bulls' own figures tell more.",
)
UNRATED = Sentence(
    "estimate.unrated",
    Severity.NOTE,
    "For {count:,} bull with no EFI, the estimate rests on his ancestors and on that mean.",
    "For {count:,} bulls with no EFI, the estimate rests on their ancestors and on that mean.",
)


@dataclass(frozen=True)
class Level:
    percent: float
    source: Source


def reference_bulls(
    cows: Sequence[CowRecord],
    offered: Sequence[SireRecord],
    listed: Sequence[SireRecord],
    base_inbreeding: float | None,
    ids: ParsedIds,
    *,
    with_pedigree: bool,
) -> list[SireRecord]:
    """Listed bulls to trace beside the candidates, so that a few priced ones do not stand for a breed."""
    if _level(cows, listed, base_inbreeding) is None:
        return []
    size = _REFERENCE_BULLS_WITH_PEDIGREE if with_pedigree else _REFERENCE_BULLS
    wanted = Counter(pure_breed(bull, ids) for bull in offered)
    chosen = {bull.id for bull in offered}
    sample = []
    for bull in sorted(listed, key=lambda bull: (zlib.crc32(bull.id.encode()), bull.id)):
        if bull.id not in chosen and 0 < wanted[breed := pure_breed(bull, ids)] < size:
            wanted[breed] += 1
            sample.append(bull)
    return sample


def _level(cows: Sequence[CowRecord], bulls: Sequence[SireRecord], base: float | None) -> Level | None:
    grounds: list[tuple[Source, Iterable[float | None]]] = [
        ("bulls", (bull.efi or None for bull in bulls)),
        ("bulls", (bull.genomic_efi for bull in bulls)),
        ("base", [base]),
        ("cows", map(published_efi, cows)),
        ("own", (animal.own_inbreeding or None for animal in (*cows, *bulls))),
    ]
    for source, figures in grounds:
        if given := sorted(figure for figure in figures if figure is not None):
            return Level(float(np.mean(given)), source)
    return None


class Estimator:
    def __init__(
        self,
        trace: Trace,
        cows: Sequence[CowRecord],
        offered: Sequence[SireRecord],
        reference: Sequence[SireRecord],
        generations: int | None,
        ids: ParsedIds,
    ) -> None:
        self._cows, self._offered, self._reference, self._ids = cows, offered, reference, ids
        self._is_dated = bool(trace.linked.years.any())
        self._gather = partial(Evidence, trace, cows, offered, reference, generations, ids)
        self.warnings: list[str] = []

    @cached_property
    def _evidence(self) -> Evidence:
        return self._gather()

    def _breed(self, animal: AnimalRecord) -> str:
        return pure_breed(animal, self._ids) or self._evidence.main_breed

    def _of_breed(self, animals: Sequence[Animal], breed: str) -> list[Animal]:
        return [animal for animal in animals if self._breed(animal) == breed]

    def estimate(
        self, known: Scaled, listed: Sequence[SireRecord], earlier: Sequence[SireRecord], base: float | None
    ) -> Scaled | None:
        """`known` with the rest added, or None if no breed has ground for that."""
        if not self._is_dated and _level(self._cows, [*listed, *earlier], base) is None:
            return None
        breeds = np.array([self._breed(bull) for bull in self._offered])
        total, groundless = None, []
        for breed in sorted(set(breeds.tolist())):
            cows = self._of_breed(self._cows, breed)
            level = _level(cows, self._of_breed(listed, breed), base)
            level = level or _level((), self._of_breed(earlier, breed), None)
            if level is None and not (breed in TRENDS and self._evidence.years.any()):
                groundless.append(breed)
                continue
            total = known.copy() if total is None else total
            if level:
                self._add_from_level(total, breeds == breed, breed, level)
                self.warnings += self._level_sentences(breeds == breed, breed, level, base)
            else:
                self._add_by_year(total, known, breeds == breed, breed)
                self.warnings.append(BY_YEAR(breed=breed_name(breed)))
        if total is not None:
            self.warnings += [NO_GROUND(breed=breed_name(breed)) for breed in groundless]
        return total

    def _add_from_level(self, total: Scaled, mask: Mask, breed: str, level: Level) -> None:
        evidence, own = self._evidence, _columns(mask)
        others = evidence.places(self._of_breed(self._reference, breed))
        background = Background(
            evidence.pedigree,
            evidence.named,
            np.unique(np.concatenate([evidence.bulls[own], others])),
            evidence.efi(breed, level.percent) / 100,
            level.percent / 100,
        )
        shares = evidence.cow_shares(breed)
        if not shares.any():
            return
        known_sums = np.concatenate([total[rows, own].sum(axis=1) for rows in _blocks(total)])
        mean_known = float(shares @ known_sums / shares.sum() / mask.sum()) / KINSHIP_SCALE
        hidden = background.hidden(evidence.cows, evidence.bulls[own], mean_known)
        scale = (shares * KINSHIP_SCALE).astype(np.float32)
        for rows in _blocks(total):
            known = np.divide(total[rows, own], KINSHIP_SCALE, dtype=np.float32)
            added = hidden.chance(rows) * (1 - known) * scale[rows, None]
            total[rows, own] += np.rint(added).astype(np.int32)

    def _add_by_year(self, total: Scaled, known: Scaled, mask: Mask, breed: str) -> None:
        evidence, own = self._evidence, _columns(mask)
        levels = levels_by_year(breed, birth_years(evidence.pedigree, evidence.years))
        whole = total if mask.all() else np.empty((len(total), int(mask.sum())), np.int32)
        fill_kinship(whole, evidence.pedigree, evidence.cows, evidence.bulls[own], levels, KINSHIP_SCALE)
        shares = evidence.cow_shares(breed)
        for rows in _blocks(total):
            added = (whole[rows] - known[rows, own]).clip(min=0) * shares[rows, None]
            total[rows, own] = known[rows, own] + np.rint(added).astype(np.int32)

    def _level_sentences(self, mask: Mask, breed: str, level: Level, base: float | None) -> Iterator[str]:
        yield FROM_LEVEL[level.source](percent=level.percent)
        if level.source == "bulls" and base is not None:
            yield BASE_UNUSED(percent=base)
        figures = self._evidence.efi(breed, level.percent)[self._evidence.bulls[mask]]
        if level.source == "bulls" and (unrated := np.isnan(figures).sum()):
            yield UNRATED(unrated)


def _columns(mask: Mask) -> Indices | slice:
    """A slice copies nothing, and most plans have one breed."""
    return slice(None) if mask.all() else np.flatnonzero(mask)


def _blocks(total: Scaled) -> Iterator[slice]:
    step = max(1, _BLOCK_PAIRS // total.shape[1])
    return (slice(start, start + step) for start in range(0, len(total), step))
