"""The herd as a phone keeps it. It holds no price or merit, since a barn link can read it."""

from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from django.db.models import CharField, OuterRef, Subquery
from django.db.models.functions import Cast
from django.utils import timezone

from herds.files.records import CowRecord
from herds.models import Herd, Insemination
from herds.tracking import Straw
from optimizer.barn_view.straw_list import StrawList
from optimizer.models import Plan
from optimizer.planning.report import Mating, SireOrder, is_close
from optimizer.review.status import Review, plan_in_force
from optimizer.season.matings import matings_by_cow
from optimizer.season.needs import PlanNeeds
from optimizer.season.tank import Tank


class CowRow(NamedTuple):
    """Sent as a list, since there may be tens of thousands. Phones keep it, so add only at the end."""

    id: int
    number: str
    name: str
    pen: str
    status: str
    bred_on: str | None
    bred_to: int | None  # a place among the straws, as each choice is
    choices: tuple[int, ...]
    is_close: bool
    sire: int | None  # where her own sire is among the straws on offer
    tags: tuple[str, ...]  # her other IDs


class _Lasting(NamedTuple):
    cows: list[CowRecord]
    orders: list[SireOrder]
    matings: dict[int, Mating]


def herd_copy(herd: Herd) -> dict[str, Any]:
    plan = plan_in_force(herd)
    lasting = _lasting(herd, herd.updated_at, plan)
    tank = Tank(herd, plan.summary if plan else None)
    straws = StrawList(lasting.orders, tank)
    cows = _cows(herd, lasting, straws)
    short = set()
    if plan and tank.straws:
        needs = PlanNeeds(plan, tank)
        needs.matings = lasting.matings
        short = {shortage.straw for shortage in needs.shortages}
    return {"name": herd.name, "plan": plan and _edition(plan), "straws": straws.rows(short), "cows": cows}


@lru_cache(maxsize=4)
def _lasting(herd: Herd, listed_at: datetime, plan: Plan | None) -> _Lasting:
    """Phones ask each minute, and these change only with the list or the plan."""
    if plan is None:
        return _Lasting(herd.listed_cows(), [], {})
    return _Lasting(herd.listed_cows(), plan.report["portfolio"], matings_by_cow(plan))


def _edition(plan: Plan) -> dict[str, Any]:
    return {
        "id": plan.pk,
        "version": plan.version,
        "day": timezone.localdate(plan.finished_at).isoformat(),
        "approved": Review(plan).approval is not None,
    }


def _cows(herd: Herd, lasting: _Lasting, straws: StrawList) -> list[CowRow]:
    bred = _last_breedings(herd)
    rows = herd.cow_rows.filter(left_at=None).values_list("number", "pk", "pen", "status")
    facts = {row[0]: row for row in rows}
    cows = []
    for cow in lasting.cows:
        if cow.id not in facts:
            continue  # an upload came between the two reads
        number, pk, pen, status = facts[cow.id]
        mating = lasting.matings.get(pk)
        choices, close = (straws.choices(mating), is_close(mating)) if mating else ((), False)
        day, bull, sexed = bred.get(pk, (None, "", False))
        straw = straws.place(Straw(bull, sexed)) if bull else None
        sire = straws.place_of_bull(cow.sire)
        cows.append(CowRow(pk, number, cow.name, pen, status, day, straw, choices, close, sire, cow.aliases))
    return cows


def _last_breedings(herd: Herd) -> dict[int, tuple[str, str, bool]]:
    hers = Insemination.objects.filter(cow=OuterRef("pk"), cancelled=False).order_by("-at", "-pk")
    latest = herd.cow_rows.filter(left_at=None).values(latest=Subquery(hers.values("pk")[:1]))
    rows = Insemination.objects.filter(pk__in=latest).order_by()
    return {row[0]: row[1:] for row in rows.values_list("cow", Cast("day", CharField()), "bull", "sexed")}
