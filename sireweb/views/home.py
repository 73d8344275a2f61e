"""Where each role starts: a producer at their own farm, staff at the list of their producers."""

from collections.abc import Sequence

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import EVERYONE, STAFF, allow, link_survey_id, viewer, visible_producers
from accounts.models import Role, User
from herds.models import Herd, SireSummary
from jobs.models import State
from optimizer.access import visible_plans
from optimizer.models import Purpose
from sireweb.herd_status import HerdStatus, statuses
from sireweb.start.forms import StartForm
from surveys.access import surveys_to_answer, visible_responses
from surveys.models import Response, Survey

PER_PAGE = 25
WAITING_UPLOADS = 5


@allow(*EVERYONE, link=True)
def home(request: HttpRequest) -> HttpResponse:
    user = viewer(request)
    if user.is_producer:
        return _farm(request, user)
    producers = visible_producers(user).filter(User.matching(request.GET.get("q", "")))
    page = Paginator(producers, PER_PAGE).get_page(request.GET.get("page"))
    newest = {one.producer_id: one for one in Response.objects.filter(producer__in=list(page)).order_by("pk")}
    herds = _statuses(request, list(page))
    steps = _first_steps() if user.is_admin else {}
    context = {
        "page": page,
        "rows": [
            (farm, newest.get(farm.pk), [one for one in herds if one.herd.producer_id == farm.pk])
            for farm in page
        ],
        "steps": steps,
        "form": StartForm(user, None) if steps and not steps["herd"] else None,
    }
    return render(request, "site/producers.html", context)


@allow(*STAFF)
def producer(request: HttpRequest, producer_id: int) -> HttpResponse:
    return _farm(request, get_object_or_404(visible_producers(viewer(request)), pk=producer_id))


def _farm(request: HttpRequest, owner: User) -> HttpResponse:
    responses = list(visible_responses(request).filter(producer=owner).select_related("survey"))
    newest = {response.survey_id: response for response in reversed(responses)}
    herds = _statuses(request, [owner])
    surveys = list(surveys_to_answer(request).filter(Q(producer=None) | Q(producer=owner)))
    unanswered = [survey for survey in surveys if survey.pk not in newest and not survey.producer_id]
    context = {
        "owner": owner,
        "standings": herds,
        "unanswered": unanswered,
        "open_surveys": surveys,
        "latest": next(iter(responses), None),
        "current": [response for response in responses if response in newest.values()],
        "earlier": [response for response in responses if response not in newest.values()],
    }
    if link_survey_id(request) is None:
        waiting = list(owner.uploads.exclude(confirmed=True, state=State.DONE)[:WAITING_UPLOADS])
        is_new = not (herds or responses or unanswered or waiting)
        context |= {
            "has_password": True,
            "waiting": waiting,
            "summaries": list(SireSummary.objects.usable_by(owner)),
            "form": StartForm(viewer(request), owner) if is_new else None,
        }
    return render(request, "site/farm.html", context)


def _statuses(request: HttpRequest, producers: Sequence[User]) -> list[HerdStatus]:
    herds = Herd.objects.filter(producer__in=producers).order_by("pk")
    plans = visible_plans(request).filter(purpose=Purpose.PORTFOLIO, herd__producer__in=producers)
    return statuses(herds, plans, viewer(request))


def _first_steps() -> dict[str, bool]:
    """What a new site still lacks; empty once it has everything."""
    steps = {
        "producer": User.objects.filter(role=Role.PRODUCER).exists(),
        "summary": SireSummary.every.exists(),
        "herd": Herd.objects.exists(),
        "survey": Survey.objects.exists(),
    }
    return {} if all(steps.values()) else steps
