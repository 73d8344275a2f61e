"""Why one cow has the bull that she has."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from herds.breeding import BreedingData, CommonAncestor, common_ancestors
from herds.breeding.breeds import breed_names
from herds.files.records import AnimalRecord, SireRecord
from herds.pedigree.wording import counted
from optimizer.planning import Report, Scenario
from optimizer.planning.scenario import Bar
from optimizer.planning.second_choices import mating_penalties
from optimizer.planning.wording import figure

ANCESTORS_SHOWN = 10
TESTED = ("Tested free", "Carrier", "Two copies")


@dataclass(frozen=True)
class Alternative:
    sire: SireRecord
    net_merit: float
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
        return TESTED[animal.recessives[code]]
    return f"Untested; {figure(100 * transmits, 1)}% to pass it on, by ancestry" if transmits else "Untested"


class CowCase:
    def __init__(self, data: BreedingData, scenario: Scenario, report: Report, cow_id: str) -> None:
        self._data, self._scenario, self._report = data, scenario, report
        self._row = scenario.cow_index[cow_id]
        self.cow = scenario.cows[self._row]
        self.mating = report["matings"][self._row]
        self.sire = scenario.sires[scenario.sire_index[self.mating["sire"]]]
        # The scenario leaves animals out, so their places in the data differ.
        self._places = data.cows.index(self.cow), data.sires.index(self.sire)

    @cached_property
    def _penalties(self) -> list[float]:
        report, everyone = self._report, np.arange(len(self._scenario.sires))
        row = mating_penalties(
            self._scenario, report["weights"], report["objectives"], np.array([self._row]), everyone
        )
        return [float(penalty) for penalty in row[0]]

    @cached_property
    def ranking(self) -> list[Alternative]:
        """Every candidate, as he would suit her if she were the only cow. Barred bulls keep their place."""
        scenario, mating = self._scenario, self.mating
        used = {order["sire"]: order["cows"] for order in self._report["portfolio"]}
        choices = {sire: place for place, sire in enumerate([mating["sire"], *mating["backups"]], start=1)}
        most = np.minimum(scenario.share_caps, scenario.supply_cap)
        ranking = []
        for column in sorted(range(len(scenario.sires)), key=lambda column: self._penalties[column]):
            sire = scenario.sires[column]
            ranking.append(
                Alternative(
                    sire=sire,
                    net_merit=float(scenario.cow_net_merit[self._row] + scenario.columns["net_merit"][column])
                    / 2,
                    inbreeding=float(scenario.inbreeding[self._row, column]),
                    known_inbreeding=float(scenario.known_inbreeding((self._row, column))),
                    cows=used.get(sire.id, 0),
                    is_full=bool(used.get(sire.id, 0) >= most[column]),
                    choice=choices.get(sire.id, 0),
                    price_assumed=sire.id in scenario.assumed_prices,
                    barred=[
                        self._why(bar, column)
                        for bar, pairs in scenario.bars.items()
                        if pairs[self._row, column]
                    ],
                )
            )
        return ranking

    def _why(self, bar: Bar, column: int) -> str:
        scenario, rules = self._scenario, self._scenario.rules
        if bar == "inbreeding":
            known = "" if scenario.before_estimate is None else "known "
            return f"{known}inbreeding is over the limit of {figure(rules.max_inbreeding or 0)}%"
        if bar == "recessive" and scenario.recessive_risk is not None:
            return f"{figure(float(scenario.recessive_risk[self._row, column]), 2)}% risk of a defect"
        if bar == "breed":
            return f"she gets {breed_names([scenario.cow_breeds[self._row]])} bulls only"
        ease = scenario.sires[column].calving_ease
        return f"she is a heifer, and his calving ease is {'not known' if ease is None else figure(ease)}"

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
            return "This mating is locked, so the plan was built around it."
        own = self._penalties[self._scenario.sire_index[self.sire.id]]
        better = self.ranking[: sum(penalty < own - 1e-12 for penalty in self._penalties)]
        if not better:
            return "On these weights, no bull on offer suits her better."
        barred = sum(bool(option.barred) for option in better)
        full = sum(option.is_full and not option.barred for option in better)
        parts = {
            "barred for her by a rule": barred,
            "already on as many cows as allowed": full,
            "passed over to keep the whole herd's goals and order in balance": len(better) - barred - full,
        }
        reasons = "; ".join(
            f"{count:,} {'is' if count == 1 else 'are'} {why}" for why, count in parts.items() if count
        )
        if self._report["status"] == "edited":
            reasons += ". This version was also edited by hand"
        return (
            f"If she were the only cow, {len(better):,} of the {counted(len(self.ranking), 'bull')} on offer "
            f"would suit her better. Of those, {reasons}."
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
