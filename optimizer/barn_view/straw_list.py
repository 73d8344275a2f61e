"""The straws that the barn view names. Nothing here may carry a price."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from herds.files.records import SireRecord
from herds.models import Herd
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from herds.tracking import Straw
from jobs.models import State
from optimizer.models import Purpose
from optimizer.planning.report import Mating, SireOrder
from optimizer.planning.short_names import short_names
from optimizer.review.status import plan_in_force
from optimizer.season.straw_names import straw_of
from optimizer.season.tank import Tank

FEW = 3  # so many straws or fewer are running out, whatever the plan needs


class KnownStraws:
    """Those of the tank and of every plan, since a phone with no signal may hold an earlier one."""

    def __init__(self, herd: Herd) -> None:
        self._herd = herd

    def __contains__(self, straw: Straw) -> bool:
        return straw in self._planned or straw in self._stocked

    @cached_property
    def _planned(self) -> set[Straw]:
        plans = self._herd.plans.filter(purpose=Purpose.PORTFOLIO, state=State.DONE)
        outlines = plans.values_list("outline", flat=True)
        return {straw_of(order) for outline in outlines for order in outline["portfolio"]}

    @cached_property
    def _stocked(self) -> set[Straw]:
        plan = plan_in_force(self._herd)
        return set(Tank(self._herd, plan.summary if plan else None).straws)


class StrawList:
    """The plan's straws, then the tank's, then any other that a cow was last bred to."""

    def __init__(self, orders: Sequence[SireOrder], tank: Tank) -> None:
        self._orders, self._tank = orders, tank
        self._products: list[Mapping[str, Any]] = list(self._orders)
        self._places = {self._tank.names(straw_of(order)): place for place, order in enumerate(self._orders)}
        self._places |= {straw_of(order): place for place, order in enumerate(self._orders)}
        for straw, left in self._tank.straws.items():
            if left:
                self.place(straw)
        self._offered = len(self._products)
        self._bulls: dict[str, int | None] = {"": None}
        self._choices: dict[tuple[str, ...], tuple[int, ...]] = {}

    def place(self, straw: Straw) -> int:
        if straw not in self._places:
            if (named := self._tank.names(straw)) not in self._places:
                self._places[named] = len(self._products)
                self._products.append(self._tank.names.product(named))
            self._places[straw] = self._places[named]
        return self._places[straw]

    def choices(self, mating: Mating) -> tuple[int, ...]:
        if (key := (mating["semen"], mating["sire"], *mating["backups"])) not in self._choices:
            self._choices[key] = tuple(self.place(Straw(bull, key[0] == "sexed")) for bull in key[1:])
        return self._choices[key]

    def place_of_bull(self, text: str) -> int | None:
        """Of a straw on offer from this bull, by any of his IDs."""
        if text not in self._bulls:
            self._bulls[text] = min(self._index.matches(text)[0], default=None)
        return self._bulls[text]

    @cached_property
    def _index(self) -> IdIndex:
        ids = [product["sire"] for product in self._products[: self._offered]]
        return IdIndex(spellings(self._tank.names.bull(own) or SireRecord(id=own)) for own in ids)

    def rows(self, short: set[Straw]) -> list[dict[str, Any]]:
        """`short` are too few for the plan. The page warns once a straw is down to its `low`."""
        # The plan's bulls keep the names that its chart gives them.
        names = short_names(self._products) | short_names(self._orders)
        rows = []
        for place, product in enumerate(self._products):
            straw = straw_of(product)
            left = self._tank.straws.get(named := self._tank.names(straw))
            rows.append(
                straw._asdict()
                | {
                    "name": names[product["sire"], product["semen"]],
                    "code": product["naab"] or product["sire"],
                    "semen": product["semen"],
                    "offered": place < self._offered,
                    "left": left,
                    "low": max(FEW, left or 0) if named in short else FEW,
                }
            )
        return rows
