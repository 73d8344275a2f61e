"""Planning a farm's herds with the bulls of its choice."""

from django.db import transaction

from accounts.models import User
from herds.models import Herd, SireSummary
from jobs.models import STOPPED
from optimizer import versions
from optimizer.models import Purpose
from optimizer.review.status import plan_in_force
from surveys import ready_made
from surveys.models import Response, Survey


@transaction.atomic
def plan_with(summary: SireSummary, farm: User, by: User) -> tuple[Survey, Response | None]:
    """The farm's ready-made survey, and the answers that its herds are planned from if it has given any."""
    survey = ready_made.survey_on(summary, farm)
    response = ready_made.answers_in(survey, farm)
    if response:
        for herd in farm.herds.order_by("pk"):
            _plan(herd, response, by)
    return survey, response


def _plan(herd: Herd, response: Response, by: User) -> None:
    """An update of the plan in force, where there is one. A double click finds the one under way."""
    versions.lock_versions(herd)
    survey = response.survey
    newest = herd.plans.filter(purpose=Purpose.PORTFOLIO).exclude(state__in=STOPPED).first()
    if newest and (newest.summary_id, newest.response_id) == (survey.summary_id, response.pk):
        return
    earlier = plan_in_force(herd)
    # The plan in force may have other weights, which were tried and kept.
    weights = earlier.weights if earlier and earlier.weights.keys() == response.weights.keys() else None
    draft = versions.draft_plan(herd, survey, weights or response.weights, response=response, by=by)
    draft.parent, draft.keeps_matings = earlier, earlier is not None
    versions.queue(draft)
