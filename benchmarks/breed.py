"""A simulated breed with overlapping generations, and the parts of it that a farm would know."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from herds.files.records import CowRecord, PedigreeRecords, SireRecord
from herds.pedigree.graph import UNKNOWN, Floats, Indices, PedigreeGraph
from herds.pedigree.kinship import kinship

YEARS = 42
FIRST_YEAR = 1984
FOUNDING_YEARS = 5
REFERENCE_COWS = 400  # the sample of young cows that an EFI is the mean kinship with


@dataclass(frozen=True)
class Knowledge:
    """What the farm's files hold. At the least: each cow's and candidate's sire and maternal grandsire."""

    label: str
    recent_bulls: bool = False  # the last ten years' bulls, as a national list gives them
    blank_share: float = 0.0  # of the candidates, whose parents are left blank
    cow_efi: bool = False
    complete: bool = False
    complete_for_bulls: bool = False
    one_sire: bool = False  # every cow is by the same candidate


@dataclass(frozen=True)
class Files:
    cows: list[CowRecord]
    sires: list[SireRecord]
    pedigrees: list[PedigreeRecords]
    true_percent: Floats  # (cows, candidates), from the whole pedigree


class Breed:
    """Bulls are chosen on a noisy index and used for several years; their sons come from the best cows."""

    def __init__(self, seed: int, *, calves: int = 900, bulls: int = 40) -> None:
        self._rng = rng = np.random.default_rng(seed)
        self._seed = seed
        size = calves + bulls
        self.year = np.repeat(np.arange(YEARS), size)
        self.male = np.tile(np.arange(size) < bulls, YEARS)
        sire, dam = np.full((2, len(self.year)), UNKNOWN, np.intp)
        merit, index = np.zeros((2, len(self.year)))
        # Breeds differ in how far they lean on a few bulls.
        favour = rng.uniform(0.89, 0.95)
        for year in range(YEARS):
            born = np.flatnonzero(self.year == year)
            if year >= FOUNDING_YEARS:
                age = year - self.year
                males = np.flatnonzero(self.male & (age >= 2) & (age <= 7))
                females = np.flatnonzero(~self.male & (age >= 2) & (age <= 6))
                males, females = (group[np.argsort(-index[group])] for group in (males, females))
                sons, daughters = born[:bulls], born[bulls:]
                sire[sons], sire[daughters] = (
                    self._use(males, bulls, favour - 0.04),
                    self._use(males, calves, favour),
                )
                dam[sons] = rng.choice(females[: len(females) // 12], bulls)
                dam[daughters] = rng.choice(females, calves)
                merit[born] = (merit[sire[born]] + merit[dam[born]]) / 2
            merit[born] += rng.normal(0, 0.7 if year >= FOUNDING_YEARS else 1, size)
            index[born] = merit[born] + rng.normal(0, 0.7, size)
        self.sire, self.dam, self.index = sire, dam, index
        self._pedigree, order = PedigreeGraph.ordered(sire, dam)
        self._place = np.argsort(order)

    def _use(self, ranked: Indices, count: int, favour: float) -> Indices:
        chances = favour ** np.arange(len(ranked))
        return self._rng.choice(ranked, count, p=chances / chances.sum())

    def born_within(self, youngest: int, oldest: int, *, male: bool) -> Indices:
        age = YEARS - 1 - self.year
        return np.flatnonzero((self.male == male) & (age >= youngest) & (age <= oldest))

    def percent(self, cows: Indices, bulls: Indices) -> Floats:
        return 100 * kinship(self._pedigree, self._place[cows], self._place[bulls])

    @cached_property
    def _reference(self) -> Indices:
        young = self.born_within(0, 3, male=False)
        return np.random.default_rng([self._seed, 1]).choice(young, REFERENCE_COWS, replace=False)

    @cached_property
    def _efi(self) -> Floats:
        """Of the bulls of the last ten years and of the cows that a herd may have."""
        rated = np.concatenate([self.born_within(0, 9, male=True), self.born_within(1, 6, male=False)])
        efi = np.full(len(self.year), np.nan)
        efi[rated] = self.percent(rated, self._reference).mean(axis=1)
        return efi

    def files(self, known: Knowledge, *, cows: int = 150, candidates: int = 80) -> Files:
        """The same seed gives the same herd and candidates, whatever is known of them."""
        rng = np.random.default_rng([self._seed, 2])
        young = self.born_within(1, 5, male=True)
        best = young[np.argsort(-self.index[young] - rng.normal(0, 1, len(young)))]
        offered = np.sort(best[:candidates])
        pool = np.setdiff1d(self.born_within(1, 6, male=False), self._reference)
        # A farm buys some of the breed's bulls heavily, and others never.
        liking = rng.gamma(0.5, size=len(self.year))[self.sire[pool]] + 1e-9
        herd = np.sort(rng.choice(pool, cows, replace=False, p=liking / liking.sum()))
        if known.one_sire:
            daughters = np.bincount(self.sire[pool], minlength=len(self.year))
            herd = pool[self.sire[pool] == offered[daughters[offered].argmax()]][:cows]
        blank = set(rng.permutation(offered)[: round(known.blank_share * candidates)].tolist())
        recent = self.born_within(0, 9, male=True) if known.recent_bulls else offered[:0]
        bulls = np.union1d(offered, recent)
        listed = np.concatenate([herd, bulls])

        def fields(animal: int, with_efi: bool) -> dict[str, object]:
            named = animal not in blank
            return {
                "id": _name(animal),
                "breed": "JE",
                "birth_date": date(FIRST_YEAR + int(self.year[animal]), 6, 1),
                "net_merit": round(100 * float(self.index[animal])),
                "sire": _name(self.sire[animal]) if named else "",
                "mgs": _name(self.sire[self.dam[animal]]) if named else "",
                "efi": round(float(self._efi[animal]), 1) if with_efi else None,
            }

        for_sale = set(offered.tolist())
        traced = listed if known.complete else bulls if known.complete_for_bulls else listed[:0]
        return Files(
            [CowRecord(**fields(cow, known.cow_efi)) for cow in herd.tolist()],  # type: ignore[arg-type]
            [
                SireRecord(**fields(bull, True), price=20.0 if bull in for_sale else None)  # type: ignore[arg-type]
                for bull in bulls.tolist()
            ],
            [self._whole_pedigree(traced)] if len(traced) else [],
            self.percent(herd, offered),
        )

    def _whole_pedigree(self, animals: Indices) -> PedigreeRecords:
        rows = np.argsort(self._place)[self._pedigree.ancestors(self._place[animals])]
        births = ((FIRST_YEAR + self.year[rows]) * 10_000).tolist()
        own, sires, dams = (_names(column) for column in (rows, self.sire[rows], self.dam[rows]))
        return PedigreeRecords("simulated pedigree", own, sires, dams, births=births)


def _name(animal: int) -> str:
    return "" if animal == UNKNOWN else f"SIM-{animal}"


def _names(animals: Iterable[int]) -> list[str]:
    return [_name(animal) for animal in animals]
