from django.db import models
from django.utils import timezone

from accounts.models import User
from herds.models import Herd
from optimizer.models.plan import Plan


class Purchase(models.Model):
    """An order that went into the tank."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="purchases")
    plan = models.ForeignKey(Plan, models.SET_NULL, null=True, blank=True, related_name="purchases")
    straws = models.JSONField()  # a product's key -> how many
    at = models.DateTimeField(default=timezone.now)
    # People say so late. What they took from an empty tank after this time came out of this order.
    planned_at = models.DateTimeField()
    recorded_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["at", "pk"]

    def __str__(self) -> str:
        return f"{self.total} straws for {self.herd}"

    @property
    def total(self) -> int:
        return int(sum(self.straws.values()))
