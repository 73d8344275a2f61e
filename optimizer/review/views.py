from collections import Counter
from collections.abc import Callable

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, STAFF, allow, viewer
from optimizer.access import solved_portfolio, visible_plans
from optimizer.models import Plan
from optimizer.review import actions
from optimizer.review.forms import RemarkForm
from optimizer.review.queue import STANDINGS, current_plans
from optimizer.review.status import newest_version

PLANS_PER_PAGE = 25


@allow(*STAFF)
def queue(request: HttpRequest) -> HttpResponse:
    plans = current_plans(visible_plans(request))
    if text := request.GET.get("q", "").strip():
        plans = plans.filter(
            Q(herd__producer__name__icontains=text)
            | Q(herd__producer__username__icontains=text)
            | Q(herd__name__icontains=text)
            | Q(survey__title__icontains=text)
        )
    counts = Counter(plans.values_list("standing", flat=True))
    shown = request.GET.get("show", "")
    if shown not in STANDINGS:
        shown = next((key for key in STANDINGS if text and counts[key]), "waiting")
    # Whoever has waited longest comes first.
    plans = plans.filter(standing=shown).order_by("pk" if shown == "waiting" else "-pk")
    context = {
        "tabs": [(key, label, counts[key]) for key, label in STANDINGS.items()],
        "shown": shown,
        "page": Paginator(plans, PLANS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "optimizer/review/queue.html", context)


@allow(*EVERYONE, link=True)
def plan_review(request: HttpRequest, plan_id: int) -> HttpResponse:
    return _review_page(request, solved_portfolio(request, plan_id), RemarkForm())


def _review_page(request: HttpRequest, plan: Plan, form: RemarkForm) -> HttpResponse:
    context = {"plan": plan, "report": plan.report, "remark_form": form}
    return render(request, "optimizer/review/plan.html", context)


def _remark(
    request: HttpRequest, plan: Plan, act: Callable[[RemarkForm], None], then: str = "optimizer:plan"
) -> HttpResponse:
    """A refusal shows the form again, so that what was typed is not lost."""
    form = RemarkForm(request.POST)
    if form.is_valid():
        try:
            act(form)
        except actions.Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            return redirect(then, plan.pk)
    return _review_page(request, plan, form)


@allow(*EVERYONE, link=True)
@require_POST
def comment(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan, by = solved_portfolio(request, plan_id), viewer(request)
    return _remark(
        request, plan, lambda form: actions.comment(plan, by, form.cleaned_data["text"]), "review:plan"
    )


@allow(*STAFF)
@require_POST
def ask_for_changes(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan, by = solved_portfolio(request, plan_id), viewer(request)
    return _remark(request, plan, lambda form: actions.ask_for_changes(plan, by, form.cleaned_data["text"]))


@allow(*STAFF)
@require_POST
def approve(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan, by = solved_portfolio(request, plan_id), viewer(request)
    return _remark(request, plan, lambda form: actions.approve(plan, by, **form.cleaned_data))


@allow(*STAFF)
@require_POST
def edit_mating(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    cow, sire = request.POST.get("cow", ""), request.POST.get("sire", "")
    try:
        edited = actions.edit_mating(plan, viewer(request), cow, sire, lock="lock" in request.POST)
    except actions.Refused as refusal:
        messages.warning(request, str(refusal))
        return redirect(newest_version(plan))
    saved = _("Saved as version %(version)s.") % {"version": edited.version}
    messages.success(request, f"{saved} {edited.remarks.get().words}")
    return redirect(edited)
