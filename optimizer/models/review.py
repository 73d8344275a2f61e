from django.db import models
from django.utils import timezone

from accounts.models import User
from optimizer.models.plan import Plan


class Remark(models.Model):
    """One entry in the review of a plan. Entries are only ever added."""

    class Kind(models.TextChoices):
        COMMENT = "comment", "Comment"
        EDIT = "edit", "Edited"
        CHANGES = "changes", "Changes asked"
        APPROVAL = "approval", "Approved"

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="remarks")
    kind = models.CharField(max_length=10, choices=Kind)
    author = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    signed = models.CharField(max_length=150)  # the author's name then, which outlives the account
    text = models.TextField(blank=True)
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
