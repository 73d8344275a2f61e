"""A plan's matings by the cows' lasting records, since numbers change and are used again."""

from herds.tracking.roster import numbered_as_of
from optimizer.models import Plan
from optimizer.planning.report import Mating


def matings_by_cow(plan: Plan) -> dict[int, Mating]:
    """By the key of each `Cow`."""
    cows = numbered_as_of(plan.herd, plan.snapshot.created_at if plan.snapshot else plan.created_at)
    return {cows[mating["cow"]]: mating for mating in plan.report["matings"] if mating["cow"] in cows}


def bulls_by_number(plan: Plan) -> dict[str, str]:
    """For the cows still on the list, under today's numbers."""
    matings = matings_by_cow(plan)
    listed = plan.herd.cow_rows.filter(left_at=None).values_list("pk", "number")
    return {number: matings[pk]["sire"] for pk, number in listed if pk in matings}
