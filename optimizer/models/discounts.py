from django.db import models

from herds.models import Herd
from jobs.fields import MessagesField
from jobs.models import Job
from wording import phrase


class DiscountUpload(Job):
    """A file of volume discounts, on its way into a herd's rules. Only a herd's latest is kept."""

    task_name = "optimizer.read_discounts"
    stages = {"reading": phrase("Reading the list of discounts")}

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="discount_uploads")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    tiers = models.PositiveIntegerField(default=0)
    warnings = MessagesField(default=list, blank=True)

    def __str__(self) -> str:
        return f"Discounts of {self.herd}"
