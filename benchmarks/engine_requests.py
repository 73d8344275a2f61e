"""Simulated requests of the kind that farms make: a herd, a list of bulls, weights and a mix of rules."""

import csv
import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.breed import Breed, Knowledge
from herds.breeding import KINSHIP_SCALE, BreedingData, assemble
from herds.breeding.simulation import Simulation, simulate
from herds.files.records import CowRecord, PedigreeRecords, SireRecord
from optimizer.engine import Problem
from optimizer.planning import Options, Rules, build_scenario
from surveys.ahp.objectives import STANDARD, ObjectiveSpec

# Mean, standard deviation, correlation with net merit, and decimals, roughly as in US sire summaries.
TRAITS = {
    "DPR": (0.0, 1.4, 0.1, 1),
    "PL": (3.5, 1.6, 0.5, 1),
    "SCS": (2.9, 0.14, -0.3, 2),
    "FAT": (70.0, 28.0, 0.7, 0),
    "PRO": (45.0, 15.0, 0.6, 0),
    "PTAT": (0.9, 0.8, 0.1, 2),
}
THIN = Knowledge("sire and grandsire, with a national list", recent_bulls=True)


@dataclass(frozen=True)
class FarmRequest:
    cows: list[CowRecord]
    bulls: list[SireRecord]
    pedigrees: list[PedigreeRecords]  # none where only sires and grandsires are known
    data: BreedingData
    weights: dict[str, float]
    services: float
    rules: dict[str, Any]

    def problem(self) -> Problem:
        traits = [
            ObjectiveSpec(key, key, "min" if key == "SCS" else "max") for key in self.weights if key in TRAITS
        ]
        options = Options(services=self.services)
        return build_scenario(self.data, [*STANDARD, *traits], Rules(**self.rules), options).problem

    def arguments(self, folder: Path) -> tuple[list[str], list[str]]:
        """Writes the files. Returns the arguments of `sireweb plan` without the rules, and the rules."""
        if self.pedigrees:
            Simulation(self.cows, self.bulls, self.pedigrees[0]).write(folder)
        else:
            _write(folder / "herd.csv", self.cows, ())
            _write(folder / "sires.csv", self.bulls, ("efi", "price"))
        kinds = ["herd", "sires", *["pedigree"] * len(self.pedigrees)]
        weights = ",".join(f"{key}{':min' * (key == 'SCS')}={value}" for key, value in self.weights.items())
        plain = [f"--{kind}={folder / kind}.csv" for kind in kinds]
        rules = [f"--{name.replace('_', '-')}={value}" for name, value in self.rules.items() if value != {}]
        rules = [rule for rule in rules if not rule.startswith("--min-average")]
        rules += [f"--min-average={key}={low}" for key, low in self.rules.get("min_average", {}).items()]
        return [*plain, f"--weights={weights}", f"--services={self.services}"], rules


def farm_request(seed: int, number: int) -> FarmRequest:
    """76 to 3,000 cows and 49 to 1,000 bulls, evenly on a log scale. Two in three have thin pedigrees."""
    rng = np.random.default_rng([seed, number])
    cows, offered = (round(math.exp(rng.uniform(*np.log(ends)))) for ends in ((76, 3000), (49, 1000)))
    if rng.random() < 2 / 3:
        files = _breed(seed, number % 2, offered > 200).files(THIN, cows=cows, candidates=offered)
        herd, listed, pedigrees = files.cows, files.sires, []
    else:
        deep = simulate(cows=cows, sires=offered, seed=int(rng.integers(1 << 30)))
        herd, listed, pedigrees = deep.cows, deep.sires, [deep.pedigree]
    bulls = _with_prices_and_traits(listed, rng)
    data = assemble(herd, bulls, pedigrees=pedigrees)
    keys = [spec.key for spec in STANDARD]
    if rng.random() < 1 / 3:
        keys += rng.permutation(list(TRAITS))[: rng.integers(1, 7)].tolist()
    shares = rng.dirichlet([3, 2, 2, *[1] * (len(keys) - 3)]).round(2).clip(min=0.01)
    weights, services = dict(zip(keys, shares.tolist(), strict=True)), float(rng.choice([2, 2.3, 2.7]))
    return FarmRequest(herd, bulls, pedigrees, data, weights, services, _rules(data, services, rng))


@cache
def _breed(seed: int, which: int, large: bool) -> Breed:
    return Breed(2 * seed + which, bulls=250 if large else 50)


def _with_prices_and_traits(listed: list[SireRecord], rng: np.random.Generator) -> list[SireRecord]:
    merit = np.array([bull.net_merit if bull.price else np.nan for bull in listed], dtype=np.float64)
    bulls = []
    for bull, z in zip(listed, ((merit - np.nanmean(merit)) / np.nanstd(merit)).tolist(), strict=True):
        if bull.price:
            traits = {
                key: round(mean + spread * (r * z + math.sqrt(1 - r * r) * rng.normal()), decimals)
                for key, (mean, spread, r, decimals) in TRAITS.items()
            }
            price = float(np.clip(round(26 + 6 * z + rng.normal(0, 5)), 8, 75))
            bull = replace(bull, price=price, traits=traits)
        bulls.append(bull)
    return bulls


def _rules(data: BreedingData, services: float, rng: np.random.Generator) -> dict[str, Any]:
    cows, share = len(data.cows), len(data.cows) // 5
    fewest_bulls = math.ceil(cows / share)
    bulls = [bull for bull in data.sires if bull.price]
    rules: dict[str, Any] = {}
    order = rng.choice(["max_sires", "min_cows", "both", "neither"], p=[0.35, 0.2, 0.3, 0.15])
    if order in ("max_sires", "both"):
        rules["max_sires"] = max(fewest_bulls, int(rng.integers(5, 13)))
    if order in ("min_cows", "both"):
        rules["min_cows"] = min(cows // fewest_bulls, int(rng.integers(5, 26)))
    if rng.random() < 1 / 3:  # The best bulls are dearer than this, so it binds.
        price = np.quantile([bull.price or 0 for bull in bulls], rng.uniform(0.3, 0.6))
        rules["budget"] = round(float(cows * services * price), -1)
    if rng.random() < 1 / 3:
        known = data.kinship if data.before_estimate is None else data.before_estimate
        usual = float(np.quantile(known, 0.8)) * 100 / KINSHIP_SCALE
        rules["max_inbreeding"] = max(float(rng.choice([3.125, 6.25])), math.ceil(usual))
    if rng.random() < 1 / 3:
        rules["min_average"] = {
            key: round(float(np.quantile([bull.traits[key] for bull in bulls], rng.uniform(0.5, 0.75))), 1)
            for key in ("DPR", "PL")[: rng.integers(1, 3)]
        }
    return rules


def _write(path: Path, animals: list[CowRecord] | list[SireRecord], more: tuple[str, ...]) -> None:
    columns = ("id", "breed", "birth_date", "net_merit", "sire", "mgs", *more)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [*columns, *(TRAITS if more else ())])
        writer.writeheader()
        for animal in animals:
            traits = dict(animal.traits) if isinstance(animal, SireRecord) else {}
            writer.writerow({column: getattr(animal, column) for column in columns} | traits)
