"""A made-up Jersey population with deep pedigrees and popular sires, for the demo, tests and benchmarks."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from herds.files.records import CowRecord, DiscountTier, PedigreeRecords, SireRecord
from herds.pedigree.graph import UNKNOWN, Floats, Indices, PedigreeGraph

_BULLS_PER_GENERATION = 120
_BULL_DAMS = 200
_POPULARITY = 0.927  # each bull's use relative to the one ranked above him; gives 8% in 16 generations
_DAMS_PER_DAUGHTER = 0.8
_MENDELIAN_SD = 70.0  # NM$
_JH1_FREQUENCY = 0.1
_STUDS = {901: "Simulated Stud A", 902: "Simulated Stud B", 903: "Simulated Stud C"}


@dataclass(frozen=True)
class Simulation:
    cows: list[CowRecord]
    sires: list[SireRecord]
    pedigree: PedigreeRecords

    def write(self, folder: Path | str) -> None:
        """Writes herd.csv, sires.csv and pedigree.csv in the plain layout."""
        folder = Path(folder)
        folder.mkdir(parents=True, exist_ok=True)
        _write(folder / "herd.csv", [_cells(cow, ("lactation",)) | dict(cow.traits) for cow in self.cows])
        columns = ("price", "naab", "stud", "calving_ease", "sexed_price", "semen")
        _write(folder / "sires.csv", [_cells(sire, columns) | dict(sire.traits) for sire in self.sires])
        rows = zip(self.pedigree.ids, self.pedigree.sires, self.pedigree.dams, strict=True)
        _write(folder / "pedigree.csv", [{"id": own, "sire": sire, "dam": dam} for own, sire, dam in rows])


def simulate(
    *, cows: int, sires: int, generations: int = 16, seed: int = 0, extras: bool = False
) -> Simulation:
    """With `extras`, the same animals also get the columns that farm rules and further objectives use."""
    rng = np.random.default_rng(seed)
    population = _Population(rng)
    herd, bulls = population.evolve(cows, sires, generations)
    pedigree, order = PedigreeGraph.ordered(population.sire, population.dam)
    kept = np.sort(order[pedigree.ancestors(np.argsort(order)[np.concatenate([herd, bulls])])]).tolist()

    names = {animal: f"SIM-A{number}" for number, animal in enumerate(kept, 1)} | {UNKNOWN: ""}
    names |= {animal: f"SIM-C{number}" for number, animal in enumerate(herd.tolist(), 1)}
    names |= {animal: f"SIM-B{number}" for number, animal in enumerate(bulls.tolist(), 1)}
    fathers, mothers = ([names[p] for p in side[kept].tolist()] for side in (population.sire, population.dam))
    records = PedigreeRecords("pedigree.csv", [names[animal] for animal in kept], fathers, mothers)

    cow_merit = population.merit[herd] - population.merit[herd].mean() + 220
    bull_merit = population.merit[bulls] - population.merit[bulls].mean() + 450
    prices = np.clip(np.rint(24 + (bull_merit - 450) / 16 + rng.normal(0, 5, sires)), 8, 75)
    simulation = Simulation(
        [
            CowRecord(id=f"SIM-C{n}", name=f"Simulated cow {n}", net_merit=merit)
            for n, merit in enumerate(np.rint(cow_merit).tolist(), 1)
        ],
        [
            SireRecord(id=f"SIM-B{n}", name=f"Simulated bull {n}", net_merit=merit, price=price)
            for n, (merit, price) in enumerate(
                zip(np.rint(bull_merit).tolist(), prices.tolist(), strict=True), 1
            )
        ],
        records,
    )
    return _with_extras(simulation, rng) if extras else simulation


class _Population:
    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self.sire: Indices = np.empty(0, np.intp)
        self.dam: Indices = np.empty(0, np.intp)
        self.merit: Floats = np.empty(0)

    def evolve(self, cows: int, sires: int, generations: int) -> tuple[Indices, Indices]:
        """Returns the herd and the bulls on offer, an eighth of whom may have daughters in it."""

        def females(back: int) -> int:
            return max(_BULL_DAMS, int((cows + sires) * _DAMS_PER_DAUGHTER**back))

        males, dams = (
            self._add(np.full((2, n), UNKNOWN)) for n in (_BULLS_PER_GENERATION, females(generations))
        )
        for back in range(generations - 1, 0, -1):
            males = self._ranked(males)
            males, dams = (
                self._breed(_BULLS_PER_GENERATION, males, dams[:_BULL_DAMS]),
                self._breed(females(back), males, dams),
            )
        males = self._ranked(males)
        proven = males[1::2][: sires // 8]
        young = self._breed(sires - len(proven), males, dams)
        return self._breed(cows, males, dams), self._rng.permutation(np.concatenate([proven, young]))

    def _ranked(self, males: Indices) -> Indices:
        """By reputation, which follows merit only in part."""
        return males[np.argsort(-self.merit[males] - self._rng.normal(0, 3 * _MENDELIAN_SD, len(males)))]

    def _breed(self, count: int, males: Indices, dams: Indices) -> Indices:
        use = np.cumsum(_POPULARITY ** np.arange(len(males)))
        ranks = use.searchsorted((np.arange(count) + self._rng.random(count)) / max(count, 1) * use[-1])
        sires = self._rng.permutation(males[ranks])
        return self._add(np.array([sires, np.resize(self._rng.permutation(dams), count)]))

    def _add(self, parents: Indices) -> Indices:
        count = parents.shape[1]
        merit = np.append(self.merit, 0)[parents].mean(axis=0) + self._rng.normal(0, _MENDELIAN_SD, count)
        self.sire, self.dam = np.append(self.sire, parents[0]), np.append(self.dam, parents[1])
        self.merit = np.append(self.merit, merit)
        return np.arange(len(self.merit) - count, len(self.merit))


def _with_extras(simulation: Simulation, rng: np.random.Generator) -> Simulation:
    def jh1() -> dict[str, int]:
        return {"JH1": 1} if rng.random() < 2 * _JH1_FREQUENCY else {}

    cows = [
        replace(
            cow, lactation=min(6, int(rng.geometric(0.3)) - 1), recessives=jh1() if rng.random() < 0.5 else {}
        )
        for cow in simulation.cows
    ]
    sires = []
    for number, sire in enumerate(simulation.sires, 1):
        stud = int(rng.choice(list(_STUDS)))
        traits = {
            "DPR": round(rng.normal(0, 1.3), 1),
            "SCS": round(rng.normal(2.95, 0.12), 2),
            "Reliability": float(rng.integers(65, 100)),
        }
        ease = round(max(1.0, rng.normal(2.3, 0.5)), 1)
        sires.append(
            replace(
                sire,
                naab=f"{stud}JE{number}",
                stud=_STUDS[stud],
                calving_ease=ease,
                recessives=jh1(),
                traits=traits,
                reliability=traits["Reliability"],
            )
        )
    return Simulation(cows, sires, simulation.pedigree)


def with_products(simulation: Simulation, seed: int = 0) -> Simulation:
    """Adds a sexed price to two bulls in three, stature to everyone, and a beef bull for each stud."""
    rng = np.random.default_rng([seed, 1])

    def stature(spread: float) -> dict[str, float]:
        return {"STA": round(rng.normal(0.3, spread), 1)}

    cows = [replace(cow, traits=stature(1.0)) for cow in simulation.cows]
    sires = [
        replace(
            sire,
            sexed_price=round((sire.price or 0) * 1.4 + 12) if rng.random() < 2 / 3 else None,
            traits={**sire.traits, **stature(1.2)},
        )
        for sire in simulation.sires
    ]
    beef = [
        SireRecord(
            id=f"SIM-BEEF{n}",
            name=f"Simulated beef bull {n}",
            naab=f"{stud}AN{n}",
            stud=name,
            semen="beef",
            price=6.0 + 2 * n,
            calving_ease=4.0 - n,
        )
        for n, (stud, name) in enumerate(_STUDS.items(), 1)
    ]
    return Simulation(cows, [*sires, *beef], simulation.pedigree)


def tariff(tiers: Sequence[tuple[int, float]]) -> list[DiscountTier]:
    """The same made-up tiers at each simulated stud."""
    return [DiscountTier(stud, units, percent) for stud in _STUDS.values() for units, percent in tiers]


def _cells(animal: CowRecord | SireRecord, columns: Iterable[str]) -> dict[str, object]:
    cells = {column: getattr(animal, column) for column in ("id", "name", "net_merit", *columns)}
    return cells | {"carrier": " ".join(animal.recessives)}


def _write(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    columns = [
        column
        for column in dict.fromkeys(key for row in rows for key in row)
        if any(row.get(column) not in (None, "") for row in rows)
    ]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
