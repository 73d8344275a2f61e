from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import get_random_string

from accounts.models import User
from jobs.fields import MessagesField
from surveys.models.survey import Survey


def new_token() -> str:
    """About 119 random bits, without look-alike characters, since it may be typed from a card."""
    return get_random_string(24, "abcdefghjkmnpqrstuvwxyz23456789")


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def working(self) -> "InvitationQuerySet":
        return self.filter(revoked_at=None, expires_at__gt=timezone.now())


class Invitation(models.Model):
    """A producer's personal link to one survey. The token is kept so that it can be printed or sent again."""

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="invitations")
    producer = models.ForeignKey(User, models.CASCADE, related_name="invitations")
    token = models.CharField(max_length=40, unique=True, default=new_token)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True, blank=True)
    mailed_at = models.DateTimeField(null=True, blank=True)
    reminded_at = models.DateTimeField(null=True, blank=True)
    # Why the latest message did not go, or may not have: in English, and as a message.
    mail_problem = models.TextField(blank=True, default="")
    mail_cause = MessagesField(null=True, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["survey", "producer"], name="one_invitation_each")]

    def __str__(self) -> str:
        return f"{self.producer}: {self.survey}"

    def get_absolute_url(self) -> str:
        return reverse("surveys:link", args=[self.token])

    @property
    def mail_failure(self) -> str:
        return self.mail_problem and (self.mail_cause or self.mail_problem)

    @property
    def is_working(self) -> bool:
        return self.revoked_at is None and self.expires_at > timezone.now()
