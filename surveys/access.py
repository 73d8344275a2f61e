"""Which surveys, responses and invitations a request may reach."""

from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from accounts.access import link_survey_id, viewer, visible_producers
from accounts.models import Role, User
from surveys.models import AnswerImport, Invitation, Response, Survey
from surveys.models.response import ResponseQuerySet


def offered_surveys(request: HttpRequest) -> QuerySet[Survey]:
    """The surveys that this producer is asked to answer, closed ones included."""
    user = viewer(request)
    if not user.is_producer:
        return Survey.objects.none()
    if (survey_id := link_survey_id(request)) is not None:
        return Survey.objects.filter(pk=survey_id)
    owned_nearby = Q(owner__role=Role.ADMIN) | Q(owner__in=user.agents.all())
    invited = Q(pk__in=user.invitations.filter(revoked_at=None).values("survey"))
    return Survey.objects.filter(invited | Q(producer=user) | Q(open_to_all=True) & owned_nearby)


def answerable_surveys(request: HttpRequest) -> QuerySet[Survey]:
    """Staff answer only a farm's ready-made survey, for that farm."""
    user = viewer(request)
    if user.is_producer:
        return offered_surveys(request)
    return Survey.objects.filter(producer__in=visible_producers(user))


def surveys_to_answer(request: HttpRequest) -> QuerySet[Survey]:
    """Those that are still open. One that was answered may be answered again."""
    return answerable_surveys(request).exclude(closes_on__lt=timezone.localdate())


def visible_responses(request: HttpRequest) -> ResponseQuerySet:
    responses = Response.objects.filter(producer__in=visible_producers(viewer(request)))
    survey_id = link_survey_id(request)
    return responses if survey_id is None else responses.filter(survey=survey_id)


def visible_surveys(request: HttpRequest) -> QuerySet[Survey]:
    """An agent sees their own surveys, the admins', and any that one of their producers has answered."""
    user = viewer(request)
    studies = Survey.objects.filter(producer=None)
    if user.is_admin:
        return studies
    answered = Q(pk__in=visible_responses(request).values("survey"))
    if user.is_producer:
        return Survey.objects.filter(answered | Q(pk__in=offered_surveys(request).values("pk")))
    return studies.filter(answered | Q(owner=user) | Q(owner__role=Role.ADMIN))


def editable_surveys(user: User) -> QuerySet[Survey]:
    return Survey.objects.filter(producer=None) if user.is_admin else Survey.objects.filter(owner=user)


def visible_invitations(request: HttpRequest) -> QuerySet[Invitation]:
    return Invitation.objects.filter(
        producer__in=visible_producers(viewer(request)), survey__in=visible_surveys(request)
    )


def visible_imports(request: HttpRequest) -> QuerySet[AnswerImport]:
    """A file may name any producer, so only whoever sent it and the admins see what was made of it."""
    user = viewer(request)
    imports = AnswerImport.objects.filter(survey__in=visible_surveys(request))
    return imports if user.is_admin else imports.filter(started_by=user)
