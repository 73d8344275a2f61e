"""The weights that a caller gives, and the objectives that they name."""

import re
from collections.abc import Iterable
from typing import Any

from declared.values import BadValue, Number, Pairs
from herds.files.standard_traits import standard_trait
from optimizer.planning.traits import fold
from surveys.ahp.objectives import BUILT_IN, MAX_OBJECTIVES, ObjectiveSpec
from wording import Sentence, Severity, phrase

_WEIGHT = Number(0, unit="weight")
_NAME = re.compile(
    r"(?P<column>.*?)(?::\s*(?:(?P<direction>min|max)\s*|near\s*:(?P<target>.*)))?", re.I | re.S
)
_FORM = Pairs(_WEIGHT, phrase("net_merit=0.6 (decimals take a point; commas part the objectives)"))

TWICE = Sentence("weights.twice", Severity.ERROR, "{key} is weighed twice")
TOO_MANY = Sentence(
    "weights.too_many", Severity.ERROR, "at most {most} objectives can be weighed, not {given}"
)
NO_USUAL_DIRECTION = Sentence(
    "weights.no_usual_direction",
    Severity.WARNING,
    "{trait} has no usual direction, and higher is taken as better. Say which you mean: {trait}:max, "
    "{trait}:min or {trait}:near:VALUE.",
)
ALL_ZERO = Sentence("weights.all_zero", Severity.ERROR, "at least one weight must be above 0")
FIXED_DIRECTION = Sentence(
    "weights.fixed_direction", Severity.ERROR, "the direction of {key} is always {direction}"
)


def read_weights(given: Any) -> dict[ObjectiveSpec, float]:
    """From a mapping or a Series, or from text such as "net_merit=3,SCS:min=1". Raises BadValue."""
    chosen: dict[ObjectiveSpec, float] = {}
    for name, value in _pairs(given):
        spec = _objective(str(name))
        if any(fold(spec.key) == fold(other.key) for other in chosen):
            raise BadValue(TWICE(key=spec.key))
        chosen[spec] = _WEIGHT.read(value) or 0.0
    if len(chosen) > MAX_OBJECTIVES:
        raise BadValue(TOO_MANY(most=MAX_OBJECTIVES, given=len(chosen)))
    if not any(chosen.values()):
        raise BadValue(ALL_ZERO())
    # Scaled, so that no sum of them overflows.
    return (
        chosen
        if max(chosen.values()) < 1e12
        else {spec: w / max(chosen.values()) for spec, w in chosen.items()}
    )


def _objective(name: str) -> ObjectiveSpec:
    found = _NAME.fullmatch(name)
    assert found
    column, direction = found["column"].strip(), (found["direction"] or "").lower()
    for spec in BUILT_IN:
        if fold(column) == fold(spec.key):
            if found["target"] is not None or direction not in ("", spec.direction):
                raise BadValue(FIXED_DIRECTION(key=spec.key, direction=spec.direction))
            return spec
    if found["target"] is not None:
        return ObjectiveSpec(column, column, "min", target=Number().read(found["target"]))
    trait = standard_trait(column)
    usual = trait.better if trait else ""
    return ObjectiveSpec(column, column, "min" if (direction or usual) == "min" else "max")


def direction_warnings(given: Any) -> list[str]:
    """For traits that were weighed without a direction, and have no usual one."""
    bare = (
        found["column"].strip()
        for name, _ in _pairs(given)
        if (found := _NAME.fullmatch(str(name))) and found.lastgroup == "column"
    )
    built_in = {fold(spec.key) for spec in BUILT_IN}
    return [
        NO_USUAL_DIRECTION(trait=name)
        for name in bare
        if fold(name) not in built_in and not ((trait := standard_trait(name)) and trait.better)
    ]


def _pairs(given: Any) -> Iterable[tuple[Any, Any]]:
    return map(_FORM.split, filter(str.strip, given.split(","))) if isinstance(given, str) else given.items()
