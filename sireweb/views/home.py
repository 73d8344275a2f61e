"""Where each role starts: a producer at their own farm, staff at the list of their producers."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import EVERYONE, STAFF, allow, viewer, visible_producers
from accounts.models import Role, User
from herds.models import Herd, SireSummary
from jobs.models import State
from optimizer.access import visible_plans
from optimizer.models import Plan, Purpose
from optimizer.review.status import in_force
from surveys.access import surveys_to_answer, visible_responses
from surveys.models import Response, Survey

PER_PAGE = 50


@allow(*EVERYONE, link=True)
def home(request: HttpRequest) -> HttpResponse:
    user = viewer(request)
    if user.is_producer:
        return _farm(request, user)
    producers = (
        visible_producers(user).filter(User.matching(request.GET.get("q", ""))).prefetch_related("herds")
    )
    page = Paginator(producers, PER_PAGE).get_page(request.GET.get("page"))
    responses = Response.objects.filter(producer__in=list(page)).order_by("pk")
    newest = {response.producer_id: response for response in responses}
    plans = _portfolios(request, list(page))
    answered = {whose: _standing(response, plans, newest=True) for whose, response in newest.items()}
    context = {
        "page": page,
        "rows": [(producer, *answered.get(producer.pk, (None, None, None))) for producer in page],
        "steps": _first_steps() if user.is_admin else {},
    }
    return render(request, "site/producers.html", context)


@allow(*STAFF)
def producer(request: HttpRequest, producer_id: int) -> HttpResponse:
    return _farm(request, get_object_or_404(visible_producers(viewer(request)), pk=producer_id))


def _farm(request: HttpRequest, owner: User) -> HttpResponse:
    responses = list(visible_responses(request).filter(producer=owner).select_related("survey"))
    plans = _portfolios(request, [owner])
    newest = {response.survey_id: response for response in reversed(responses)}
    rows = [_standing(response, plans, newest=response in newest.values()) for response in responses]
    surveys = list(surveys_to_answer(request))
    context = {
        "owner": owner,
        "herd": owner.herds.order_by("pk").first(),
        "unanswered": [survey for survey in surveys if survey.pk not in newest],
        "open_surveys": surveys,
        "current": [row for row in rows if row[0] in newest.values()],
        "earlier": [row for row in rows if row[0] not in newest.values()],
    }
    return render(request, "site/farm.html", context)


def _portfolios(request: HttpRequest, producers: list[User]) -> list[Plan]:
    return list(visible_plans(request).filter(purpose=Purpose.PORTFOLIO, herd__producer__in=producers))


def _standing(
    response: Response, plans: list[Plan], *, newest: bool
) -> tuple[Response, Plan | None, Plan | None]:
    """The plan to show for these answers, and a later attempt that failed or is under way.

    Until the newest answers have a plan, that of the earlier ones stays in force.
    """
    own = [plan for plan in plans if plan.response_id == response.pk]
    beside = (
        plan
        for plan in plans
        if (plan.survey_id, plan.herd.producer_id) == (response.survey_id, response.producer_id)
    )
    last = next(iter(own), None)
    shown = in_force(own) or (in_force(beside) if newest else None) or last
    return response, shown, last if last and last != shown and last.state != State.CANCELLED else None


def _first_steps() -> dict[str, bool]:
    """What a new site still lacks; empty once it has everything."""
    steps = {
        "producer": User.objects.filter(role=Role.PRODUCER).exists(),
        "summary": SireSummary.objects.exists(),
        "herd": Herd.objects.exists(),
        "survey": Survey.objects.exists(),
    }
    return {} if all(steps.values()) else steps
