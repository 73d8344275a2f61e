"""Where each role starts: a producer at their own farm, staff at the list of their producers."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import EVERYONE, STAFF, allow, viewer, visible_producers
from accounts.models import Role, User
from herds.models import Herd, SireSummary
from optimizer.access import visible_plans
from optimizer.models import Plan, Purpose
from surveys.access import surveys_to_answer, visible_responses
from surveys.models import Response, Survey

PER_PAGE = 50


@allow(*EVERYONE, link=True)
def home(request: HttpRequest) -> HttpResponse:
    user = viewer(request)
    if user.is_producer:
        return _farm(request, user)
    producers = visible_producers(user).filter(User.matching(request.GET.get("q", ""))).select_related("herd")
    page = Paginator(producers, PER_PAGE).get_page(request.GET.get("page"))
    responses = Response.objects.filter(producer__in=list(page)).order_by("pk")
    newest = {response.producer_id: response for response in responses}
    plans = _newest_plans(request, [response.pk for response in newest.values()])
    answered = {whose: (response, plans.get(response.pk)) for whose, response in newest.items()}
    context = {
        "page": page,
        "rows": [(producer, *answered.get(producer.pk, (None, None))) for producer in page],
        "steps": _first_steps() if user.is_admin else {},
    }
    return render(request, "site/producers.html", context)


@allow(*STAFF)
def producer(request: HttpRequest, producer_id: int) -> HttpResponse:
    return _farm(request, get_object_or_404(visible_producers(viewer(request)), pk=producer_id))


def _farm(request: HttpRequest, owner: User) -> HttpResponse:
    responses = list(visible_responses(request).filter(producer=owner).select_related("survey"))
    plans = _newest_plans(request, [response.pk for response in responses])
    newest = {response.survey_id: response for response in reversed(responses)}
    rows = [(response, plans.get(response.pk)) for response in responses]
    surveys = list(surveys_to_answer(request))
    context = {
        "owner": owner,
        "herd": Herd.objects.filter(producer=owner).first(),
        "unanswered": [survey for survey in surveys if survey.pk not in newest],
        "open_surveys": surveys,
        "current": [row for row in rows if row[0] in newest.values()],
        "earlier": [row for row in rows if row[0] not in newest.values()],
    }
    return render(request, "site/farm.html", context)


def _newest_plans(request: HttpRequest, response_ids: list[int]) -> dict[int | None, Plan]:
    plans = visible_plans(request).filter(purpose=Purpose.PORTFOLIO, response__in=response_ids)
    return {plan.response_id: plan for plan in plans.order_by("version")}


def _first_steps() -> dict[str, bool]:
    """What a new site still lacks; empty once it has everything."""
    steps = {
        "producer": User.objects.filter(role=Role.PRODUCER).exists(),
        "summary": SireSummary.objects.exists(),
        "herd": Herd.objects.exists(),
        "survey": Survey.objects.exists(),
    }
    return {} if all(steps.values()) else steps
