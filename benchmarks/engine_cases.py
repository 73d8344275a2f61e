"""The simulated herds, hard cases and weightings that the engine is measured on."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from herds.breeding import assemble
from herds.breeding.data import BreedingData
from herds.breeding.simulation import Simulation, simulate
from optimizer.engine import Problem
from optimizer.planning import Options, Rules, build_scenario
from surveys.ahp.objectives import STANDARD

Twist = Literal["none", "brothers", "no pedigree", "tight share", "all rules"]
Timed = Literal["plan", "kinship and plan", "new weights", "command"]
Weighting = tuple[float, float, float]

USUAL: tuple[Weighting, ...] = ((0.6, 0.3, 0.1), (0.2, 0.7, 0.1), (0.1, 0.2, 0.7), (0.34, 0.33, 0.33))
LOPSIDED: tuple[Weighting, ...] = ((0.98, 0.01, 0.01), (0.01, 0.98, 0.01), (0.01, 0.01, 0.98))
FAMILY = 4


@dataclass(frozen=True)
class Case:
    cows: int
    sires: int
    twist: Twist = "none"
    timed: Timed = "plan"
    weightings: tuple[Weighting, ...] = USUAL

    def records(self, seed: int) -> Simulation:
        herd = simulate(cows=self.cows, sires=self.sires, seed=seed, extras=self.twist == "all rules")
        return _with_brothers(herd) if self.twist == "brothers" else herd

    def problem(self, herd: Simulation) -> Problem:
        data = assemble(
            herd.cows, herd.sires, pedigrees=[] if self.twist == "no pedigree" else [herd.pedigree]
        )
        rules = all_rules(data) if self.twist == "all rules" else Rules()
        options = Options(max_share=1 / self.sires) if self.twist == "tight share" else Options()
        return build_scenario(data, STANDARD, rules, options).problem


CASES = {
    "76x49": Case(76, 49),
    "500x100": Case(500, 100),
    "2000x200": Case(2000, 200),
    "10000x300": Case(10_000, 300, timed="kinship and plan"),
    "1000x5000": Case(1000, 5000, timed="kinship and plan"),
    "50000x500": Case(50_000, 500, timed="kinship and plan", weightings=USUAL[::3]),
    "new-weights": Case(2000, 200, timed="new weights"),
    "command": Case(500, 100, timed="command"),
    "brothers": Case(2000, 200, "brothers"),
    "no-pedigree": Case(2000, 200, "no pedigree"),
    "tight-share": Case(2000, 200, "tight share", weightings=USUAL[:1]),
    "lopsided": Case(2000, 200, weightings=LOPSIDED),
    "all-rules": Case(2000, 200, "all rules"),
}


def named(weighting: Weighting) -> dict[str, float]:
    return {spec.key: weight for spec, weight in zip(STANDARD, weighting, strict=True)}


def _with_brothers(herd: Simulation) -> Simulation:
    """The bulls come in sets of full brothers, equal in merit and price."""
    eldest = {sire.id: herd.sires[place - place % FAMILY] for place, sire in enumerate(herd.sires)}
    pedigree = herd.pedigree
    row = {animal: place for place, animal in enumerate(pedigree.ids)}
    rows = [row[eldest[animal].id if animal in eldest else animal] for animal in pedigree.ids]
    return Simulation(
        herd.cows,
        [
            replace(sire, net_merit=eldest[sire.id].net_merit, price=eldest[sire.id].price)
            for sire in herd.sires
        ],
        replace(pedigree, sires=[pedigree.sires[r] for r in rows], dams=[pedigree.dams[r] for r in rows]),
    )


def all_rules(data: BreedingData) -> Rules:
    """Every kind of rule at once."""
    cows, sires = len(data.cows), data.sires
    by_merit = sorted(sires, key=lambda sire: -(sire.net_merit or 0))
    safe = [sire for sire in by_merit if (sire.calving_ease or 0) <= 2.3 and not sire.recessives]
    locked = safe[len(safe) // 4]
    unrelated = np.argsort(data.kinship[:50, sires.index(locked)], kind="stable")[:5]
    return Rules(
        max_inbreeding=12.5,
        heifer_calving_ease=2.3,
        use_tank=True,
        in_tank={sire.id: cows // 20 for sire in (by_merit[len(sires) // 4], by_merit[len(sires) // 2])},
        max_units={sire.id: cows // 5 for sire in by_merit[1:12:2]},
        budget=round(cows * 2 * float(np.median([sire.price or 0 for sire in sires]))),
        min_average={"DPR": 0.5},
        max_average={"SCS": 2.92},
        max_sires=12,
        min_cows=cows // 50,
        locks={data.cows[cow].id: locked.id for cow in unrelated},
        excluded_sires=[by_merit[0].id],
        left_out_cows=[cow.id for cow in data.cows[-cows // 100 :]],
    )
