"""Who may change a sire summary, which many farms' plans depend on."""

from django.db.models import Q, QuerySet

from accounts.models import Role, User
from herds.models import SireSummary


def farms_using(summary: SireSummary) -> QuerySet[User]:
    """The producers who have a plan from it, or who have answered or are asked to answer a survey on it."""
    producers = User.objects.filter(role=Role.PRODUCER)
    open_surveys = summary.surveys.filter(open_to_all=True)
    if open_surveys.filter(owner__role=Role.ADMIN).exists():
        return producers
    return producers.filter(
        Q(pk__in=summary.plans.values("herd__producer"))
        | Q(pk__in=producers.filter(responses__survey__summary=summary))
        | Q(pk__in=producers.filter(invitations__survey__summary=summary, invitations__revoked_at=None))
        | Q(pk__in=producers.filter(agents__in=open_surveys.values("owner")))
    )


def may_change(summary: SireSummary, user: User) -> bool:
    if user.is_admin or user.is_producer:
        return user.is_admin
    return not farms_using(summary).exclude(agents=user).exists()
