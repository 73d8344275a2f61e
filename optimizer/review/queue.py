"""The plans that an agent has to look at."""

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When

from jobs.models import State
from optimizer.models import Plan, Purpose, Remark

STANDINGS = {
    "waiting": "To review",
    "changes": "Changes asked",
    "approved": "Approved",
    "unsolved": "No plan yet",
}


def current_plans(visible: QuerySet[Plan]) -> QuerySet[Plan]:
    """Each producer's latest plan in each survey, with its `standing`: a key of STANDINGS."""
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
    return portfolios.filter(~Exists(later.exclude(state=State.CANCELLED))).annotate(standing=standing)
