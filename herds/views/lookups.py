"""What a request may see."""

from typing import TYPE_CHECKING, TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from accounts.access import viewer, visible_producers
from herds.models import Herd, SireSummary, Upload

if TYPE_CHECKING:
    from django.core.paginator import _SupportsPagination

Item = TypeVar("Item")

PER_PAGE = 25


def visible_herds(request: HttpRequest) -> QuerySet[Herd]:
    return Herd.objects.filter(producer__in=visible_producers(viewer(request))).select_related("producer")


def visible_summaries(request: HttpRequest) -> QuerySet[SireSummary]:
    return SireSummary.every.filter(Q(producer=None) | Q(producer__in=visible_producers(viewer(request))))


def visible_uploads(request: HttpRequest) -> QuerySet[Upload]:
    """A farm's uploads are for the farm and its staff. Those for every farm are the admins'."""
    user = viewer(request)
    return (
        Upload.objects.all() if user.is_admin else Upload.objects.filter(producer__in=visible_producers(user))
    )


def own_herd(request: HttpRequest) -> Herd | None:
    """The viewer's herd, if they have just one."""
    herds = list(viewer(request).herds.all()[:2])
    return herds[0] if len(herds) == 1 else None


def chosen_summary(request: HttpRequest, herd: Herd) -> SireSummary | None:
    """The bull list in which a herd's pages look for its sires: the one asked for, else the newest."""
    summaries = list(SireSummary.objects.usable_by(herd.producer_id))
    asked = [summary for summary in summaries if str(summary.pk) == request.GET.get("summary")]
    return next(iter(asked or summaries), None)


def page_of(request: HttpRequest, items: "_SupportsPagination[Item]") -> "Page[Item]":
    return Paginator(items, PER_PAGE).get_page(request.GET.get("page"))
