"""The straws that the barn view names. Nothing here may carry a price."""

from collections.abc import Mapping
from typing import Any

from herds.models import Herd
from herds.tracking import Straw
from jobs.models import State
from optimizer.models import Plan, Purpose
from optimizer.planning.short_names import short_names


def straw_of(order: Mapping[str, Any]) -> Straw:
    return Straw(order["sire"], order.get("semen") == "sexed")


def ever_offered(herd: Herd) -> set[Straw]:
    """A phone with no signal may hold an earlier plan."""
    outlines = herd.plans.filter(purpose=Purpose.PORTFOLIO, state=State.DONE).values_list(
        "outline", flat=True
    )
    return {straw_of(order) for outline in outlines for order in outline["portfolio"]}


class StrawList:
    def __init__(self, herd: Herd, plan: Plan | None) -> None:
        self.rows: list[dict[str, Any]] = []
        self._places: dict[Straw, int] = {}
        orders = plan.report["portfolio"] if plan else []
        names = short_names(orders)
        for order in orders:
            self._add(
                straw_of(order), names[order["sire"], order["semen"]], order["naab"], order["semen"], True
            )

    def place(self, straw: Straw) -> int:
        if straw not in self._places:
            self._add(straw, straw.bull, "", "sexed" if straw.sexed else "conventional", False)
        return self._places[straw]

    def _add(self, straw: Straw, name: str, naab: str, semen: str, offered: bool) -> None:
        self._places[straw] = len(self.rows)
        self.rows.append(
            straw._asdict()
            | {
                "name": name,
                "code": naab or straw.bull,
                "semen": semen,
                "offered": offered,
                "left": None,
                "low": 0,
            }
        )
