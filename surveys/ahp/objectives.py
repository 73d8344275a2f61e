"""What a producer may be asked to weigh."""

from dataclasses import dataclass
from typing import Literal

from herds.files.standard_traits import standard_trait
from wording import Message, Sentence, Severity, joined, phrase, uncapitalised

HIGHER = Sentence("objectives.higher", Severity.PHRASE, "higher {trait}")
DEPENDABLE = Sentence("goal.dependable", Severity.PHRASE, "a dependable team")
NEAR = Sentence("goal.near", Severity.PHRASE, "{trait} near {target:g}")
LOWER = Sentence("objectives.lower", Severity.PHRASE, "lower {trait}")
BULLS_WITH_LOWER = Sentence("surveys.bulls_with_lower", Severity.NOTE, "Bulls with a lower {trait}.")
BULLS_WITH_HIGHER = Sentence("surveys.bulls_with_higher", Severity.NOTE, "Bulls with a higher {trait}.")
CALVES_NEAR = Sentence("surveys.calves_near", Severity.NOTE, "Each calf should come close to {target:g}.")

MAX_OBJECTIVES = 9


@dataclass(frozen=True)
class ObjectiveSpec:
    """One of the standard three, or a sire trait whose key is its column heading."""

    key: str
    label: str
    direction: Literal["max", "min"]
    description: str = ""
    target: float | None = None  # the calves' mean distance from this is minimised

    def __post_init__(self) -> None:
        """Surveys and plans store English. Those words that are ours are read in any language."""
        description: str = self.description
        if description and not isinstance(description, Message):
            usual = usual_description(self.key, self.direction, self.target)
            description = usual if description == usual else phrase(description)
        vars(self).update(label=phrase(self.label), description=description)

    @property
    def goal(self) -> str:
        """As it reads within a sentence: "lower semen cost", "higher DPR"."""
        label = uncapitalised(self.label)
        if self.key == TEAM_RISK.key:
            return DEPENDABLE()
        if self.target is not None:
            return NEAR(trait=label, target=self.target)
        return HIGHER(trait=label) if self.direction == "max" else LOWER(trait=label)


def usual_description(key: str, direction: str, target: float | None) -> str:
    trait = standard_trait(key)
    if target is not None:
        return joined([trait.explanation if trait else "", CALVES_NEAR(target=target)])
    if trait and trait.better in ("", direction):
        return trait.explanation
    return (BULLS_WITH_HIGHER if direction == "max" else BULLS_WITH_LOWER)(trait=key)


NET_MERIT = ObjectiveSpec(
    "net_merit",
    phrase("Net merit"),
    "max",
    phrase("Daughters that earn more over their lifetime, from milk, health and fertility."),
)
INBREEDING = ObjectiveSpec(
    "inbreeding",
    phrase("Inbreeding"),
    "min",
    phrase("Calves whose parents are less related, so they stay healthier and more fertile."),
)
SEMEN_COST = ObjectiveSpec(
    "semen_cost", phrase("Semen cost"), "min", phrase("A smaller semen bill for each cow you get in calf.")
)
TEAM_RISK = ObjectiveSpec(
    "team_risk",
    phrase("Team risk"),
    "min",
    phrase("Several well-proven bulls, so that the team as a whole is unlikely to disappoint."),
)
STANDARD = (NET_MERIT, INBREEDING, SEMEN_COST)
BUILT_IN = (*STANDARD, TEAM_RISK)  # those that name no column
