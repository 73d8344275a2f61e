"""A farm's own survey, on the usual three goals, so that a plan needs no study."""

from django.db import transaction

from accounts.models import User
from herds.models import SireSummary
from surveys.models import Response, Survey
from wording import phrase

TITLE = phrase("What matters on your farm")
INTRODUCTION = phrase("Five short questions. The answers decide which bulls the plan picks.")


@transaction.atomic
def survey_on(summary: SireSummary, farm: User) -> Survey:
    """The farm has one, which from now on plans with these bulls."""
    User.objects.select_for_update(no_key=True).values_list("pk").get(pk=farm.pk)
    new = {"summary": summary, "title": TITLE[:], "introduction": INTRODUCTION[:], "open_to_all": False}
    return Survey.objects.update_or_create({"summary": summary}, new, producer=farm)[0]


def answers_in(survey: Survey, farm: User) -> Response | None:
    """The farm's latest answers about these goals. Those given in a study are copied, and stay there too."""
    for response in farm.responses.select_related("survey"):
        if response.survey_id == survey.pk:
            return response
        if sorted(response.survey.objective_keys) == sorted(survey.objective_keys):
            same = (
                "ranking",
                "pairs",
                "weights",
                "consistency_ratio",
                "consistent",
                "source",
                "entered_by",
                "created_at",
            )
            return survey.responses.create(producer=farm, **{name: getattr(response, name) for name in same})
    return None
