"""Limits on how many cows each bull gets."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np

from herds.breeding.breeds import breed_name
from optimizer.engine.problem import Ints
from optimizer.planning.limits.base import (
    HAS,
    NO_LIMIT,
    ROUNDING,
    Limit,
    Remedy,
    Search,
    listed_or_none,
    with_rules,
)
from wording import Listing, Sentence, Severity, figure
from wording.nouns import COWS, STRAWS

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

SHARE = Sentence(
    "share.rule",
    Severity.PHRASE,
    "the share limit of {percent}% ({count:,} cow a bull)",
    "the share limit of {percent}% ({count:,} cows a bull)",
)
SHARE_BY_BREED = Sentence(
    "share.rule_by_breed", Severity.PHRASE, "the share limit of {percent}% of each breed's cows"
)
TOO_FEW = Sentence(
    "share.too_few_bulls",
    Severity.ERROR,
    "There are too few bulls: under {rule}, {cows:,} cows need at least {needed:,} bulls, and only "
    "{bulls:,} can be used. To keep that limit, add {count:,} bull with a price and a net merit.",
    "There are too few bulls: under {rule}, {cows:,} cows need at least {needed:,} bulls, and only "
    "{bulls:,} can be used. To keep that limit, add {count:,} bulls with a price and a net merit.",
)
TOO_FEW_OF_BREED = Sentence(
    "share.too_few_of_breed",
    Severity.ERROR,
    "There are too few {breed} bulls: under {rule}, {cows:,} cows need at least {needed:,} bulls, and "
    "only {bulls:,} can be used. To keep that limit, add {count:,} {breed} bull with a price and a net "
    "merit.",
    "There are too few {breed} bulls: under {rule}, {cows:,} cows need at least {needed:,} bulls, and "
    "only {bulls:,} can be used. To keep that limit, add {count:,} {breed} bulls with a price and a net "
    "merit.",
)
RAISE_SHARE = Sentence(
    "share.advice",
    Severity.NOTE,
    "Raise the share limit to {share} ({percent}%, {count:,} cow a bull).",
    "Raise the share limit to {share} ({percent}%, {count:,} cows a bull).",
)
RAISE_SHARE_BY_BREED = Sentence(
    "share.advice_by_breed", Severity.NOTE, "Raise the share limit to {share} ({percent}% of each breed)."
)
SUPPLY = Sentence("supply.rule", Severity.PHRASE, "the limited supply of {bulls}")
NEEDS = Sentence(
    "supply.breach",
    Severity.PHRASE,
    "{bull} needs {count:,} unit of {most}",
    "{bull} needs {count:,} units of {most}",
)
COVERS = Sentence(
    "supply.covers",
    Severity.ERROR,
    "The semen on offer covers {covered:,} of the {count:,} cow.",
    "The semen on offer covers {covered:,} of the {count:,} cows.",
)
FIND_MORE = Sentence(
    "supply.advice",
    Severity.NOTE,
    "Add bulls, or find {count:,} more unit of each bull whose supply is limited.",
    "Add bulls, or find {count:,} more units of each bull whose supply is limited.",
)
TANK = Sentence("tank.rule", Severity.PHRASE, "the request to use up the tank")
LEFT = Sentence(
    "tank.breach", Severity.PHRASE, "{bull} has {count:,} straw left", "{bull} has {count:,} straws left"
)
TANK_TOO_FULL = Sentence(
    "tank.too_full", Severity.ERROR, "Using up the tank's {straws} takes more than the {cows} to breed."
)
TANK_OVER_SHARE = Sentence(
    "tank.over_share",
    Severity.ERROR,
    "Using up {count:,} straw of {bull} takes {cows}, but the share limit allows {most}.",
    "Using up {count:,} straws of {bull} takes {cows}, but the share limit allows {most}.",
)
DROP_TANK = Sentence(
    "tank.advice",
    Severity.NOTE,
    "Drop the request to use up the tank. Straws that the plan uses still come off the order.",
)


def share_for(cap: int, cows: int) -> float:
    """The share with the fewest decimals, from two up, that gives a bull exactly `cap` cows."""
    decimals = 2
    while True:
        share = -(-cap * 10**decimals // cows) / 10**decimals
        if math.floor(share * cows + ROUNDING) == cap:
            return float(share)
        decimals += 1


class Share(Limit):
    rank = 50

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return bool(scenario.share_cap < scenario.dairy_cows.sum())

    @property
    def name(self) -> str:
        share, cap = self.scenario.options.max_share, self.scenario.share_cap
        percent = figure(share * 100)
        return SHARE_BY_BREED(percent=percent) if self.scenario.sire_breeds else SHARE(cap, percent=percent)

    def at(self, scenario: Scenario, share: float) -> Scenario:
        return replace(scenario, options=replace(scenario.options, max_share=share))

    def lift(self, scenario: Scenario) -> Scenario:
        return self.at(scenario, 1.0)

    def breach(self, assignment: Ints) -> str:
        counts = self.scenario.cows_per_bull(assignment)
        over = np.flatnonzero(counts > self.scenario.share_caps)
        return listed_or_none([HAS(counts[sire], bull=self.name_bull(sire)) for sire in over])

    def causes(self) -> list[str]:
        scenario = self.scenario
        dairy, first = int(scenario.dairy_cows.sum()), list(scenario.sire_index.values())
        groups = {"": (dairy, dairy, int(scenario.dairy_columns[first].sum()))}
        if scenario.sire_breeds:
            needs = Counter(compress(scenario.cow_breeds, scenario.dairy_cows))
            has = Counter(scenario.sire_breeds[column] for column in first)
            groups = {b: (needs[b], cows, has[b]) for b, cows in scenario.cows_open_to.items() if has[b]}
        return [
            (TOO_FEW_OF_BREED if breed else TOO_FEW)(
                needed - bulls, breed=breed_name(breed), rule=self.name, cows=cows, needed=needed, bulls=bulls
            )
            for breed, (cows, among, bulls) in groups.items()
            if (needed := math.ceil(cows / scenario.options.cap_among(among))) > bulls
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        sizes = set(lifted.cows_open_to.values()) - {0} or {int(lifted.dairy_cows.sum())}
        shares = {
            share_for(cap, n) for n in sizes for cap in range(self.scenario.options.cap_among(n) + 1, n)
        }
        share = search.first_that_works(sorted(shares), lambda share: self.at(lifted, share)) or 1.0
        remedied = self.at(lifted, share)
        advice = RAISE_SHARE_BY_BREED if lifted.sire_breeds else RAISE_SHARE
        return Remedy(remedied, advice(remedied.share_cap, share=figure(share), percent=figure(share * 100)))


class Supply(Limit):
    rank = 30

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return bool((scenario.max_units < NO_LIMIT).any())

    @property
    def name(self) -> str:
        limited = np.flatnonzero(self.scenario.max_units < NO_LIMIT)
        return SUPPLY(bulls=Listing(map(self.name_bull, limited), 5))

    def with_extra(self, scenario: Scenario, units: int) -> Scenario:
        return replace(scenario, max_units=np.minimum(self.scenario.max_units + units, NO_LIMIT))

    def lift(self, scenario: Scenario) -> Scenario:
        return self.with_extra(scenario, NO_LIMIT)

    def breach(self, assignment: Ints) -> str:
        scenario = self.scenario
        units = scenario.units_to_order(scenario.cows_per_sire(assignment))
        return listed_or_none(
            [
                NEEDS(units[sire], bull=self.name_bull(sire), most=int(scenario.max_units[sire]))
                for sire in np.flatnonzero(units > scenario.max_units)
            ]
        )

    def causes(self) -> list[str]:
        covered, cows = int(self.scenario.supply_cap.sum()), len(self.scenario.cows)
        return [COVERS(cows, covered=covered)] if covered < cows else []

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        enough = int(lifted.ordering.straws(np.array(len(lifted.cows))).max()) + lifted.rules.pack
        extra = (
            search.first_that_works(range(1, enough), lambda units: self.with_extra(lifted, units)) or enough
        )
        advice = FIND_MORE(extra)
        return Remedy(self.with_extra(lifted, extra), advice)


class OnHand(Limit):
    rank = 70

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        return scenario.rules.use_tank and bool(scenario.in_tank.any())

    @property
    def name(self) -> str:
        return TANK()

    def lift(self, scenario: Scenario) -> Scenario:
        return with_rules(scenario, use_tank=False)

    def breach(self, assignment: Ints) -> str:
        scenario = self.scenario
        counts = scenario.cows_per_sire(assignment)
        left = scenario.in_tank - scenario.ordering.straws(counts)
        return listed_or_none(
            [
                LEFT(left[sire], bull=self.name_bull(sire))
                for sire in np.flatnonzero(counts < scenario.tank_cows)
            ]
        )

    def causes(self) -> list[str]:
        scenario = self.scenario
        cows, cap = len(scenario.cows), scenario.share_caps
        if scenario.tank_cows.sum() > cows:
            return [TANK_TOO_FULL(straws=STRAWS(scenario.in_tank.sum()), cows=COWS(cows))]
        return [
            TANK_OVER_SHARE(
                scenario.in_tank[sire],
                bull=self.name_bull(sire),
                cows=COWS(scenario.tank_cows[sire]),
                most=int(cap[sire]),
            )
            for sire in np.flatnonzero(scenario.tank_cows > cap)
        ]

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        return Remedy(lifted, DROP_TANK())
