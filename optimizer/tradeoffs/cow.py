"""Why one cow has the bull that she has."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from herds.breeding import BreedingData, CommonAncestor, common_ancestors
from herds.files.records import AnimalRecord, SireRecord
from optimizer.planning import Report, Scenario
from optimizer.planning.limits import limits_in_force
from optimizer.planning.second_choices import mating_penalties
from optimizer.planning.semen_types import BEEF, SEXED
from optimizer.planning.simpler import cows_by_bull
from wording import Sentence, Severity, figure, joined

ANCESTORS_SHOWN = 10

FREE = Sentence("cow.free", Severity.PHRASE, "Tested free")
CARRIER = Sentence("cow.carrier", Severity.PHRASE, "Carrier")
TWO_COPIES = Sentence("cow.two_copies", Severity.PHRASE, "Two copies")
UNTESTED = Sentence("cow.untested", Severity.PHRASE, "Untested")
BY_ANCESTRY = Sentence("cow.by_ancestry", Severity.PHRASE, "Untested; {percent}% to pass it on, by ancestry")
LOCKED = Sentence("cow.locked", Severity.NOTE, "This mating is locked, so the plan was built around it.")
BEST = Sentence("cow.best", Severity.NOTE, "On these weights, no bull on offer suits her better.")
CHEAPEST_BEEF = Sentence(
    "cow.cheapest_beef", Severity.NOTE, "She gets the cheapest beef bull that her rules and the supply allow."
)
BETTER = Sentence(
    "cow.better",
    Severity.NOTE,
    "If she were the only cow, {better:,} of the {count:,} bull on offer would suit her better.",
    "If she were the only cow, {better:,} of the {count:,} bulls on offer would suit her better.",
)
OF_THOSE = Sentence("cow.of_those", Severity.NOTE, "Of those, {reasons}.")
BARRED = Sentence(
    "cow.barred",
    Severity.PHRASE,
    "{count:,} is barred for her by a rule",
    "{count:,} are barred for her by a rule",
)
FULL = Sentence(
    "cow.full",
    Severity.PHRASE,
    "{count:,} is already on as many cows as allowed",
    "{count:,} are already on as many cows as allowed",
)
PASSED_OVER = Sentence(
    "cow.passed_over",
    Severity.PHRASE,
    "{count:,} is passed over to keep the whole herd's goals and order in balance",
    "{count:,} are passed over to keep the whole herd's goals and order in balance",
)
EDITED = Sentence("cow.edited", Severity.NOTE, "This version was also edited by hand.")


@dataclass(frozen=True)
class Alternative:
    sire: SireRecord
    net_merit: float | None
    inbreeding: float
    known_inbreeding: float
    cows: int  # that he has in the plan
    is_full: bool
    choice: int  # 1 for her bull, 2 and 3 for her backups, else 0
    barred: list[str]
    price_assumed: bool


@dataclass(frozen=True)
class RecessiveRow:
    code: str
    cow: str
    sire: str
    risk: float  # percent


def _status(animal: AnimalRecord, code: str, transmits: float) -> str:
    if code in animal.recessives:
        return (FREE, CARRIER, TWO_COPIES)[animal.recessives[code]]()
    return BY_ANCESTRY(percent=figure(100 * transmits, 1)) if transmits else UNTESTED()


class CowCase:
    def __init__(self, data: BreedingData, scenario: Scenario, report: Report, cow_id: str) -> None:
        self._data, self._scenario, self._report = data, scenario, report
        self._row = scenario.cow_index[cow_id]
        self.cow = scenario.cows[self._row]
        self.mating = report["matings"][self._row]
        self._column = scenario.product_for(self._row, self.mating["sire"]) or 0
        self.sire = scenario.sires[self._column]
        self.is_beef = self.mating["semen"] == BEEF
        # The scenario leaves animals out, so their places in the data differ.
        self._places = data.cows.index(self.cow), [bull.id for bull in data.offered].index(self.sire.id)

    @cached_property
    def _penalties(self) -> dict[int, float]:
        """For each product of her type."""
        scenario, report = self._scenario, self._report
        hers = np.flatnonzero(scenario.column_semen == self.mating["semen"])
        row = mating_penalties(
            scenario, report["weights"], report["objectives"], np.array([self._row]), hers
        )[0]
        return dict(
            zip(
                hers.tolist(),
                (scenario.columns["price"][hers] if self.is_beef else row).tolist(),
                strict=True,
            )
        )

    @cached_property
    def ranking(self) -> list[Alternative]:
        """Every candidate, as he would suit her if she were the only cow. Barred bulls keep their place."""
        scenario, mating = self._scenario, self.mating
        orders = self._report["portfolio"]
        used = {order["sire"]: order["cows"] for order in orders if order["semen"] == mating["semen"]}
        in_all = cows_by_bull(self._report)
        choices = {sire: place for place, sire in enumerate([mating["sire"], *mating["backups"]], start=1)}
        limits, ranking = limits_in_force(scenario), []
        for column in sorted(self._penalties, key=self._penalties.__getitem__):
            sire = scenario.sires[column]
            merit = float(scenario.cow_net_merit[self._row] + scenario.columns["net_merit"][column]) / 2
            ranking.append(
                Alternative(
                    sire=sire,
                    net_merit=None if self.is_beef else merit,
                    inbreeding=float(scenario.inbreeding[self._row, column]),
                    known_inbreeding=float(scenario.known_inbreeding((self._row, column))),
                    cows=used.get(sire.id, 0),
                    is_full=bool(
                        used.get(sire.id, 0) >= scenario.supply_cap[column]
                        or in_all[sire.id] >= scenario.share_caps[column]
                    ),
                    choice=choices.get(sire.id, 0),
                    price_assumed=sire.id in scenario.assumed_prices and mating["semen"] != SEXED,
                    barred=[why for limit in limits if (why := limit.why_barred(self._row, column))],
                )
            )
        return ranking

    def alternatives(self, search: str) -> list[Alternative]:
        """Her own three choices, then the rest."""
        text = search.strip().casefold()
        found = (
            option
            for option in self.ranking
            if any(text in known.casefold() for known in (option.sire.id, option.sire.name, option.sire.naab))
        )
        return sorted(found, key=lambda option: option.choice or np.inf)

    def reason(self) -> str:
        if self.mating["locked"]:
            return LOCKED()
        if self.is_beef and self._report["status"] != "edited":
            return CHEAPEST_BEEF()
        own = self._penalties[self._column]
        better = self.ranking[: sum(penalty < own - 1e-12 for penalty in self._penalties.values())]
        if not better:
            return BEST()
        barred = sum(bool(option.barred) for option in better)
        full = sum(option.is_full and not option.barred for option in better)
        parts = ((BARRED, barred), (FULL, full), (PASSED_OVER, len(better) - barred - full))
        return joined(
            [
                BETTER(len(self.ranking), better=len(better)),
                OF_THOSE(reasons=joined((why(count) for why, count in parts if count), "; ")),
                EDITED() if self._report["status"] == "edited" else "",
            ]
        )

    def recessives(self) -> list[RecessiveRow]:
        """The defects that some animal of this herd or of these bulls carries."""
        cow, sire = self._places
        rows = []
        for code in sorted(self._data.cow_transmits):
            hers, his = (
                float(self._data.cow_transmits[code][cow]),
                float(self._data.sire_transmits[code][sire]),
            )
            rows.append(
                RecessiveRow(
                    code, _status(self.cow, code, hers), _status(self.sire, code, his), 100 * hers * his
                )
            )
        return rows

    @cached_property
    def _ancestors(self) -> list[CommonAncestor]:
        return common_ancestors(self._data, *self._places)

    def main_ancestors(self) -> list[CommonAncestor]:
        return self._ancestors[:ANCESTORS_SHOWN]

    def lesser_ancestors(self) -> list[CommonAncestor]:
        return self._ancestors[ANCESTORS_SHOWN:]

    def lesser_inbreeding(self) -> float:
        return sum(ancestor.inbreeding for ancestor in self.lesser_ancestors())

    def is_supplied(self) -> bool:
        """Her figure comes from an inbreeding table, which the pedigree's paths do not add up to."""
        return (
            abs(sum(ancestor.inbreeding for ancestor in self._ancestors) - self.mating["known_inbreeding"])
            > 0.001
        )

    def background(self) -> float:
        """The points of her calf's inbreeding that are estimated."""
        return self.mating["inbreeding"] - self.mating["known_inbreeding"]
