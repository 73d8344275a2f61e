"""What lasts of a cow through uploads. Her pedigree and figures are in the herd's `CowList`."""

from dataclasses import replace

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from accounts.models import User
from herds.files.records import CowRecord


class BreedingStatus(models.TextChoices):
    OPEN = "open", pgettext_lazy("cow", "Open")
    BRED = "bred", pgettext_lazy("cow", "Bred")
    PREGNANT = "pregnant", pgettext_lazy("cow", "Pregnant")
    DRY = "dry", pgettext_lazy("cow", "Dry")
    DO_NOT_BREED = "do_not_breed", pgettext_lazy("cow", "Do not breed")
    GONE = "gone", pgettext_lazy("cow", "Gone")


NOT_TO_BREED = (BreedingStatus.GONE, BreedingStatus.DO_NOT_BREED)


def status_in(record: CowRecord) -> str:
    """Empty where her row does not say."""
    if record.status == "active":
        return record.pregnancy
    return "do_not_breed" if record.status == "do_not_breed" else "gone"


def as_she_stands(record: CowRecord, status: str, pen: str) -> CowRecord:
    if status == status_in(record):
        return record if pen == record.pen else replace(record, pen=pen)
    if status in NOT_TO_BREED:
        return replace(record, pen=pen, status="sold" if status == BreedingStatus.GONE else "do_not_breed")
    return replace(record, pen=pen, status="active", pregnancy=status)  # type: ignore[arg-type]


class Cow(models.Model):
    herd = models.ForeignKey("herds.Herd", models.CASCADE, related_name="cow_rows")
    number = models.TextField()  # her ID in the list. A farm may give it to another once she has left.
    former_numbers = models.JSONField(default=list, blank=True)  # [number, until], the oldest first
    status = models.CharField(max_length=12, choices=BreedingStatus, blank=True)
    status_at = models.DateTimeField(null=True, blank=True)
    pen = models.CharField(max_length=30, blank=True)
    pen_at = models.DateTimeField(null=True, blank=True)
    by_hand = models.BooleanField(default=False)  # no file has listed her yet
    corrected = models.JSONField(default=dict, blank=True)  # a field typed by hand -> what the file had
    listed_at = models.DateTimeField(null=True, blank=True)  # empty for the cows of release 1.0
    left_at = models.DateTimeField(null=True, blank=True)  # when she came off the list
    last_record = models.JSONField(null=True, blank=True)  # her row then, to know her if she comes back

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("cows:cow", args=[self.herd_id, self.pk])

    def renumber(self, number: str) -> None:
        if number != self.number:
            self.former_numbers.append([self.number, timezone.now().isoformat()])
            self.number = number


class Insemination(models.Model):
    class Origin(models.TextChoices):
        FILE = "file", pgettext_lazy("insemination", "Herd file")
        BARN = "barn", pgettext_lazy("insemination", "Barn view")
        PAGE = "page", pgettext_lazy("insemination", "Her page")
        API = "api", pgettext_lazy("insemination", "Herd software")

    herd = models.ForeignKey("herds.Herd", models.CASCADE, related_name="inseminations")
    cow = models.ForeignKey(Cow, models.CASCADE, related_name="inseminations")
    bull = models.TextField(blank=True)  # any of his IDs; a herd file may not name him
    sexed = models.BooleanField(default=False)
    at = models.DateTimeField()
    day = models.DateField()  # on the farm's calendar
    key = models.CharField(max_length=200, blank=True)  # the sender's own, so that a repeat is known
    origin = models.CharField(max_length=4, choices=Origin)
    recorded_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    signed = models.CharField(max_length=150, blank=True)  # the name of a link or a token
    status_before = models.CharField(max_length=12, choices=BreedingStatus, blank=True)
    # An undone one stays, so that neither a repeat nor the next file brings it back.
    cancelled = models.BooleanField(default=False)

    class Meta:
        ordering = ["at", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["herd", "key"], condition=~models.Q(key=""), name="one_insemination_per_key"
            )
        ]

    def __str__(self) -> str:
        return f"{self.cow} on {self.day}"
