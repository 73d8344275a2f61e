"""The herd as a phone keeps it. It holds no price or merit, since a barn link can read it."""

from collections import Counter
from typing import Any, NamedTuple

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from herds.models import Herd, Insemination, Status
from herds.tracking import Straw
from optimizer.barn_view.straws import StrawList
from optimizer.models import Plan
from optimizer.planning.report import Mating, is_close
from optimizer.review.status import Review, plan_in_force
from optimizer.season.matings import matings_by_cow


class CowRow(NamedTuple):
    """Sent as a list, since there may be tens of thousands. Phones keep it, so add only at the end."""

    id: int
    number: str
    name: str
    pen: str
    status: str
    bred_on: str | None
    bred_to: int | None  # a place among the straws, as each choice is
    choices: list[int]
    is_close: bool
    sire: int | None  # where her own sire is among the straws on offer
    tags: tuple[str, ...]  # her other IDs


def herd_copy(herd: Herd) -> dict[str, Any]:
    plan = plan_in_force(herd)
    straws = StrawList(herd, plan)
    cows = _cows(herd, matings_by_cow(plan) if plan else {}, straws)
    needed = Counter(cow.choices[0] for cow in cows if cow.choices and cow.status in ("", Status.OPEN))
    return {"name": herd.name, "plan": plan and _edition(plan), "straws": straws.rows(needed), "cows": cows}


def _edition(plan: Plan) -> dict[str, Any]:
    return {
        "id": plan.pk,
        "version": plan.version,
        "day": timezone.localdate(plan.finished_at).isoformat(),
        "approved": Review(plan).approval is not None,
    }


def _cows(herd: Herd, matings: dict[int, Mating], straws: StrawList) -> list[CowRow]:
    bred = _last_breedings(herd, straws)
    rows = herd.cow_rows.filter(left_at=None).values_list("number", "pk", "pen", "status")
    facts = {row[0]: row[1:] for row in rows}
    cows = []
    for cow in herd.listed_cows():
        if cow.id not in facts:
            continue  # an upload came between the two reads
        pk, pen, status = facts[cow.id]
        choices, close = [], False
        if mating := matings.get(pk):
            bulls, sexed = (mating["sire"], *mating["backups"]), mating["semen"] == "sexed"
            choices, close = [straws.place(Straw(bull, sexed)) for bull in bulls], is_close(mating)
        day, straw = bred.get(pk, (None, None))
        sire = straws.place_of_bull(cow.sire)
        cows.append(CowRow(pk, cow.id, cow.name, pen, status, day, straw, choices, close, sire, cow.aliases))
    return cows


def _last_breedings(herd: Herd, straws: StrawList) -> dict[int, tuple[str, int | None]]:
    hers = Insemination.objects.filter(cow=OuterRef("pk"), cancelled=False).order_by("-at", "-pk")
    latest = herd.cow_rows.filter(left_at=None).values(latest=Subquery(hers.values("pk")[:1]))
    rows = (
        Insemination.objects.filter(pk__in=latest).order_by("pk").values_list("cow", "day", "bull", "sexed")
    )
    return {
        cow: (day.isoformat(), straws.place(Straw(bull, sexed)) if bull else None)
        for cow, day, bull, sexed in rows
    }
