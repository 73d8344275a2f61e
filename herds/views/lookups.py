"""What a request may see."""

from typing import TYPE_CHECKING, TypeVar

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse

from accounts.access import viewer, visible_producers
from herds.models import Herd, SireSummary, Upload

if TYPE_CHECKING:
    from django.core.paginator import _SupportsPagination

Item = TypeVar("Item")
Row = TypeVar("Row", bound=Model)

PER_PAGE = 25


def row_or_none(rows: QuerySet[Row], key: object) -> Row | None:
    """By a key from a request, which may be any text."""
    try:
        row: Row | None = forms.ModelChoiceField(rows, required=False).clean(key)
    except forms.ValidationError:
        return None
    return row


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


def farm_address(request: HttpRequest, producer_id: int) -> str:
    return reverse("home") if viewer(request).is_producer else reverse("producer", args=[producer_id])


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
