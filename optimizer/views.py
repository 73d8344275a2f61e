from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, link_survey_id, viewer
from herds.downloads import download
from herds.models import Herd
from jobs.models import State
from optimizer import inputs, versions
from optimizer.access import any_plan, solved_plan, solved_portfolio
from optimizer.concerns.ranking import concerns_of
from optimizer.goals import bull_name
from optimizer.models import Plan, Purpose
from optimizer.planning import exports
from optimizer.planning.report import HIGH_INBREEDING
from optimizer.portfolio import Portfolio, plan_context
from optimizer.review.status import in_force, plan_in_force, portfolios_beside
from surveys.access import visible_responses

COWS_PER_PAGE = 25
CONCERNS_IN_SUMMARY = 3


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
    if not plan.is_done:
        standing = portfolios_beside(plan).filter(state=State.DONE).first() if plan.is_portfolio else None
        return render(request, "optimizer/progress.html", {"plan": plan, "standing": standing})
    if request.GET.keys() & {"q", "flagged", "page"}:  # from when the cows were listed at this address
        return _cows(request, plan)
    concerns = concerns_of(plan.report)
    context = plan_context(plan) | {
        "changes": inputs.changes_since(plan),
        "has_barn_view": link_survey_id(request) is None and plan_in_force(plan.herd) == plan,
        "concerns": concerns,
        "gravest": [concern for concern in concerns if concern.needs_action][:CONCERNS_IN_SUMMARY],
    }
    return render(request, "optimizer/plan.html", context)


@allow(*EVERYONE, link=True)
def cows(request: HttpRequest, plan_id: int) -> HttpResponse:
    return _cows(request, solved_plan(request, plan_id))


def _cows(request: HttpRequest, plan: Plan) -> HttpResponse:
    context = plan_context(plan)
    portfolio: Portfolio = context["portfolio"]
    matings = portfolio.matings(request.GET.get("q", ""), flagged_only="flagged" in request.GET)
    page = Paginator(matings, COWS_PER_PAGE).get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "rows": [portfolio.row(mating) for mating in page],
        "high_inbreeding": HIGH_INBREEDING,
        "section": "optimizer:cows",
    }
    return render(request, "optimizer/plan/cows.html", context)


@allow(*EVERYONE, link=True)
def reasons(request: HttpRequest, plan_id: int) -> HttpResponse:
    return render(request, "optimizer/plan/reasons.html", plan_context(solved_plan(request, plan_id)))


@allow(*EVERYONE, link=True)
def warnings(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    names = {bull.id: bull_name(bull) for bull in plan.summary.sires()}
    rows = [(concern, concern.details(names)) for concern in concerns_of(plan.report)]
    return render(request, "optimizer/plan/warnings.html", {"plan": plan, "rows": rows})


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
