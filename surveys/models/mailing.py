from django.db import models

from accounts.models import User
from jobs.models import Job
from surveys.models.survey import Survey
from wording import Sentence, Severity, phrase

STOPPED_EARLY = Sentence(
    "mail.stopped_early", Severity.ERROR, "Sending stopped before the end. The links are kept: send the rest."
)


class Mailing(Job):
    """One press of a button that sends mail. What became of each message is on its invitation."""

    task_name = "surveys.send_mailing"
    stages = {"sending": phrase("Sending the e-mails")}
    causes = dict.fromkeys(("died", "memory", "overdue"), STOPPED_EARLY())

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="mailings")
    sender = models.ForeignKey(User, models.CASCADE, related_name="+")
    site = models.CharField(max_length=300)  # the address in the links, which a worker may not know
    reminder = models.BooleanField(default=False)
    invitation_ids = models.JSONField()  # in the order of sending
    tried = models.PositiveIntegerField(default=0)  # where a second attempt goes on
    sent = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"E-mails for {self.survey}"

    @property
    def deadline(self) -> float:
        return super().deadline + 5 * len(self.invitation_ids)
