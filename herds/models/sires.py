from typing import ClassVar

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from herds.breeding import Selection
from herds.breeding.plain import unpack
from herds.files.records import PriceRecord, SireRecord


class SummaryManager(models.Manager["SireSummary"]):
    """Holds the shared summaries only, so that a farm's own is reached only by asking for that farm's."""

    def get_queryset(self) -> models.QuerySet["SireSummary"]:
        return super().get_queryset().filter(producer=None)

    def usable_by(self, producer: User | int | None) -> models.QuerySet["SireSummary"]:
        """The farm's own before the shared ones, then newest first."""
        usable = SireSummary.every.filter(Q(producer=None) | Q(producer=producer))
        return usable.order_by(F("producer").asc(nulls_last=True), "-pk")


class SireSummary(models.Model):
    """Shared by all farms, or private to one."""

    name = models.CharField(max_length=150)
    producer = models.ForeignKey(
        User, models.CASCADE, null=True, blank=True, editable=False, related_name="+"
    )
    bull_count = models.PositiveIntegerField(default=0, editable=False)
    candidate_count = models.PositiveIntegerField(
        default=0, editable=False
    )  # before a herd's breed narrows it
    traits = models.JSONField(default=list, editable=False)
    checksum = models.CharField(max_length=64, blank=True, editable=False)  # of the sire list
    prices_checksum = models.CharField(max_length=64, blank=True, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    breeds = models.JSONField(default=list, blank=True)
    studs = models.JSONField(default=list, blank=True)
    statuses = models.JSONField(default=list, blank=True)
    top = models.PositiveIntegerField(null=True, blank=True)
    default_price = models.FloatField(null=True, blank=True)  # for bulls with none, unless a herd has its own

    objects: ClassVar[SummaryManager] = SummaryManager()
    every: ClassVar[models.Manager["SireSummary"]] = models.Manager()

    class Meta:
        verbose_name_plural = "sire summaries"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("herds:summary", args=[self.pk])

    @property
    def selection(self) -> Selection:
        return Selection(tuple(self.breeds), tuple(self.studs), tuple(self.statuses), self.top)

    def trait_names(self) -> list[str]:
        """The further numeric columns that any bull has, in the file's order."""
        return list(self.traits)

    def sires(self) -> list[SireRecord]:
        """The rows as uploaded: a bull may have several, and the price list is not applied."""
        data = SireList.objects.filter(summary=self).values_list("data", flat=True).first()
        return unpack(SireRecord, data) if data else []

    def former_sires(self) -> list[SireRecord]:
        data = SireList.objects.filter(summary=self).values_list("former", flat=True).first()
        return unpack(SireRecord, data) if data else []

    def price_list(self) -> list[PriceRecord]:
        """Oldest first."""
        return [PriceRecord(*row) for row in self.prices.order_by("pk").values_list("sire", "price")]


class SireList(models.Model):
    summary = models.OneToOneField(SireSummary, models.CASCADE, primary_key=True, related_name="sire_list")
    data = models.BinaryField()
    former = models.BinaryField(default=b"")  # bulls that earlier uploads listed, kept as ancestors

    def __str__(self) -> str:
        return f"Bulls of {self.summary}"


class Price(models.Model):
    """Typed or uploaded. It names its bull by ID, so that it outlives a new upload of the summary."""

    summary = models.ForeignKey(SireSummary, models.CASCADE, related_name="prices")
    sire = models.TextField()
    price = models.FloatField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["summary", "sire"], name="one_price_for_a_bull")]

    def __str__(self) -> str:
        return f"{self.sire} at ${self.price:g}"
