from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer
from herds.downloads import download
from herds.models import Herd
from jobs.models import State
from optimizer import inputs, versions
from optimizer.access import any_plan, solved_plan, solved_portfolio
from optimizer.models import Plan, Purpose
from optimizer.planning import exports
from optimizer.planning.report import HIGH_INBREEDING
from optimizer.portfolio import Portfolio
from optimizer.review.status import in_force, portfolios_beside, versions_of
from surveys.access import visible_responses

COWS_PER_PAGE = 25


@allow(*EVERYONE, link=True)
def for_response(request: HttpRequest, response_id: int) -> HttpResponse:
    """Leads to the plan in force for these answers, or says what a plan still needs."""
    response = get_object_or_404(visible_responses(request), pk=response_id)
    if request.method == "POST":
        versions.plan_response(response)
    own = list(response.plans.filter(purpose=Purpose.PORTFOLIO))
    if len({plan.herd_id for plan in own}) > 1:  # the farm's page has each herd's plan
        return redirect("home") if viewer(request).is_producer else redirect("producer", response.producer_id)
    if own:
        return redirect(in_force(own) or own[0])
    has_herd = Herd.objects.filter(producer=response.producer_id).exists()
    return render(request, "optimizer/no_plan.html", {"response": response, "has_herd": has_herd})


@allow(*EVERYONE, link=True)
def plan_page(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = any_plan(request, plan_id)
    is_portfolio = plan.purpose == Purpose.PORTFOLIO
    history = list(versions_of(plan)) if is_portfolio else []
    context: dict[str, object] = {"plan": plan, "is_portfolio": is_portfolio, "versions": history}
    beside = portfolios_beside(plan) if is_portfolio else Plan.objects.none()
    if not plan.is_done:
        standing = beside.filter(state=State.DONE).first()
        return render(request, "optimizer/progress.html", context | {"standing": standing})
    latest = beside.exclude(state=State.CANCELLED).first()
    portfolio = Portfolio(plan.report, plan.solved_options)
    matings = portfolio.matings(request.GET.get("q", ""), flagged_only="flagged" in request.GET)
    page = Paginator(matings, COWS_PER_PAGE).get_page(request.GET.get("page"))
    context |= {
        "report": plan.report,
        "portfolio": portfolio,
        "page": page,
        "rows": [portfolio.row(mating) for mating in page],
        "high_inbreeding": HIGH_INBREEDING,
        "attempt": latest if latest and latest.pk > plan.pk and not latest.is_done else None,
        "newer": in_force(version for version in history if version.pk > plan.pk),
        "changes": inputs.changes_since(plan),
    }
    return render(request, "optimizer/plan.html", context)


@allow(*EVERYONE, link=True)
def matings_csv(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    return download(exports.matings_csv(plan.report), f"{plan.herd} matings", "csv")


@allow(*EVERYONE, link=True)
@require_POST
def cancel(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = any_plan(request, plan_id)
    plan.cancel()
    return redirect(plan)


@allow(*EVERYONE, link=True)
@require_POST
def retry(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = any_plan(request, plan_id)
    plan.enqueue()
    return redirect(plan)


@allow(*EVERYONE, link=True)
@require_POST
def solve_again(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    return redirect(versions.solve_again(plan, viewer(request), keep="keep" in request.POST))
