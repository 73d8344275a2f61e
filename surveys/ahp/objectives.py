"""What a producer may be asked to weigh."""

from dataclasses import dataclass
from typing import Literal

from wording import Sentence, Severity

HIGHER = Sentence("objectives.higher", Severity.PHRASE, "higher {trait}")
DEPENDABLE = Sentence("goal.dependable", Severity.PHRASE, "a dependable team")
NEAR = Sentence("goal.near", Severity.PHRASE, "{trait} near {target:g}")
LOWER = Sentence("objectives.lower", Severity.PHRASE, "lower {trait}")

MAX_OBJECTIVES = 9


@dataclass(frozen=True)
class ObjectiveSpec:
    """One of the standard three, or a sire trait whose key is its column heading."""

    key: str
    label: str
    direction: Literal["max", "min"]
    description: str = ""
    target: float | None = None  # the calves' mean distance from this is minimised

    @property
    def goal(self) -> str:
        """As it reads within a sentence: "lower semen cost", "higher DPR"."""
        label = self.label[0].lower() + self.label[1:] if self.label[1:].islower() else self.label
        if self.key == TEAM_RISK.key:
            return DEPENDABLE()
        if self.target is not None:
            return NEAR(trait=label, target=self.target)
        return HIGHER(trait=label) if self.direction == "max" else LOWER(trait=label)


NET_MERIT = ObjectiveSpec(
    "net_merit",
    "Net merit",
    "max",
    "Daughters that earn more over their lifetime, from milk, health and fertility.",
)
INBREEDING = ObjectiveSpec(
    "inbreeding",
    "Inbreeding",
    "min",
    "Calves whose parents are less related, so they stay healthier and more fertile.",
)
SEMEN_COST = ObjectiveSpec(
    "semen_cost", "Semen cost", "min", "A smaller semen bill for each cow you get in calf."
)
TEAM_RISK = ObjectiveSpec(
    "team_risk",
    "Team risk",
    "min",
    "Several well-proven bulls, so that the team as a whole is unlikely to disappoint.",
)
STANDARD = (NET_MERIT, INBREEDING, SEMEN_COST)
BUILT_IN = (*STANDARD, TEAM_RISK)  # those that name no column
