"""Updating a herd's plan, and the plan in force."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from ninja import Query, Router, Schema, Status
from pydantic import Field

from accounts.addresses import site_address
from accounts.audit import Action, record
from herds.models import Herd
from jobs.models import ACTIVE
from optimizer import inputs, versions
from optimizer.models import Plan, Purpose
from optimizer.planning.labels import products_by_type
from optimizer.planning.report import SireOrder
from optimizer.review.status import Review, plan_in_force
from optimizer.season.needs import PlanNeeds
from sireweb.rest import schemas
from sireweb.rest.errors import Refusal
from sireweb.rest.gate import farm_of, herd_of, token_of
from sireweb.rest.links import job_fields
from sireweb.rest.schemas import Note, or_errors
from wording import Sentence, Severity

NO_PLAN = Sentence("rest.no_plan", Severity.ERROR, "This herd has no plan yet.")
NO_ANSWERS = Sentence(
    "rest.no_answers",
    Severity.ERROR,
    "A plan needs the producer’s goals. They have to answer the survey on the site first.",
)
NO_PLAN_JOB = Sentence("rest.no_plan_job", Severity.ERROR, "This farm has no plan {id}.")
LACKS_COWS = Sentence(
    "rest.cows_without_a_bull",
    Severity.WARNING,
    "{count:,} open cow has no bull in this plan.",
    "{count:,} open cows have no bull in this plan.",
)
ASKED = Sentence("log.plan_by_token", Severity.NOTE, "“{sender}” asked for a new plan for {herd}.")

router = Router(tags=["Plans"])


class Wishes(Schema):
    always: bool = Field(False, description="Update even a plan that is up to date.")
    afresh: bool = Field(False, description="Start afresh, and keep no cow's bull.")


@router.get("herds/{int:herd_id}/plan", response=or_errors({200: schemas.PlanOut}), url_name="plan")
def fetch_plan(request: HttpRequest, herd_id: int) -> schemas.PlanOut:
    """The plan that the herd breeds by."""
    plan = plan_in_force(herd_of(request))
    if plan is None:
        raise Refusal(404, NO_PLAN())
    report, approval, changes = plan.report, Review(plan).approval, _changes(plan)
    bulls = {key: _bull(line) for key, line in products_by_type(report).items()}
    return schemas.PlanOut(
        id=plan.pk,
        herd=plan.herd_id,
        version=plan.version,
        made_at=plan.finished_at or plan.created_at,
        page=site_address(request) + plan.get_absolute_url(),
        approved=approval is not None,
        approved_by=approval.signed if approval else None,
        out_of_date=bool(changes),
        out_of_date_because=[Note.of(change) for change in changes],
        changed=report["changed"],
        warnings=[Note.of(warning) for warning in [*report["broken_rules"], *report["warnings"]]],
        order=[
            schemas.OrderLineOut.model_validate({**line, "bull": _bull(line)}) for line in report["portfolio"]
        ],
        matings=[
            schemas.MatingOut.model_validate(
                {**row, "bulls": [bulls[sire, row["semen"]] for sire in (row["sire"], *row["backups"])]}
            )
            for row in report["matings"]
        ],
    )


@router.post(
    "herds/{int:herd_id}/plan", response=or_errors({200: schemas.PlanJobOut, 202: schemas.PlanJobOut}, 409)
)
def update_plan(
    request: HttpRequest,
    response: HttpResponse,
    herd_id: int,
    wishes: Query[Wishes],
) -> Status[schemas.PlanJobOut]:
    """Each cow keeps her bull unless a change is worth it. A plan that is up to date stays, with 200."""
    plan = _updated(request, herd_of(request), always=wishes.always, afresh=wishes.afresh)
    return Status(200 if plan.is_done else 202, _job(request, response, plan))


@router.get("plans/{int:plan_id}", response=or_errors({200: schemas.PlanJobOut}), url_name="plan_job")
def follow_plan(request: HttpRequest, response: HttpResponse, plan_id: int) -> schemas.PlanJobOut:
    plans = Plan.objects.filter(herd__producer=farm_of(request), purpose=Purpose.PORTFOLIO)
    if plan := plans.filter(pk=plan_id).first():
        return _job(request, response, plan)
    raise Refusal(404, NO_PLAN_JOB(id=plan_id))


@transaction.atomic
def _updated(request: HttpRequest, herd: Herd, *, always: bool, afresh: bool) -> Plan:
    versions.lock_versions(herd)
    if under_way := herd.plans.filter(purpose=Purpose.PORTFOLIO, state__in=ACTIVE).first():
        return under_way
    farm = farm_of(request)
    if standing := plan_in_force(herd):
        # A new version needs a new approval, so a nightly call must not make one for nothing.
        if not (always or afresh or _changes(standing)):
            return standing
        plan = versions.solve_again(standing, farm, keep=not afresh)
    elif answers := farm.responses.order_by("pk").last():
        plan = versions.plan_herd(herd, answers)
        plan.enqueue()  # it may have failed before
    else:
        raise Refusal(409, NO_ANSWERS())
    record(Action.DATA, farm, ASKED(sender=token_of(request).name, herd=str(herd)), farm)
    return plan


def _changes(plan: Plan) -> list[str]:
    """A cow's status is no input of a plan, but one who has come open may lack a bull."""
    lacking = PlanNeeds(plan).cows_without_a_bull
    return [*inputs.changes_since(plan), *([LACKS_COWS(len(lacking))] if lacking else [])]


def _bull(line: SireOrder) -> schemas.BullOut:
    return schemas.BullOut(id=line["sire"], name=line["name"], naab=line["naab"])


def _job(request: HttpRequest, response: HttpResponse, plan: Plan) -> schemas.PlanJobOut:
    state: Any = str(plan.state)
    return schemas.PlanJobOut(
        **job_fields(request, response, plan, "plan_job"), state=state, version=plan.version
    )
