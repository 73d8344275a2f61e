from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy

from accounts.models import User
from jobs.fields import MessagesField
from optimizer.models.plan import Plan


class Remark(models.Model):
    """One entry in the review of a plan. Entries are only ever added."""

    class Kind(models.TextChoices):
        COMMENT = "comment", gettext_lazy("Comment")
        EDIT = "edit", gettext_lazy("Edited")
        CHANGES = "changes", gettext_lazy("Changes asked")
        APPROVAL = "approval", gettext_lazy("Approved")

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="remarks")
    kind = models.CharField(max_length=10, choices=Kind)
    author = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    signed = models.CharField(max_length=150)  # the author's name then, which outlives the account
    text = models.TextField(blank=True)
    message = MessagesField(null=True, blank=True)  # the text as data, where the site wrote it
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["plan"], condition=models.Q(kind="approval"), name="one_approval_per_plan"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} by {self.signed}"

    @property
    def words(self) -> str:
        return str(self.message or self.text)
