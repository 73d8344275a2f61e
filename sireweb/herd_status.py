"""Where a herd stands: its plan in force, and what to do next."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from accounts.models import User
from herds.models import Herd, SireSummary
from jobs.models import State
from optimizer import inputs
from optimizer.models import Plan
from optimizer.review.status import Review, in_force
from optimizer.season.needs import PlanNeeds
from optimizer.season.tank import still_to_buy
from wording import Listing, Sentence, Severity, phrase

CHANGED = Sentence("next.changed", Severity.NOTE, "Changed since this plan was made: {changes}.")
NO_BULL = Sentence(
    "next.no_bull",
    Severity.NOTE,
    "{count:,} open cow has no bull yet: {cows}.",
    "{count:,} open cows have no bull yet: {cows}.",
)


@dataclass(frozen=True)
class Step:
    words: str
    label: str
    address: str
    posts: str = ""  # the button's name, for a step that is a form
    is_chart: bool = False


@dataclass(frozen=True)
class HerdStatus:
    herd: Herd
    plans: Sequence[Plan]  # the herd's portfolios that the viewer may see, newest first
    viewer: User

    @cached_property
    def plan(self) -> Plan | None:
        return in_force(self.plans)

    @cached_property
    def attempt(self) -> Plan | None:
        """A later solve that is under way, or has failed. A cancelled one matters only with no plan."""
        plans = (plan for plan in self.plans if plan.state != State.CANCELLED or not self.plan)
        return None if (latest := next(plans, None)) == self.plan else latest

    @property
    def summary(self) -> SireSummary | None:
        shown = self.plan or self.attempt
        return shown.summary if shown else None

    @cached_property
    def review(self) -> Review | None:
        return Review(self.plan) if self.plan else None

    @cached_property
    def changes(self) -> list[str]:
        return inputs.changes_since(self.plan) if self.plan else []

    @cached_property
    def without_a_bull(self) -> list[str]:
        """Only a plan for the open cows can lack some while its inputs stand, so others are not unpacked."""
        return (
            PlanNeeds(self.plan).cows_without_a_bull if self.plan and self.plan.solved_rules.only_open else []
        )

    @property
    def is_stale(self) -> bool:
        return bool(self.changes or self.without_a_bull)

    @cached_property
    def step(self) -> Step | None:
        """None until the herd has been given a plan to solve: that step is the farm's."""
        if self.attempt and not self._is_given_up(self.attempt):
            return _after_attempt(self.attempt, self.plan)
        if self.plan is None or self.review is None:
            return None
        plan, review = [self.plan.pk], self.review
        if self.is_stale:
            words = (
                CHANGED(changes=Listing(self.changes))
                if self.changes
                else NO_BULL(len(self.without_a_bull), cows=Listing(self.without_a_bull, 5))
            )
            return Step(words, phrase("Update the plan"), reverse("optimizer:solve_again", args=plan), "keep")
        if review.decision and not review.approval:
            words = phrase("The reviewer has asked for changes.")
            return Step(words, phrase("Read the review"), reverse("review:plan", args=plan))
        if not review.approval and review.has_agent and not self.viewer.is_producer:
            words = phrase("The producer is waiting for a review of this plan.")
            return Step(words, phrase("Review the plan"), reverse("review:plan", args=plan))
        if still_to_buy(self.plan):
            words = phrase("Order the semen. Once you mark it as bought, it is counted in the tank.")
            if review.has_agent and not review.approval:
                words = phrase("Order the semen, now or once your extension agent has reviewed the plan.")
            return Step(words, phrase("Semen order"), reverse("barn:order", args=plan))
        words = phrase("Breed by the chart, and record each breeding in the barn view.")
        return Step(words, phrase("Breeding chart"), reverse("barn:chart", args=plan), is_chart=True)

    def _is_given_up(self, attempt: Plan) -> bool:
        """A failed try with other bulls must not stand in the way of updating the plan in force."""
        other_bulls = self.plan is not None and attempt.summary_id != self.plan.summary_id
        return attempt.is_stopped and other_bulls and self.is_stale


def statuses(herds: Iterable[Herd], plans: Iterable[Plan], viewer: User) -> list[HerdStatus]:
    by_herd: dict[int, list[Plan]] = {}
    for plan in plans:
        by_herd.setdefault(plan.herd_id, []).append(plan)
    return [HerdStatus(herd, by_herd.get(herd.pk, []), viewer) for herd in herds]


def _after_attempt(attempt: Plan, plan: Plan | None) -> Step:
    if attempt.is_active:
        words = phrase("A new plan is being worked out.") if plan else phrase("The plan is being worked out.")
        return Step(words, phrase("Follow it"), attempt.get_absolute_url())
    kept = phrase("A new plan could not be made, so this one stays in force.")
    return Step(
        kept if plan else phrase("The plan was not made."), phrase("See why"), attempt.get_absolute_url()
    )
