"""Work that solves many plans at once: a study's comparison, and how firm one plan is."""

from typing import TypedDict

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import User
from herds.models import Herd
from jobs.fields import MessagesField
from jobs.models import Job
from optimizer.models.plan import Plan
from optimizer.planning.labels import SEMEN_NAMES, with_type
from optimizer.site_words import for_site
from surveys.models import Response, Survey
from wording import phrase

SECONDS_PER_PLAN = 600  # twice the default time limit of a solve


class Comparison(Job):
    """The portfolios that a survey's responses lead to, on one herd or each on its producer's own."""

    task_name = "optimizer.compare_portfolios"
    stages = {"solving": phrase("Solving a plan for each set of weights")}

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="comparisons")
    herd = models.ForeignKey(Herd, models.CASCADE, null=True, blank=True, related_name="comparisons")
    with_inconsistent = models.BooleanField(default=False)  # in the group's weights
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return _("On %(herd)s") % {"herd": self.herd.full_name} if self.herd else _("Each on their own herd")

    def get_absolute_url(self) -> str:
        return reverse("study:comparison", args=[self.pk])

    @property
    def failure(self) -> str:
        return for_site(super().failure)

    @property
    def deadline(self) -> float:
        return super().deadline + SECONDS_PER_PLAN * self.entries.count()


class ComparisonEntry(models.Model):
    """One set of weights on one herd."""

    comparison = models.ForeignKey(Comparison, models.CASCADE, related_name="entries")
    response = models.ForeignKey(Response, models.CASCADE, null=True, related_name="+")  # none: the group's
    herd = models.ForeignKey(Herd, models.CASCADE, null=True, related_name="+")  # none: no herd on file
    weights = models.JSONField()
    plan = models.OneToOneField(Plan, models.CASCADE, null=True, blank=True, related_name="+")
    ideals = models.JSONField(default=dict, blank=True)  # the plan's, so that a table opens no report
    error = models.TextField(blank=True)  # in English
    failed_with = MessagesField(null=True, blank=True)  # the same, as data

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.response.producer) if self.response else _("The group")

    @property
    def cause(self) -> str:
        return str(for_site(self.failed_with or self.error))


class SireFirmness(TypedDict):
    sire: str
    name: str
    cows: int  # in the plan itself
    fewest: int  # over the plan and those near it
    most: int


class Firmness(Job):
    """Which of a plan's bulls stay when any one of the answers behind it moves one step."""

    task_name = "optimizer.check_firmness"
    stages = {"solving": phrase("Solving again with each answer moved one step")}

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="firmness")
    sires = models.JSONField(default=list, blank=True)  # of SireFirmness

    def __str__(self) -> str:
        return f"Firmness of {self.plan}"

    @property
    def deadline(self) -> float:
        return super().deadline + SECONDS_PER_PLAN * len(self.plan.objectives) ** 2

    @property
    def named_sires(self) -> list[tuple[str, SireFirmness]]:
        """A stored name ends in his type of semen, in English."""
        parts = ((sire["name"].rpartition(", "), sire) for sire in self.sires)
        return [
            (with_type(bull, semen) if bull and semen in SEMEN_NAMES else sire["name"], sire)
            for (bull, _comma, semen), sire in parts
        ]

    @property
    def staying(self) -> int:
        return sum(sire["fewest"] > 0 for sire in self.sires)
