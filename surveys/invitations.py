"""Inviting producers, and knowing who has answered."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from accounts import audit
from accounts.models import Role, User
from surveys.models import Invitation, Survey
from surveys.models.invitation import new_token

DEFAULT_DAYS = 60


@dataclass(frozen=True)
class Standing:
    """Where one producer stands in a survey."""

    producer: User
    invitation: Invitation | None
    answered_at: datetime | None
    started: bool

    @property
    def progress(self) -> str:
        return "Answered" if self.answered_at else "Started" if self.started else "Not yet"

    @property
    def link_state(self) -> str:
        if self.invitation is None:
            return "Not invited"
        if not self.invitation.is_working:
            return "Revoked" if self.invitation.revoked_at else "Expired"
        if self.invitation.reminded_at:
            return "Reminded"
        return "E-mailed" if self.invitation.mailed_at else "Link ready"


def standings(survey: Survey, producers: QuerySet[User]) -> list[Standing]:
    links = {link.producer_id: link for link in survey.invitations.all()}
    answered = dict(survey.responses.order_by().values_list("producer").annotate(at=Max("created_at")))
    started = set(survey.drafts.values_list("producer", flat=True))
    return [Standing(p, links.get(p.pk), answered.get(p.pk), p.pk in started) for p in producers]


def add_producer(by: User, name: str, email: str = "") -> User:
    """A producer with no password, who comes in by personal link. An agent's new producer is theirs."""
    producer = User.objects.create_user(User.objects.free_username(name), name=name, email=email)
    if by.role == Role.AGENT:
        producer.agents.add(by)
    audit.record(audit.Action.PEOPLE, by, f"Added {producer} as a producer", about=producer)
    return producer


@transaction.atomic
def invite(survey: Survey, producers: Iterable[User], days: int = DEFAULT_DAYS) -> list[Invitation]:
    """A working link is kept and lasts at least `days` more. An expired or revoked one is replaced."""
    expires_at = timezone.now() + timedelta(days=days)
    invitations = []
    for producer in producers:
        invitation, created = Invitation.objects.select_for_update().get_or_create(
            survey=survey, producer=producer, defaults={"expires_at": expires_at}
        )
        if not created:
            if invitation.is_working:
                invitation.expires_at = max(invitation.expires_at, expires_at)
            else:
                invitation.token, invitation.expires_at = new_token(), expires_at
                invitation.revoked_at = invitation.mailed_at = invitation.reminded_at = None
            invitation.save()
        invitations.append(invitation)
    return invitations


def revoke(invitation: Invitation) -> None:
    Invitation.objects.filter(pk=invitation.pk, revoked_at=None).update(revoked_at=timezone.now())
