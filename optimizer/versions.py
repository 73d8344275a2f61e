"""The ways in which a plan comes to be."""

from collections.abc import Mapping
from dataclasses import asdict

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts.models import User
from herds import loading
from herds.models import Herd
from herds.tracking.events import lock
from jobs.models import ACTIVE, Lane, State
from optimizer.models import Plan, Purpose
from optimizer.models.plan import report_fields
from optimizer.planning import Report
from surveys.models import Response, Source, Survey

HEAVY_PAIRS = 500_000  # cows x bulls


def draft_plan(
    herd: Herd,
    survey: Survey,
    weights: Mapping[str, float],
    *,
    purpose: Purpose = Purpose.PORTFOLIO,
    response: Response | None = None,
    by: User | None = None,
) -> Plan:
    """An unsaved plan, which will be solved from the herd and its rules as they are by then."""
    # A study has one summary. In a farm's own survey, each herd keeps the bulls it was last planned with.
    solved = herd.plans.filter(survey=survey, purpose=Purpose.PORTFOLIO, state=State.DONE)
    last = solved.first() if survey.producer_id else None
    return Plan(
        herd=herd,
        summary=last.summary if last else survey.summary,
        survey=survey,
        response=response,
        purpose=purpose,
        created_by=by,
        objectives=[asdict(spec) for spec in survey.objective_specs],
        weights=dict(weights),
    )


def draft_from(
    plan: Plan, purpose: Purpose, by: User | None, *, weights: Mapping[str, float] | None = None, pinned: bool
) -> Plan:
    """An unsaved successor of `plan`. A `pinned` one keeps its animals, prices and rules."""
    draft = draft_plan(
        plan.herd, plan.survey, weights or plan.weights, purpose=purpose, response=plan.response, by=by
    )
    draft.parent = plan
    if pinned:
        draft.summary, draft.snapshot = plan.summary, plan.snapshot
        draft.rules, draft.options = plan.rules, plan.options
    return draft


@transaction.atomic
def queue(draft: Plan, *, batch: bool = False) -> Plan:
    heavy = batch or loading.size(draft.herd, draft.summary) > HEAVY_PAIRS
    draft.lane = Lane.HEAVY if heavy else Lane.QUICK
    _save(draft)
    draft.enqueue()
    return draft


@transaction.atomic
def store(draft: Plan, report: Report) -> Plan:
    """Save a pinned draft whose report needs no solver: an edit by hand, or a trial that is kept."""
    for name, value in report_fields(report).items():
        setattr(draft, name, value)
    draft.state, draft.finished_at = State.DONE, timezone.now()
    _save(draft)
    return draft


@transaction.atomic
def plan_response(response: Response, *, batch: bool = False) -> Plan | None:
    """Gives each of the producer's herds a portfolio for these answers, and returns the first herd's."""
    herds = Herd.objects.filter(producer=response.producer_id).order_by("pk")
    plans = [plan_herd(herd, response, batch=batch) for herd in herds]
    return plans[0] if plans else None


@transaction.atomic
def plan_herd(herd: Herd, response: Response, *, batch: bool = False) -> Plan:
    """The herd's newest portfolio for these answers, queued if need be."""
    lock_versions(herd)
    return response.plans.filter(herd=herd, purpose=Purpose.PORTFOLIO).first() or queue(
        draft_plan(herd, response.survey, response.weights, response=response), batch=batch
    )


def on_herd_added(herd: Herd, **_: object) -> None:
    if response := herd.producer.responses.order_by("pk").last():
        plan_herd(herd, response)


def on_response_submitted(response: Response, **_: object) -> None:
    plan_response(response, batch=response.source == Source.IMPORT)


@transaction.atomic
def solve_again(plan: Plan, by: User, *, keep: bool = False) -> Plan:
    """A new version from today's herd, prices and rules. A double click finds the one under way."""
    lock_versions(plan.herd)
    waiting = plan.children.filter(purpose=Purpose.PORTFOLIO, state__in=ACTIVE, keeps_matings=keep).first()
    draft = draft_from(plan, Purpose.PORTFOLIO, by, pinned=False)
    draft.keeps_matings = keep
    return waiting or queue(draft)


def lock_versions(herd: Herd) -> None:
    """Hold back other new versions for this herd until the transaction ends."""
    lock(herd.pk)


def _save(draft: Plan) -> None:
    if draft.purpose == Purpose.PORTFOLIO:
        lock_versions(draft.herd)
        earlier = Plan.objects.filter(herd=draft.herd, response=draft.response)
        newest = earlier.aggregate(newest=Max("version"))["newest"]
        draft.version = (newest or 0) + 1
    draft.save()
