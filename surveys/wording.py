"""Judgments as sentences."""

from django.utils.text import capfirst

from surveys.ahp.consistency import Triangle
from surveys.ahp.scale import STRONGEST, WORDS, strength
from surveys.models import Survey


def goals(survey: Survey) -> dict[str, str]:
    return {spec.key: spec.goal for spec in survey.objective_specs}


def sentence(left: str, right: str, ratio: float) -> str:
    """`left` and `right` are goals, such as "lower inbreeding"."""
    steps = strength(ratio)
    if round(steps) == 1:
        return f"{capfirst(left)} and {right} matter equally\N{NO-BREAK SPACE}({steps:.3g})"
    more, less = (left, right) if ratio > 1 else (right, left)
    return f"{capfirst(more)} matters {WORDS[round(steps)]} ({steps:.3g}) than {less}"


def mismatch(survey: Survey, triangle: Triangle) -> str:
    """What the first two answers of a triangle imply, against what the third says."""
    goal = goals(survey)
    first, third, direct = goal[triangle.first], goal[triangle.third], triangle.first_over_third
    implied = f"Together, the first two suggest about {triangle.implied:.0f} for {first} over {third}"
    if triangle.implied > STRONGEST:
        implied += f". That is past the top of the scale ({STRONGEST}), so one of them may be too strong"
    said = f"You said {direct:.0f}." if direct >= 1 else f"But you put {third} ahead."
    return f"{implied}. {said}"
