from typing import TypedDict

from django.db import models

from jobs.models import Job
from optimizer.models.plan import Plan
from wording import phrase


class FrontierPoint(TypedDict):
    weights: dict[str, int]  # percent
    values: dict[str, float]
    proven: bool


class Frontier(Job):
    """The plans that other weights give, from one plan's animals, prices and rules."""

    task_name = "optimizer.trace_frontier"
    stages = {"tracing": phrase("Solving the herd with one set of weights after another")}

    plan = models.OneToOneField(Plan, models.CASCADE, related_name="frontier")
    points = models.JSONField(default=list, blank=True)  # of FrontierPoint

    def __str__(self) -> str:
        return f"Frontier of {self.plan}"
