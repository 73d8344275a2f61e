"""What the pages call a goal, a trait or a bull: never a code alone where there is a name."""

from herds.files.records import AnimalRecord
from herds.files.standard_traits import standard_trait
from optimizer.planning.labels import DISTANCE
from surveys.ahp.objectives import BUILT_IN
from wording import phrase

_NEAR = ", distance from "  # as `objectives_of` labels a goal with a target
_NAMES = {spec.key: spec.label for spec in BUILT_IN} | {
    "price": phrase("Price"),
    "calving_ease": phrase("Calving ease"),
}


def bull_name(bull: AnimalRecord) -> str:
    code = getattr(bull, "naab", "") or bull.id
    return f"{bull.name} ({code})" if bull.name else code


def trait_name(heading: str) -> str:
    if heading in _NAMES:
        return phrase(_NAMES[heading])
    trait = standard_trait(heading)
    return trait.name if trait else heading.replace("_", " ")


def goal_name(key: str, label: str) -> str:
    """A label of the survey's own stays, and one that only repeats the column gives way."""
    label, near, target = label.partition(_NEAR)
    name = trait_name(key) if label in (key, key.replace("_", " ")) else phrase(label[:])
    return DISTANCE(trait=name, target=target) if near else name
