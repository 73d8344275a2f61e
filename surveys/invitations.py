"""Inviting producers, and knowing who has answered."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from surveys.models import Invitation, Survey
from surveys.models.invitation import new_token
from wording import Sentence, Severity, phrase

ADDED = Sentence("log.producer_added", Severity.NOTE, "Added {person} as a producer")

DEFAULT_DAYS = 60


@dataclass(frozen=True)
class ProducerProgress:
    """Where one producer stands in a survey."""

    producer: User
    invitation: Invitation | None
    answered_at: datetime | None
    started: bool

    @property
    def progress(self) -> str:
        return (
            phrase("Answered")
            if self.answered_at
            else phrase("Started")
            if self.started
            else phrase("Not yet")
        )

    @property
    def link_state(self) -> str:
        if self.invitation is None:
            return phrase("Not invited")
        if not self.invitation.is_working:
            return phrase("Revoked") if self.invitation.revoked_at else phrase("Expired")
        if self.invitation.mail_problem and not self.invitation.mailed_at:
            return phrase("Not sent")
        if self.invitation.reminded_at:
            return phrase("Reminded")
        return phrase("E-mailed") if self.invitation.mailed_at else phrase("Link ready")


def standings(survey: Survey, producers: QuerySet[User]) -> list[ProducerProgress]:
    links = {link.producer_id: link for link in survey.invitations.all()}
    answered = dict(survey.responses.order_by().values_list("producer").annotate(at=Max("created_at")))
    started = set(survey.drafts.values_list("producer", flat=True))
    return [ProducerProgress(p, links.get(p.pk), answered.get(p.pk), p.pk in started) for p in producers]


def add_producer(by: User, name: str, email: str = "", language: str = "") -> User:
    return add_producers(by, [name], email, language)[0]


def add_producers(by: User, names: Sequence[str], email: str = "", language: str = "") -> list[User]:
    """Producers with no password, who come in by personal link. An agent's new producers are theirs."""
    producers = User.objects.bulk_create(
        User(username=username, name=name, email=email, language=language, password=make_password(None))
        for name, username in zip(names, User.objects.free_usernames(names), strict=True)
    )
    if by.role == Role.AGENT:
        by.producers.add(*producers)
    audit.record_each(audit.Action.PEOPLE, by, {person: ADDED(person=str(person)) for person in producers})
    return producers


@transaction.atomic
def invite(survey: Survey, producers: Iterable[User], days: int = DEFAULT_DAYS) -> list[Invitation]:
    """A working link is kept and lasts at least `days` more. An expired or revoked one is replaced."""
    expires_at = timezone.now() + timedelta(days=days)
    chosen = [producer.pk for producer in producers]
    Invitation.objects.bulk_create(
        (Invitation(survey=survey, producer_id=pk, expires_at=expires_at) for pk in chosen),
        ignore_conflicts=True,
    )
    links = survey.invitations.select_for_update().filter(producer__in=chosen).order_by("pk")
    for link in links.exclude(pk__in=Invitation.objects.working()):
        link.token, link.expires_at, link.mail_problem = new_token(), expires_at, ""
        link.revoked_at = link.mailed_at = link.reminded_at = link.mail_cause = None
        link.save()
    links.filter(expires_at__lt=expires_at).update(expires_at=expires_at)
    by_producer = {link.producer_id: link for link in links}
    return [by_producer[pk] for pk in chosen]


def revoke(invitation: Invitation) -> None:
    Invitation.objects.filter(pk=invitation.pk, revoked_at=None).update(revoked_at=timezone.now())
