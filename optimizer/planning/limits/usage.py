"""Limits on how many cows each bull gets."""

import math
from dataclasses import replace

import numpy as np

from herds.breeding.breeds import breed_names
from herds.pedigree.wording import counted, listed
from optimizer.engine.problem import Ints
from optimizer.planning.limits.base import Limit, Remedy, Search, with_rules
from optimizer.planning.scenario import NO_LIMIT, ROUNDING, Scenario
from optimizer.planning.wording import figure


def share_for(cap: int, cows: int) -> float:
    """The share with the fewest decimals, from two up, that gives a bull exactly `cap` cows."""
    decimals = 2
    while True:
        share = -(-cap * 10**decimals // cows) / 10**decimals
        if math.floor(share * cows + ROUNDING) == cap:
            return float(share)
        decimals += 1


class Share(Limit):
    @property
    def name(self) -> str:
        share, cap = self.scenario.options.max_share, self.scenario.share_cap
        if self.scenario.sire_breeds:
            return f"the share limit of {figure(share * 100)}% of each breed's cows"
        return f"the share limit of {figure(share * 100)}% ({counted(cap, 'cow')} a bull)"

    def at(self, scenario: Scenario, share: float) -> Scenario:
        return replace(scenario, options=replace(scenario.options, max_share=share))

    def lift(self, scenario: Scenario) -> Scenario:
        return self.at(scenario, 1.0)

    def breach(self, assignment: Ints) -> str:
        counts = self.scenario.cows_per_sire(assignment)
        over = np.flatnonzero(counts > self.scenario.share_caps)
        return listed([f"{self.name_bull(sire)} has {counts[sire]}" for sire in over])

    def causes(self) -> list[str]:
        scenario = self.scenario
        groups = {"": (len(scenario.cows), len(scenario.cows), len(scenario.sires))}
        if scenario.sire_breeds:
            groups = {
                f"{breed_names([breed])} ": (scenario.cow_breeds.count(breed), cows, bulls)
                for breed, cows in scenario.cows_open_to.items()
                if (bulls := scenario.sire_breeds.count(breed))
            }
        return [
            f"There are too few {breed}bulls: under {self.name}, {cows:,} cows need at least {needed:,} "
            f"bulls, and only {bulls:,} can be used. To keep that limit, add "
            f"{counted(needed - bulls, f'{breed}bull')} with a price and a net merit."
            for breed, (cows, among, bulls) in groups.items()
            if (needed := math.ceil(cows / scenario.cap_among(among))) > bulls
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        sizes = set(lifted.cows_open_to.values()) - {0} or {len(lifted.cows)}
        shares = {share_for(cap, n) for n in sizes for cap in range(self.scenario.cap_among(n) + 1, n)}
        share = search.first_that_works(sorted(shares), lambda share: self.at(lifted, share)) or 1.0
        remedied = self.at(lifted, share)
        each = " of each breed" if lifted.sire_breeds else f", {counted(remedied.share_cap, 'cow')} a bull"
        return Remedy(remedied, f"Raise the share limit to {figure(share)} ({figure(share * 100)}%{each}).")


class Supply(Limit):
    @property
    def name(self) -> str:
        limited = np.flatnonzero(self.scenario.max_units < NO_LIMIT)
        return f"the limited supply of {listed([self.name_bull(sire) for sire in limited], most=5)}"

    def with_extra(self, scenario: Scenario, units: int) -> Scenario:
        return replace(scenario, max_units=np.minimum(self.scenario.max_units + units, NO_LIMIT))

    def lift(self, scenario: Scenario) -> Scenario:
        return self.with_extra(scenario, NO_LIMIT)

    def breach(self, assignment: Ints) -> str:
        scenario = self.scenario
        units = scenario.units_to_order(scenario.cows_per_sire(assignment))
        return listed(
            [
                f"{self.name_bull(sire)} needs {counted(units[sire], 'unit')} of {scenario.max_units[sire]}"
                for sire in np.flatnonzero(units > scenario.max_units)
            ]
        )

    def causes(self) -> list[str]:
        covered, cows = int(self.scenario.supply_cap.sum()), len(self.scenario.cows)
        return (
            [f"The semen on offer covers {covered:,} of the {counted(cows, 'cow')}."]
            if covered < cows
            else []
        )

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        enough = int(lifted.straws_for[-1])
        extra = (
            search.first_that_works(range(1, enough), lambda units: self.with_extra(lifted, units)) or enough
        )
        advice = f"Add bulls, or find {counted(extra, 'more unit')} of each bull whose supply is limited."
        return Remedy(self.with_extra(lifted, extra), advice)


class Tank(Limit):
    @property
    def name(self) -> str:
        return "the request to use up the tank"

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, use_tank=False)

    def breach(self, assignment: Ints) -> str:
        scenario = self.scenario
        counts = scenario.cows_per_sire(assignment)
        left = scenario.in_tank - scenario.straws_for[counts]
        return listed(
            [
                f"{self.name_bull(sire)} has {counted(left[sire], 'straw')} left"
                for sire in np.flatnonzero(counts < scenario.tank_cows)
            ]
        )

    def causes(self) -> list[str]:
        scenario = self.scenario
        cows, cap = len(scenario.cows), scenario.share_caps
        if scenario.tank_cows.sum() > cows:
            straws = counted(int(scenario.in_tank.sum()), "straw")
            return [f"Using up the tank's {straws} takes more than the {counted(cows, 'cow')} to breed."]
        return [
            f"Using up {counted(scenario.in_tank[sire], 'straw')} of {self.name_bull(sire)} takes "
            f"{scenario.tank_cows[sire]} cows, but the share limit allows {cap[sire]}."
            for sire in np.flatnonzero(scenario.tank_cows > cap)
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        return Remedy(lifted, f"Drop {self.name}. Straws that the plan uses still come off the order.")
