"""The herd as a phone keeps it. It holds no price, merit or pedigree, since a barn link can read it."""

from datetime import date
from typing import Any

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from herds.models import Herd, Insemination
from herds.tracking import Straw
from herds.tracking.roster import numbered_as_of
from optimizer.barn_view.straws import StrawList
from optimizer.models import Plan
from optimizer.planning.report import is_close
from optimizer.review.status import Review, plan_in_force


def herd_copy(herd: Herd) -> dict[str, Any]:
    """Each cow is a list, in the order that herd.js reads: there may be tens of thousands."""
    plan = plan_in_force(herd)
    straws = StrawList(herd, plan)
    numbered = numbered_as_of(herd, plan.finished_at) if plan else {}
    matings = {numbered.get(mating["cow"]): mating for mating in plan.report["matings"]} if plan else {}
    bred = _last_breedings(herd)
    rows = herd.cow_rows.filter(left_at=None).values_list("number", "pk", "pen", "status")
    facts = {row[0]: row[1:] for row in rows}
    cows = []
    for cow in herd.listed_cows():
        if cow.id not in facts:
            continue  # an upload came between the two reads
        pk, pen, status = facts[cow.id]
        last: tuple[str | None, int | None] = None, None
        if pk in bred:
            day, straw = bred[pk]
            last = day.isoformat(), straws.place(straw) if straw.bull else None
        choices = []
        if mating := matings.get(pk):
            bulls = (mating["sire"], *mating["backups"])
            choices = [straws.place(Straw(bull, mating["semen"] == "sexed")) for bull in bulls]
        cows.append(
            [pk, cow.id, cow.name, pen, status, *last, choices, int(bool(mating and is_close(mating)))]
        )
    return {"name": herd.name, "plan": plan and _edition(plan), "straws": straws.rows, "cows": cows}


def _edition(plan: Plan) -> dict[str, Any]:
    return {
        "id": plan.pk,
        "version": plan.version,
        "day": timezone.localdate(plan.finished_at).isoformat(),
        "approved": Review(plan).approval is not None,
    }


def _last_breedings(herd: Herd) -> dict[int, tuple[date, Straw]]:
    hers = Insemination.objects.filter(cow=OuterRef("pk"), cancelled=False).order_by("-at", "-pk")
    latest = herd.cow_rows.filter(left_at=None).values(latest=Subquery(hers.values("pk")[:1]))
    rows = Insemination.objects.filter(pk__in=latest).order_by().values_list("cow", "day", "bull", "sexed")
    return {cow: (day, Straw(bull, sexed)) for cow, day, bull, sexed in rows}
