from collections.abc import Sequence

from django.db import models

from accounts.models import User
from herds.breeding import Selection
from herds.breeding.price_lists import one_price_each
from herds.files.records import PriceRecord, SireRecord
from herds.models.sires import SireSummary


class FarmChoice(models.Model):
    """One farm's prices and candidates, laid over a summary's. What it leaves empty follows the summary."""

    producer = models.ForeignKey(User, models.CASCADE, related_name="farm_choices")
    summary = models.ForeignKey(SireSummary, models.CASCADE, related_name="farm_choices")
    prices = models.JSONField(default=list)  # [[ID, dollars], ...], oldest first
    candidates = models.JSONField(null=True, blank=True)  # the fields of Selection
    default_price = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["producer", "summary"], name="one_choice_for_a_farm")]

    def __str__(self) -> str:
        return f"{self.summary} for {self.producer}"

    @classmethod
    def of(cls, summary: SireSummary, producer: User | int | None) -> "FarmChoice":
        """Unsaved and empty where the farm has chosen nothing, or there is no farm."""
        stored = cls.objects.filter(summary=summary, producer=producer).first() if producer else None
        choice = stored or cls()
        choice.summary = summary
        return choice

    @property
    def selection(self) -> Selection:
        if self.candidates is None:
            return self.summary.selection
        own = self.candidates
        return Selection(tuple(own["breeds"]), tuple(own["studs"]), tuple(own["statuses"]), own["top"])

    @property
    def assumed_price(self) -> float | None:
        return self.default_price or self.summary.default_price

    def own_prices(self) -> list[PriceRecord]:
        return [PriceRecord(*row) for row in self.prices]

    def price_list(self, bulls: Sequence[SireRecord]) -> list[PriceRecord]:
        """The farm's prices, and the summary's for the rest. `bulls` has each bull once."""
        shared = self.summary.price_list()
        return one_price_each([*shared, *self.own_prices()], bulls) if self.prices else shared
