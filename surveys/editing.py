"""Changing a survey that people may be answering."""

from django.db import transaction
from django.db.models import BooleanField, ExpressionWrapper, Q

from surveys.models import Survey


class ObjectivesFrozen(Exception):
    """Someone answered while the objectives were being changed."""


@transaction.atomic
def save(survey: Survey) -> None:
    stored = Survey.objects.select_for_update().filter(pk=survey.pk).first()
    if stored and stored.objective_specs != survey.objective_specs:
        if stored.is_frozen:
            raise ObjectivesFrozen
        if _questions(stored) != _questions(survey):
            stored.drafts.all().delete()
    survey.save()
    within = Q(consistency_ratio__lte=survey.consistency_threshold)
    survey.responses.update(consistent=ExpressionWrapper(within, BooleanField()))


@transaction.atomic
def delete_unanswered(survey: Survey) -> bool:
    stored = Survey.objects.select_for_update().filter(pk=survey.pk).first()
    if stored and stored.is_frozen:
        return False
    survey.delete()
    return True


def _questions(survey: Survey) -> set[tuple[str, str, float | None]]:
    return {(spec.key, spec.direction, spec.target) for spec in survey.objective_specs}
