"""Limits that fix a cow's bull, or his breed."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from herds.breeding.breeds import breed_name
from optimizer.engine.problem import Ints
from optimizer.planning.limits.base import Limit, Remedy, Search
from wording import Sentence, Severity

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

OWN_BREED = Sentence("breeds.rule", Severity.PHRASE, "the rule that each cow gets a bull of her own breed")
HER_BREED = Sentence("breeds.why", Severity.PHRASE, "she gets {breed} bulls only")
NO_BULL_OF_BREED = Sentence(
    "breeds.no_bull",
    Severity.ERROR,
    "No {breed} bull is on offer for {cows}. Add {breed} bulls with a price and a net merit, or leave "
    "those cows out.",
)
ALLOW_CROSSING = Sentence(
    "breeds.advice", Severity.NOTE, "Allow crossing, so that any cow may get a bull of any breed."
)
LOCKS = Sentence("locks.rule", Severity.PHRASE, "the {count:,} locked mating", "the {count:,} locked matings")
MOVED = Sentence("locks.moved", Severity.PHRASE, "another bull is on {cows}")
OVER_SHARE = Sentence(
    "locks.over_share", Severity.ERROR, "Bull {bull} is locked to {cows}, but the share limit allows {most}."
)
OVER_SUPPLY = Sentence(
    "locks.over_supply", Severity.ERROR, "Bull {bull} is locked to {cows}, but his supply allows {most}."
)
RELEASE = Sentence("locks.advice", Severity.NOTE, "Release the locked mating of {cows}.")


class Breeds(Limit):
    rank = 25

    @property
    def name(self) -> str:
        return OWN_BREED()

    def why_barred(self, cow: int, bull: int) -> str:
        is_barred = self.scenario.bars["breed"][cow, bull]
        return HER_BREED(breed=breed_name(self.scenario.cow_breeds[cow])) if is_barred else ""

    def breach(self, assignment: Ints) -> str:
        cows = np.flatnonzero(self.scenario.bars["breed"][np.arange(len(assignment)), assignment])
        return self.name_cows(cows) if len(cows) else ""

    def lift(self, scenario: Scenario) -> Scenario:
        return replace(scenario, cow_breeds=(), sire_breeds=())

    def causes(self) -> list[str]:
        needs = np.where(self.scenario.dairy_cows, self.scenario.cow_breeds, "")
        return [
            NO_BULL_OF_BREED(breed=breed_name(breed), cows=self.name_cows(np.flatnonzero(needs == breed)))
            for breed in sorted(set(needs.tolist()) - {"", *self.scenario.sire_breeds})
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        return Remedy(lifted, ALLOW_CROSSING())


class Locks(Limit):
    rank = 60

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return bool(scenario.locks)

    @property
    def name(self) -> str:
        return LOCKS(len(self.scenario.locks))

    def breach(self, assignment: Ints) -> str:
        moved = [cow for cow, sire in self.scenario.locks.items() if assignment[cow] != sire]
        return MOVED(cows=self.name_cows(np.array(moved))) if moved else ""

    def lift(self, scenario: Scenario) -> Scenario:
        return replace(scenario, locks={})

    def causes(self) -> list[str]:
        scenario = self.scenario
        fixed = scenario.cows_per_sire(np.array(list(scenario.locks.values())))
        causes: list[str] = []
        for sire in np.flatnonzero(fixed > scenario.most_cows):
            most = int(scenario.most_cows[sire])
            over = OVER_SHARE if most == scenario.share_caps[sire] else OVER_SUPPLY
            cows = np.array([cow for cow, hers in scenario.locks.items() if hers == sire])
            causes.append(over(bull=self.name_bull(sire), cows=self.name_cows(cows), most=most))
        return causes

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        locks = self.scenario.locks
        elsewhere = np.zeros(lifted.inbreeding.shape, dtype=np.bool_)
        elsewhere[list(locks)] = True
        elsewhere[list(locks), list(locks.values())] = False
        cows = search.fewest_on(lifted, elsewhere)
        released = set(cows.tolist())
        kept = {cow: sire for cow, sire in locks.items() if cow not in released}
        return Remedy(replace(lifted, locks=kept), RELEASE(cows=self.name_cows(cows)))
