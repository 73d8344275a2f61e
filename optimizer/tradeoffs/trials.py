"""Other weights or fewer bulls, tried on a portfolio's own animals, prices and rules."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import User
from jobs.models import ACTIVE
from optimizer import versions
from optimizer.goals import goal_name
from optimizer.models import HerdRules, Plan, Purpose
from optimizer.planning import Report
from optimizer.planning.labels import product_key, product_name
from optimizer.planning.simpler import sizes_to_try
from optimizer.review.status import newest_version
from optimizer.tradeoffs.sentences import against_current

TRIALS_KEPT = 20  # for each portfolio
ABANDONED_AFTER = timedelta(days=7)


def trials_of(plan: Plan) -> QuerySet[Plan]:
    return plan.children.filter(purpose=Purpose.TRIAL)


@transaction.atomic
def try_weights(plan: Plan, weights: Mapping[str, float], by: User) -> Plan:
    versions.lock_versions(plan.herd)
    trials = [tried for tried in trials_of(plan) if tried.rules == plan.rules]
    trial = next((tried for tried in trials if tried.weights == weights), None)
    for other in trials:
        # Dragging a slider must not leave a line of solves that nobody is waiting for.
        if other != trial and other.state in ACTIVE and other.created_by_id == by.pk:
            other.cancel()
    if trial:
        trial.row.update(created_at=timezone.now())  # tried again, so not abandoned
        trial.enqueue()
        return trial
    for old in trials[TRIALS_KEPT - 1 :]:
        old.delete()
    return versions.queue(versions.draft_from(plan, Purpose.TRIAL, by, weights=weights, pinned=True))


def with_fewer_bulls(plan: Plan) -> dict[int, Plan]:
    """The trials of a simpler order, by their limit on bulls."""
    tried = {
        trial.solved_rules.max_sires or 0: trial for trial in trials_of(plan) if trial.rules != plan.rules
    }
    return dict(sorted(tried.items()))


@transaction.atomic
def try_fewer_bulls(plan: Plan, by: User) -> None:
    versions.lock_versions(plan.herd)
    tried = with_fewer_bulls(plan)
    for size in sizes_to_try(plan.report, plan.solved_options):
        if size in tried:
            tried[size].enqueue()
        else:
            draft = versions.draft_from(plan, Purpose.TRIAL, by, pinned=True)
            draft.rules = (plan.rules or {}) | {"max_sires": size}
            versions.queue(draft)


@transaction.atomic
def keep(plan: Plan, trial: Plan, by: User) -> Plan:
    """The trial as the newest version. A double click finds that it already is."""
    versions.lock_versions(plan.herd)
    newest = newest_version(plan)
    if newest.is_done and (newest.parent_id, newest.weights, newest.outline) == (
        plan.pk,
        trial.weights,
        trial.outline,
    ):
        return newest
    draft = versions.draft_from(plan, Purpose.PORTFOLIO, by, weights=trial.weights, pinned=True)
    if trial.rules != plan.rules:  # the limit goes into the farm's rules, so that later plans keep it
        draft.rules = trial.rules
        stored = HerdRules.for_update(plan.herd)
        stored.max_sires = trial.solved_rules.max_sires
        stored.save()
    return versions.store(draft, trial.report)


def clear_abandoned() -> None:
    """A trial that was kept lives on as a version of its own."""
    old = Plan.objects.filter(purpose=Purpose.TRIAL, created_at__lt=timezone.now() - ABANDONED_AFTER)
    old.exclude(state__in=ACTIVE).delete()


@dataclass(frozen=True)
class SideBySide:
    old: Report
    new: Report

    def sentence(self) -> str:
        return against_current(self.new, self.old)

    def goals(self) -> list[tuple[str, str, float, float]]:
        return [
            (key, goal_name(key, result["label"]), result["value"], self.new["means"][key])
            for key, result in self.old["objectives"].items()
            if key != "semen_cost" or self.old["bill"] is not None
        ]

    def bulls(self) -> list[tuple[str, int, int]]:
        """Each bull of either plan, with his cows in the old one and in the new."""
        old, new = (
            {product_key(order): order["cows"] for order in plan["portfolio"]}
            for plan in (self.old, self.new)
        )
        names = {
            product_key(order): product_name(order)
            for order in (*self.new["portfolio"], *self.old["portfolio"])
        }
        return [(name, old.get(sire, 0), new.get(sire, 0)) for sire, name in names.items()]

    def cows_changed(self) -> int:
        return sum(
            old["sire"] != new["sire"]
            for old, new in zip(self.old["matings"], self.new["matings"], strict=True)
        )
