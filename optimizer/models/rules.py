from dataclasses import asdict
from typing import Any

from django.db import models
from django.utils import timezone

from declared.columns import add_columns
from declared.settings import from_attributes
from herds.models import Herd
from optimizer.planning.options import Options, Rules


class HerdRules(models.Model):
    """A column for each of `Rules` and `Options`. Animals go by ID, so the rules outlive uploads."""

    herd = models.OneToOneField(Herd, models.CASCADE, related_name="rules")
    # When each figure of `in_tank` was counted. The tank's contents follow from that and what came after.
    counted = models.JSONField(default=dict, blank=True)

    # For the type checker: the columns that are changed by name.
    locks: dict[str, str]
    semen: dict[str, str]
    discounts: list[list[Any]]
    heifers_needed: int | None
    max_sires: int | None
    only_open: bool
    in_tank: dict[str, int]
    max_units: dict[str, int]
    min_average: dict[str, float]
    max_average: dict[str, float]
    excluded_sires: list[str]
    left_out_cows: list[str]

    class Meta:
        verbose_name_plural = "herd rules"

    def __str__(self) -> str:
        return f"Rules of {self.herd}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        stored = HerdRules.objects.filter(pk=self.pk).values_list("in_tank", flat=True).first() or {}
        now = timezone.now().isoformat()
        self.counted = {
            key: self.counted.get(key, now) if stored.get(key) == straws else now
            for key, straws in self.in_tank.items()
        }
        super().save(*args, **kwargs)

    @classmethod
    def of(cls, herd: Herd) -> "HerdRules":
        """The herd's rules as stored now, or the defaults, unsaved."""
        return cls.objects.filter(herd=herd).first() or cls(herd=herd)

    @classmethod
    def for_update(cls, herd: Herd) -> "HerdRules":
        return cls.objects.select_for_update().get_or_create(herd=herd)[0]


add_columns(HerdRules, Rules, Options)


def settings_for(herd: Herd) -> tuple[Rules, Options]:
    """From one reading of the herd's rules."""
    stored = HerdRules.of(herd)
    return from_attributes(Rules, stored), from_attributes(Options, stored)


def rules_and_options(herd: Herd) -> tuple[dict[str, Any], dict[str, Any]]:
    """As a plan stores them."""
    rules, options = settings_for(herd)
    return asdict(rules), asdict(options)
