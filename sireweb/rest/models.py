from django.db import models
from django.utils import timezone

from accounts.access import visible_producers
from accounts.models import User
from herds.models import Herd, Insemination


class Token(models.Model):
    """One program's key to one farm. The secret itself is not stored."""

    producer = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    maker = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField(max_length=60)
    digest = models.CharField(max_length=64, unique=True)
    ending = models.CharField(max_length=4)  # of the secret, to tell which one a program holds
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)
    # The rate limit counts here, where every web process sees it.
    minute_began = models.DateTimeField(null=True, blank=True)
    requests = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_lapsed(self) -> bool:
        """Its maker has seen the secret, so it opens the farm only while they may."""
        farms = visible_producers(self.maker).filter(is_active=True)
        return not (self.maker.is_active and farms.filter(pk=self.producer_id).exists())


class Receipt(models.Model):
    """An event that a program sent. Several, and a tap in the barn, may all stand for one insemination."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="+")
    insemination = models.ForeignKey(Insemination, models.CASCADE, related_name="receipts")
    key = models.CharField(max_length=64)  # a hash of the sender's ID for it
    content = models.CharField(max_length=64)  # a hash of what it said, to tell a repeat from a correction
    withdrawn = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["herd", "key"], name="one_receipt_per_event")]

    def __str__(self) -> str:
        return f"Receipt for {self.insemination}"
