"""Planning a farm's herds with the bulls of its choice."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User
from herds.models import Herd, SireSummary
from jobs.models import STOPPED
from optimizer import versions
from optimizer.models import Plan, Purpose
from optimizer.review.status import plan_in_force
from surveys import ready_made
from surveys.models import Response, Survey


@transaction.atomic
def plan_with(
    summary: SireSummary, farm: User, herds: Iterable[Herd], by: User
) -> tuple[Survey, list[Plan] | None]:
    """The farm's ready-made survey and each herd's plan; no plans until the farm has answered."""
    survey = ready_made.survey_on(summary, farm)
    response = ready_made.answers_in(survey, farm)
    return survey, [_plan(herd, summary, response, by) for herd in herds] if response else None


def _plan(herd: Herd, summary: SireSummary, response: Response, by: User) -> Plan:
    """An update of the plan in force, where there is one. A double click finds the one under way."""
    versions.lock_versions(herd)
    newest = herd.plans.filter(purpose=Purpose.PORTFOLIO).exclude(state__in=STOPPED).first()
    if newest and (newest.summary_id, newest.response_id) == (summary.pk, response.pk):
        return newest
    earlier = plan_in_force(herd)
    # The plan in force may have other weights, which were tried and kept.
    weights = earlier.weights if earlier and earlier.weights.keys() == response.weights.keys() else None
    draft = versions.draft_plan(herd, response.survey, weights or response.weights, response=response, by=by)
    draft.summary, draft.parent, draft.keeps_matings = summary, earlier, earlier is not None
    return versions.queue(draft)
