"""Every view finds its plan through these lookups, so an outsider gets "not found"."""

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import link_survey_id, viewer, visible_producers
from jobs.models import State
from optimizer.models import Plan, Purpose


def visible_plans(request: HttpRequest) -> QuerySet[Plan]:
    user = viewer(request)
    producers = visible_producers(user)
    plans = Plan.objects.filter(herd__producer__in=producers)
    if not user.is_admin:
        # A comparison joins a herd with another producer's weights, or a group's: those must be in sight too.
        plans = plans.filter(Q(response__producer__in=producers) | Q(response=None, created_by=user))
    if user.is_producer:
        plans = plans.exclude(purpose=Purpose.COMPARISON)
    if (survey_id := link_survey_id(request)) is not None:
        plans = plans.filter(survey=survey_id)
    return plans.select_related("herd__producer", "summary", "survey", "response")


def any_plan(request: HttpRequest, plan_id: int) -> Plan:
    return get_object_or_404(visible_plans(request), pk=plan_id)


def solved_plan(request: HttpRequest, plan_id: int) -> Plan:
    return get_object_or_404(visible_plans(request), pk=plan_id, state=State.DONE)


def solved_portfolio(request: HttpRequest, plan_id: int) -> Plan:
    return get_object_or_404(visible_plans(request), pk=plan_id, state=State.DONE, purpose=Purpose.PORTFOLIO)
