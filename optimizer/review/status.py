"""Where a version stands in its review."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from herds.models import Herd
from jobs.models import STOPPED, State
from optimizer.models import Plan, Purpose, Remark

DECISIONS = (Remark.Kind.CHANGES, Remark.Kind.APPROVAL)


def versions_of(plan: Plan) -> QuerySet[Plan]:
    return Plan.objects.filter(herd=plan.herd_id, response=plan.response_id, purpose=Purpose.PORTFOLIO)


def newest_version(plan: Plan) -> Plan:
    """A solve that failed or was cancelled replaces nothing."""
    return versions_of(plan).exclude(state__in=STOPPED).first() or plan


def in_force(plans: Iterable[Plan]) -> Plan | None:
    """The last of these portfolios to have been solved. One that failed or is under way replaces nothing."""
    return max((plan for plan in plans if plan.is_done), key=lambda plan: plan.pk, default=None)


def plan_in_force(herd: Herd) -> Plan | None:
    """The one plan that the herd breeds by, whichever survey and answers it came from."""
    return herd.plans.filter(purpose=Purpose.PORTFOLIO, state=State.DONE).order_by("pk").last()


def portfolios_beside(plan: Plan) -> QuerySet[Plan]:
    """The herd's portfolios in the same survey, from earlier and later answers too; the newest first."""
    return Plan.objects.filter(herd=plan.herd_id, survey=plan.survey_id, purpose=Purpose.PORTFOLIO)


@dataclass(frozen=True)
class Review:
    plan: Plan

    @cached_property
    def remarks(self) -> list[Remark]:
        """Those of every version, so that a conversation survives an edit."""
        remarks = Remark.objects.filter(plan__in=versions_of(self.plan))
        return list(
            remarks.select_related("plan").only(
                "kind", "signed", "text", "message", "created_at", "plan__version"
            )
        )

    @cached_property
    def decision(self) -> Remark | None:
        own = (remark for remark in reversed(self.remarks) if remark.plan_id == self.plan.pk)
        return next((remark for remark in own if remark.kind in DECISIONS), None)

    @property
    def approval(self) -> Remark | None:
        return self.decision if self.decision and self.decision.kind == Remark.Kind.APPROVAL else None

    @cached_property
    def other_approval(self) -> Remark | None:
        """The latest approval, where that is of another version."""
        latest = next(
            (remark for remark in reversed(self.remarks) if remark.kind == Remark.Kind.APPROVAL), None
        )
        return latest if latest and latest.plan_id != self.plan.pk else None

    @cached_property
    def has_agent(self) -> bool:
        return self.plan.herd.producer.agents.exists()

    @cached_property
    def versions(self) -> list[Plan]:
        return list(versions_of(self.plan))

    @cached_property
    def newer(self) -> Plan | None:
        return in_force(version for version in self.versions if version.pk > self.plan.pk)

    @cached_property
    def attempt(self) -> Plan | None:
        """A later solve that is under way, or has failed."""
        latest = portfolios_beside(self.plan).exclude(state=State.CANCELLED).first()
        return latest if latest and latest.pk > self.plan.pk and not latest.is_done else None

    @cached_property
    def is_newest(self) -> bool:
        return newest_version(self.plan) == self.plan
