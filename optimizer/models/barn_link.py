from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Role, User
from herds.models import Cow, Herd, Insemination
from surveys.models.invitation import new_token


class BarnLinkQuerySet(models.QuerySet["BarnLink"]):
    def working(self) -> "BarnLinkQuerySet":
        return self.filter(
            revoked_at=None, herd__producer__is_active=True, herd__producer__role=Role.PRODUCER
        )


class BarnLink(models.Model):
    """Opens one herd's barn view, and nothing else. The token is kept, to print the card again."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="barn_links")
    name = models.CharField(max_length=60)  # whose it is; their records bear it
    token = models.CharField(max_length=40, unique=True, default=new_token)
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    objects = BarnLinkQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("barn_view:link", args=[self.token])


class BarnTap(models.Model):
    """A record that a phone has sent, so that it counts once and its undo takes back only what it did."""

    cow = models.ForeignKey(Cow, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64)
    at = models.DateTimeField()
    # Two people's taps may be one breeding.
    insemination = models.ForeignKey(Insemination, models.CASCADE, null=True, blank=True, related_name="+")
    status_before = models.CharField(max_length=12, blank=True)
    is_news = models.BooleanField(default=False)  # it changed the farm's records
    undone = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["cow", "key"], name="one_barn_tap_per_key")]

    def __str__(self) -> str:
        return f"{self.cow} at {self.at}"
