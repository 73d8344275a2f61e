"""The weights that a caller gives, and the objectives that they name."""

from typing import Any

from declared.values import BadValue, Number, Pairs
from optimizer.planning.traits import fold
from surveys.ahp.objectives import MAX_OBJECTIVES, STANDARD, ObjectiveSpec
from wording import Sentence, Severity

_WEIGHT = Number(0, unit="weight")
_FORM = Pairs(_WEIGHT, "net_merit=0.6 (decimals take a point; commas part the objectives)")

TWICE = Sentence("weights.twice", Severity.ERROR, "{key} is weighed twice")
TOO_MANY = Sentence(
    "weights.too_many", Severity.ERROR, "at most {most} objectives can be weighed, not {given}"
)
ALL_ZERO = Sentence("weights.all_zero", Severity.ERROR, "at least one weight must be above 0")
FIXED_DIRECTION = Sentence(
    "weights.fixed_direction", Severity.ERROR, "the direction of {key} is always {direction}"
)


def read_weights(given: Any) -> dict[ObjectiveSpec, float]:
    """From a mapping or a Series, or from text such as "net_merit=3,SCS:min=1". Raises BadValue."""
    pairs = map(_FORM.split, filter(str.strip, given.split(","))) if isinstance(given, str) else given.items()
    chosen: dict[ObjectiveSpec, float] = {}
    for name, value in pairs:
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
    column, _, suffix = name.rpartition(":")
    direction = suffix.strip().lower()
    if not column or direction not in ("min", "max"):
        column, direction = name, ""
    column = column.strip()
    for spec in STANDARD:
        if fold(column) == fold(spec.key):
            if direction not in ("", spec.direction):
                raise BadValue(FIXED_DIRECTION(key=spec.key, direction=spec.direction))
            return spec
    return ObjectiveSpec(column, column, "min" if direction == "min" else "max")
