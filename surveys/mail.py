"""Invitations and reminders by e-mail, sent by a worker. A message that cannot be sent stays due."""

from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone, translation

from accounts.access import visible_producers
from accounts.models import User
from accounts.outbox import MessageFailed, Outbox, ServerFailed
from jobs.models import ACTIVE, Lane
from jobs.running import JobFailed, Run
from surveys.models import Invitation, Mailing, Response, Survey
from wording import Message, Sentence, Severity, joined

UNCONFIRMED = Sentence(
    "mail.unconfirmed", Severity.WARNING, "Sending was interrupted, so the message may not have arrived."
)
LINKS_KEPT = Sentence(
    "mail.links_kept", Severity.NOTE, "The links are kept: send them again later, or copy or print them."
)
NO_SERVER = Sentence(
    "mail.no_server", Severity.ERROR, "The worker has no mail server: ask your admin to give it EMAIL_URL."
)
REMINDER_SUBJECT = Sentence("mail.reminder_subject", Severity.PHRASE, "Reminder: {title}")
INVITATION_SUBJECT = Sentence("mail.invitation_subject", Severity.PHRASE, "Survey: {title}")

REMINDER_GAP = timedelta(hours=20)  # so that a daily reminder may come a little early
KEPT = timedelta(days=7)
HEAVY_MESSAGES = 20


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


def under_way(survey: Survey) -> dict[int, Mailing]:
    """The mailing that holds each invitation, by the invitation's key."""
    return {pk: job for job in survey.mailings.filter(state__in=ACTIVE) for pk in job.invitation_ids}


def waiting(survey: Survey, invitations: QuerySet[Invitation], *, reminder: bool) -> list[int]:
    """Due, and in no mailing yet. Those that failed before come last, so they never hold the others up."""
    taken = under_way(survey)
    in_turn = due(invitations, reminder=reminder).order_by("mail_problem", "pk")
    return [pk for pk in in_turn.values_list("pk", flat=True) if pk not in taken]


def problems(survey: Survey, invitations: QuerySet[Invitation]) -> list[Invitation]:
    taken = under_way(survey)
    failed = unanswered(invitations).exclude(mail_problem="").select_related("producer").order_by("pk")
    return [link for link in failed if link.mail_problem != UNCONFIRMED() or link.pk not in taken]


@transaction.atomic
def start(
    survey: Survey, invitations: QuerySet[Invitation], sender: User, site: str, *, reminder: bool
) -> Mailing | None:
    """None if nothing is due, as on the second of two clicks."""
    if not settings.EMAIL_CONFIGURED or survey.is_closed:
        return None
    Survey.objects.select_for_update(no_key=True).get(pk=survey.pk)
    if not (ids := waiting(survey, invitations, reminder=reminder)):
        return None
    lane = Lane.HEAVY if len(ids) > HEAVY_MESSAGES else Lane.QUICK
    job = survey.mailings.create(sender=sender, site=site, reminder=reminder, invitation_ids=ids, lane=lane)
    job.enqueue()
    return job


@transaction.atomic
def resend(invitation: Invitation, sender: User, site: str) -> None:
    survey, row = invitation.survey, Invitation.objects.filter(pk=invitation.pk)
    Survey.objects.select_for_update(no_key=True).get(pk=survey.pk)
    if settings.EMAIL_CONFIGURED and not survey.is_closed and invitation.pk not in under_way(survey):
        row.update(mailed_at=None, mail_problem="", mail_cause=None)
        start(survey, row, sender, site, reminder=False)


def deliver(job: Mailing, run: Run) -> None:
    if not settings.EMAIL_CONFIGURED:
        raise JobFailed(joined([NO_SERVER(), LINKS_KEPT()]))
    try:
        with Outbox() as outbox:
            for place in range(job.tried, len(job.invitation_ids)):
                outbox.connect()
                _deliver_one(job, run, outbox, place)
    except ServerFailed as error:
        raise JobFailed(joined([error.cause, LINKS_KEPT()])) from error
    run.finish()


def clear_old() -> None:
    old = Mailing.objects.exclude(state__in=ACTIVE).filter(finished_at__lt=timezone.now() - KEPT)
    if old.exists():
        old.delete()


def _deliver_one(job: Mailing, run: Run, outbox: Outbox, place: int) -> None:
    """It counts as tried before it goes: after a crash, a message in doubt is better than one sent twice."""
    row = Invitation.objects.filter(pk=job.invitation_ids[place])
    stamp = "reminded_at" if job.reminder else "mailed_at"
    with transaction.atomic():
        run.stage("sending", place / len(job.invitation_ids))
        job.row.update(tried=place + 1)
        # A link may have been revoked or answered, or its survey closed, since the button was pressed.
        working = row.working().filter(producer__in=visible_producers(job.sender).filter(is_active=True))
        invitation = due(working, reminder=job.reminder).select_related("producer", "survey").first()
        if invitation is None or invitation.survey.is_closed:
            return
        row.update(**_problem(UNCONFIRMED()), **{stamp: timezone.now()})
    row = row.filter(token=invitation.token)
    try:
        outbox.send(_message(invitation, job.sender, job.site, job.reminder))
    except (MessageFailed, ServerFailed) as error:
        row.update(**_problem(error.cause), **{stamp: getattr(invitation, stamp)})
        if isinstance(error, ServerFailed):
            raise
    else:
        with transaction.atomic():
            job.row.update(sent=F("sent") + 1)
            row.update(mail_problem="", mail_cause=None)


def _problem(cause: Message) -> dict[str, str]:
    return {"mail_problem": cause[:], "mail_cause": cause}


def _message(invitation: Invitation, sender: User, site: str, reminder: bool) -> EmailMessage:
    context = {"invitation": invitation, "sender": sender, "site": site, "reminder": reminder}
    with translation.override(invitation.producer.language or sender.language or settings.LANGUAGE_CODE):
        title = " ".join(str(invitation.survey).split())  # a line break would end the header
        subject = str((REMINDER_SUBJECT if reminder else INVITATION_SUBJECT)(title=title))
        body = render_to_string("surveys/invitation_mail.txt", context)
    return EmailMessage(
        subject=subject,
        body=body,
        to=[invitation.producer.email],
        reply_to=[sender.email] if sender.email else [],
    )
