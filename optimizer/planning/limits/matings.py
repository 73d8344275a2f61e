"""Limits on which bull a given cow may get."""

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np

from herds.breeding.breeds import breed_names
from herds.pedigree.wording import counted, listed
from optimizer.engine.problem import Ints
from optimizer.planning.limits.base import Limit, Remedy, Search, with_rules
from optimizer.planning.scenario import Bar, Scenario
from optimizer.planning.wording import figure


class PairLimit(Limit):
    bar: Bar
    field: str

    @property
    def value(self) -> float:
        return float(getattr(self.rules, self.field))

    @abstractmethod
    def looser_values(self) -> list[float]: ...

    @abstractmethod
    def advice(self, value: float) -> str: ...

    def at(self, scenario: Scenario, value: float | None) -> Scenario:
        return with_rules(scenario, **{self.field: value})

    def lift(self, scenario: Scenario) -> Scenario:
        return self.at(scenario, None)

    def breach(self, assignment: Ints) -> str:
        cows = np.flatnonzero(self.scenario.bars[self.bar][np.arange(len(assignment)), assignment])
        return self.name_cows(cows) if len(cows) else ""

    def causes(self) -> list[str]:
        scenario, barred = self.scenario, self.scenario.bars[self.bar]
        causes = []
        if len(stranded := np.flatnonzero(barred.all(axis=1))):
            causes.append(f"Every bull is ruled out for {self.name_cows(stranded)} by {self.name}.")
        if clashes := [(cow, sire) for cow, sire in scenario.locks.items() if barred[cow, sire]]:
            matings = listed(
                [f"cow {scenario.cows[cow].id} to {self.name_bull(sire)}" for cow, sire in clashes]
            )
            causes.append(f"A locked mating breaks {self.name}: {matings}.")
        return causes

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        value = search.first_that_works(self.looser_values(), lambda value: self.at(lifted, value))
        remedied = self.at(lifted, value)
        advice = f"Drop {self.name}" if value is None else self.advice(value)
        cows = search.fewest_on(remedied, self.scenario.bars[self.bar])
        return Remedy(remedied, f"{advice}. That is needed for {self.name_cows(cows)}.")


def _hundredths(above: float, up_to: float) -> list[float]:
    return [step / 100 for step in range(math.floor(above * 100 + 1e-6) + 1, math.ceil(up_to * 100) + 2)]


class Inbreeding(PairLimit):
    bar, field = "inbreeding", "max_inbreeding"

    @property
    def name(self) -> str:
        return f"the inbreeding limit of {figure(self.value)}%"

    def looser_values(self) -> list[float]:
        return _hundredths(self.value, float(self.scenario.known_inbreeding().max()))

    def advice(self, value: float) -> str:
        return f"Raise the inbreeding limit to {figure(value)}%"


class CalvingEase(PairLimit):
    bar, field = "calving_ease", "heifer_calving_ease"

    @property
    def name(self) -> str:
        return f"the calving-ease limit of {figure(self.value)} for heifers"

    def looser_values(self) -> list[float]:
        ease = self.scenario.calving_ease
        return [float(value) for value in np.unique(ease[ease > self.value])]

    def advice(self, value: float) -> str:
        return f"Raise the calving-ease limit to {figure(value)}"


class Recessives(PairLimit):
    bar, field = "recessive", "recessive_risk"

    @property
    def name(self) -> str:
        return f"the bar on a {figure(self.value)}% chance of a calf with a recessive defect"

    def looser_values(self) -> list[float]:
        return _hundredths(self.value, 99.99)

    def advice(self, value: float) -> str:
        return f"Add bulls that are free of the defect, or raise the recessive threshold to {figure(value)}%"


class Breeds(Limit):
    name = "the rule that each cow gets a bull of her own breed"

    def breach(self, assignment: Ints) -> str:
        cows = np.flatnonzero(self.scenario.bars["breed"][np.arange(len(assignment)), assignment])
        return self.name_cows(cows) if len(cows) else ""

    def lift(self, scenario: Scenario) -> Scenario:
        return replace(scenario, cow_breeds=(), sire_breeds=())

    def causes(self) -> list[str]:
        needs = np.array(self.scenario.cow_breeds)
        return [
            f"No {breed_names([breed])} bull is on offer for "
            f"{self.name_cows(np.flatnonzero(needs == breed))}. Add {breed_names([breed])} bulls with a "
            "price and a net merit, or leave those cows out."
            for breed in sorted(set(self.scenario.cow_breeds) - {"", *self.scenario.sire_breeds})
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        return Remedy(lifted, "Allow crossing, so that any cow may get a bull of any breed.")


class Locks(Limit):
    @property
    def name(self) -> str:
        return f"the {counted(len(self.scenario.locks), 'locked mating')}"

    def breach(self, assignment: Ints) -> str:
        moved = [cow for cow, sire in self.scenario.locks.items() if assignment[cow] != sire]
        return f"another bull is on {self.name_cows(np.array(moved))}" if moved else ""

    def lift(self, scenario: Scenario) -> Scenario:
        return replace(scenario, locks={})

    def causes(self) -> list[str]:
        scenario = self.scenario
        fixed = scenario.cows_per_sire(np.array(list(scenario.locks.values())))
        causes = []
        for sire in np.flatnonzero(fixed > scenario.problem.most):
            most = int(scenario.problem.most[sire])
            limit = "the share limit" if most == scenario.share_caps[sire] else "his supply"
            cows = np.array([cow for cow, hers in scenario.locks.items() if hers == sire])
            bull = self.name_bull(sire)
            causes.append(f"Bull {bull} is locked to {self.name_cows(cows)}, but {limit} allows {most}.")
        return causes

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        locks = self.scenario.locks
        elsewhere = np.zeros(lifted.inbreeding.shape, dtype=np.bool_)
        elsewhere[list(locks)] = True
        elsewhere[list(locks), list(locks.values())] = False
        cows = search.fewest_on(lifted, elsewhere)
        released = set(cows.tolist())
        kept = {cow: sire for cow, sire in locks.items() if cow not in released}
        return Remedy(replace(lifted, locks=kept), f"Release the locked mating of {self.name_cows(cows)}.")
