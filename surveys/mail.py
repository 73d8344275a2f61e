"""Invitations and reminders by e-mail. A message that cannot be sent stays due."""

import logging
import smtplib
import time
from dataclasses import dataclass, field
from datetime import timedelta

from django.core.mail import EmailMessage, get_connection
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from accounts.models import User
from surveys.models import Invitation, Response

logger = logging.getLogger(__name__)

REMINDER_GAP = timedelta(hours=20)  # so that a daily reminder may come a little early
PATIENCE = 20  # seconds of sending before the page answers; the rest stay due


@dataclass
class Outcome:
    sent: int = 0
    refused: list[User] = field(default_factory=list)
    failure: str = ""


def unanswered(invitations: QuerySet[Invitation]) -> QuerySet[Invitation]:
    answered = Response.objects.filter(survey=OuterRef("survey"), producer=OuterRef("producer"))
    return invitations.filter(~Exists(answered))


def due(invitations: QuerySet[Invitation], *, reminder: bool) -> QuerySet[Invitation]:
    """Of these working links, those that an invitation, or else a reminder, should go to."""
    reachable = invitations.exclude(producer__email="")
    if not reminder:
        return reachable.filter(mailed_at=None)
    rested = Q(reminded_at=None) | Q(reminded_at__lt=timezone.now() - REMINDER_GAP)
    return unanswered(reachable).filter(rested, mailed_at__isnull=False)


def send(invitations: QuerySet[Invitation], sender: User, site: str, *, reminder: bool) -> Outcome:
    outcome = Outcome()
    waiting = list(due(invitations, reminder=reminder).select_related("producer", "survey").order_by("pk"))
    if not waiting:
        return outcome
    stamp = "reminded_at" if reminder else "mailed_at"
    give_up = time.monotonic() + PATIENCE
    try:
        with get_connection() as connection:
            for invitation in waiting:
                row = Invitation.objects.filter(pk=invitation.pk)
                before = {stamp: getattr(invitation, stamp)}
                # Stamping first lets only one of two clicks send the message.
                if not row.filter(**before).update(**{stamp: timezone.now()}):
                    continue
                try:
                    connection.send_messages([_message(invitation, sender, site, reminder)])
                except (smtplib.SMTPRecipientsRefused, ValueError):
                    row.update(**before)
                    outcome.refused.append(invitation.producer)
                except OSError:
                    row.update(**before)
                    raise
                else:
                    outcome.sent += 1
                if time.monotonic() > give_up:
                    break
    except OSError as error:
        logger.warning("Invitations could not be mailed: %s", error)
        outcome.failure = str(error) or type(error).__name__
    return outcome


def _message(invitation: Invitation, sender: User, site: str, reminder: bool) -> EmailMessage:
    title = " ".join(invitation.survey.title.split())  # a line break would end the header
    context = {"invitation": invitation, "sender": sender, "site": site, "reminder": reminder}
    return EmailMessage(
        subject=f"{'Reminder' if reminder else 'Survey'}: {title}",
        body=render_to_string("surveys/invitation_mail.txt", context),
        to=[invitation.producer.email],
        reply_to=[sender.email] if sender.email else [],
    )
