from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import User
from herds.models import Herd, SireSummary
from jobs.models import Job
from optimizer.models.rules import HerdRules, settings_for
from optimizer.models.snapshot import Snapshot
from optimizer.planning.labels import count_bulls
from optimizer.planning.options import Options, Rules
from optimizer.planning.packing import pack_report, unpack_report
from optimizer.planning.report import Report, is_assumed, total_cost
from optimizer.site_words import for_site
from surveys.ahp.objectives import ObjectiveSpec
from surveys.models import Response, Survey
from wording import phrase

_OUTLINE = ("status", "means", "portfolio", "inbreeding_basis", "inbreeding_is_floor")


class Purpose(models.TextChoices):
    PORTFOLIO = "portfolio"  # a numbered version, for the producer and for review
    TRIAL = "trial"  # other weights, tried from a portfolio and not yet kept
    COMPARISON = "comparison"  # part of a study; producers never see it


def report_fields(report: Report) -> dict[str, Any]:
    """The values of Plan's fields that hold this report."""
    outline = {key: value for key, value in report.items() if key in _OUTLINE}
    return {"packed_report": pack_report(report), "outline": outline}


class PlanManager(models.Manager["Plan"]):
    def get_queryset(self) -> models.QuerySet["Plan"]:
        return super().get_queryset().defer("packed_report")


class Plan(Job):
    """One solve and what it was solved from. Once done it never changes; an edit is a new version."""

    task_name = "optimizer.solve_plan"
    stages = {
        "kinship": phrase("Kinship: how closely each cow and bull are related"),
        "ideals": phrase("Ideals: the best possible for each goal alone"),
        "balancing": phrase("Balancing the goals by your weights"),
    }

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="plans")
    summary = models.ForeignKey(SireSummary, models.PROTECT, related_name="plans")
    survey = models.ForeignKey(Survey, models.PROTECT, related_name="plans")
    # Whose answers lie behind the weights; none for a group's weights.
    response = models.ForeignKey(Response, models.CASCADE, null=True, blank=True, related_name="plans")
    purpose = models.CharField(max_length=12, choices=Purpose, default=Purpose.PORTFOLIO)
    version = models.PositiveIntegerField(null=True, blank=True)
    parent = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="children")
    keeps_matings = models.BooleanField(default=False)  # of its parent, where a change gains little
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")

    objectives = models.JSONField()
    weights = models.JSONField()
    # Left empty, these three are taken from the herd as it is when the worker starts.
    snapshot = models.ForeignKey(Snapshot, models.RESTRICT, null=True, blank=True, related_name="plans")
    rules = models.JSONField(null=True, blank=True)
    options = models.JSONField(null=True, blank=True)

    packed_report = models.BinaryField(default=b"")
    outline = models.JSONField(default=dict, blank=True)  # enough of the report for a list of plans

    objects = PlanManager()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["herd", "response", "version"], name="one_plan_per_version")
        ]

    def __str__(self) -> str:
        return _("Plan for %(herd)s") % {"herd": self.herd}

    def get_absolute_url(self) -> str:
        return reverse("optimizer:plan", args=[self.pk])

    @property
    def is_portfolio(self) -> bool:
        return self.purpose == Purpose.PORTFOLIO

    @property
    def failure(self) -> str:
        return for_site(super().failure)

    @property
    def deadline(self) -> float:
        """The payoff table, the balancing and the search for a cause may each use the time limit."""
        return super().deadline + 3 * settings_for(self.herd)[1].time_limit

    @cached_property
    def report(self) -> Report:
        return unpack_report(
            self.packed_report, lambda: bool(self.snapshot and self.snapshot.has_supplied_table)
        )

    @property
    def objective_specs(self) -> tuple[ObjectiveSpec, ...]:
        return tuple(ObjectiveSpec(**spec) for spec in self.objectives)

    @property
    def solved_rules(self) -> Rules:
        return Rules(**self.rules or {})

    @property
    def solved_options(self) -> Options:
        return Options(**self.options or {})

    @property
    def has_todays_rules(self) -> bool:
        """A rule that came with a later release counts as having been at its default."""
        rules, options = settings_for(self.herd)
        return (replace(self.solved_rules, in_tank=rules.in_tank), self.solved_options) == (rules, options)

    @property
    def tank_read_at(self) -> datetime:
        """A trial, and a version that no worker solved, such as an edit, take their parent's reading."""
        plan = self
        while (plan.purpose == Purpose.TRIAL or not plan.attempts) and plan.parent:
            plan = plan.parent
        return plan.finished_at or plan.created_at

    @property
    def predates_a_count(self) -> bool:
        """The tank changes daily. Only a count matters, and only while the order is still to be placed."""
        rules = HerdRules.of(self.herd)
        if not rules.counted:
            return False
        made = self.tank_read_at
        return (
            any(
                datetime.fromisoformat(at) > made
                and rules.in_tank[key] != self.solved_rules.in_tank.get(key, 0)
                for key, at in rules.counted.items()
            )
            and not self.herd.purchases.filter(at__gt=made).exists()
        )

    @property
    def bulls(self) -> int:
        return count_bulls(self.outline["portfolio"])

    @property
    def order_cost(self) -> float | None:
        return total_cost(self.outline["portfolio"])

    @property
    def cost_is_assumed(self) -> bool:
        return is_assumed(self.outline["portfolio"])
