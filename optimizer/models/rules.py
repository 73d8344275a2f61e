from dataclasses import fields
from typing import Any

from django.db import models

from herds.models import Herd
from optimizer.planning.options import Options, Rules


class Method(models.TextChoices):
    MINIMAX = "minimax", "MINIMAX: no goal falls far behind"
    MINISUM = "minisum", "MINISUM: the best weighted total"


class HerdRules(models.Model):
    """A field for each of `Rules` and `Options`. Animals go by ID, so the rules outlive uploads."""

    herd = models.OneToOneField(Herd, models.CASCADE, related_name="rules")

    max_inbreeding = models.FloatField(null=True, blank=True)
    heifer_calving_ease = models.FloatField(null=True, blank=True)
    recessive_risk = models.FloatField(null=True, blank=True, default=Rules.recessive_risk)
    use_tank = models.BooleanField(default=False)
    budget = models.FloatField(null=True, blank=True)
    max_sires = models.PositiveIntegerField(null=True, blank=True)
    min_cows = models.PositiveIntegerField(null=True, blank=True)
    min_average = models.JSONField(default=dict, blank=True)
    max_average = models.JSONField(default=dict, blank=True)
    in_tank = models.JSONField(default=dict, blank=True)
    max_units = models.JSONField(default=dict, blank=True)
    locks = models.JSONField(default=dict, blank=True)
    excluded_sires = models.JSONField(default=list, blank=True)
    left_out_cows = models.JSONField(default=list, blank=True)

    max_share = models.FloatField(default=Options.max_share)
    services = models.FloatField(default=Options.services)
    method = models.CharField(max_length=10, choices=Method, default=Options.method)
    gap = models.FloatField(null=True, blank=True)
    time_limit = models.FloatField(default=Options.time_limit)

    class Meta:
        verbose_name_plural = "herd rules"

    def __str__(self) -> str:
        return f"Rules of {self.herd}"

    @classmethod
    def of(cls, herd: Herd) -> "HerdRules":
        """The herd's rules as stored now, or the defaults, unsaved."""
        return cls.objects.filter(herd=herd).first() or cls(herd=herd)

    @classmethod
    def for_update(cls, herd: Herd) -> "HerdRules":
        return cls.objects.select_for_update().get_or_create(herd=herd)[0]


def rules_and_options(herd: Herd) -> tuple[dict[str, Any], dict[str, Any]]:
    """As a plan stores them, from one reading of the herd's rules."""
    stored = HerdRules.of(herd)
    rules, options = (
        {field.name: getattr(stored, field.name) for field in fields(kind)} for kind in (Rules, Options)
    )
    return rules, options


def rules_for(herd: Herd) -> Rules:
    return Rules(**rules_and_options(herd)[0])


def options_for(herd: Herd) -> Options:
    return Options(**rules_and_options(herd)[1])
