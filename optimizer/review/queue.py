"""The plans that an agent has to look at."""

from typing import TypedDict

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When
from django_stubs_ext import WithAnnotations

from jobs.models import State
from optimizer.models import Plan, Purpose, Remark
from wording import phrase

STANDINGS = {
    "waiting": phrase("To review"),
    "changes": phrase("Changes asked"),
    "approved": phrase("Approved"),
    "unsolved": phrase("No plan yet"),
}


class ReviewStanding(TypedDict):
    standing: str  # a key of STANDINGS


def current_plans(visible: QuerySet[Plan]) -> "QuerySet[WithAnnotations[Plan, ReviewStanding]]":
    """Each producer's plan in force in each survey, and a later attempt that has no plan to show."""
    later = Plan.objects.filter(
        purpose=Purpose.PORTFOLIO, herd=OuterRef("herd"), survey=OuterRef("survey"), pk__gt=OuterRef("pk")
    )
    remarks = Remark.objects.filter(plan=OuterRef("pk"))
    standing = Case(
        When(~Q(state=State.DONE), then=Value("unsolved")),
        When(Exists(remarks.filter(kind=Remark.Kind.APPROVAL)), then=Value("approved")),
        When(Exists(remarks.filter(kind=Remark.Kind.CHANGES)), then=Value("changes")),
        default=Value("waiting"),
    )
    portfolios = visible.filter(purpose=Purpose.PORTFOLIO).exclude(state=State.CANCELLED)
    replaced = Exists(later.filter(state=State.DONE)) | (
        ~Q(state=State.DONE) & Exists(later.exclude(state=State.CANCELLED))
    )
    return portfolios.filter(~replaced).annotate(standing=standing)
