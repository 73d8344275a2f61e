"""Judgments as sentences."""

from django.utils.text import capfirst

from surveys.ahp.consistency import Triangle
from surveys.ahp.scale import STRONGEST, WORDS, strength
from surveys.models import Survey
from wording import Sentence, Severity, joined

EQUAL = Sentence("judgments.equal", Severity.NOTE, "{left} and {right} matter equally\xa0({steps:.3g})")
UNEQUAL = Sentence("judgments.unequal", Severity.NOTE, "{more} matters {how_much} ({steps:.3g}) than {less}")
IMPLIED = Sentence(
    "judgments.implied",
    Severity.WARNING,
    "Together, the first two suggest about {ratio:.0f} for {first} over {third}.",
)
PAST_THE_TOP = Sentence(
    "judgments.past_the_top",
    Severity.WARNING,
    "That is past the top of the scale ({top}), so one of them may be too strong.",
)
SAID = Sentence("judgments.said", Severity.WARNING, "You said {ratio:.0f}.")
PUT_AHEAD = Sentence("judgments.put_ahead", Severity.WARNING, "But you put {third} ahead.")


def goals(survey: Survey) -> dict[str, str]:
    return {spec.key: spec.goal for spec in survey.objective_specs}


def sentence(left: str, right: str, ratio: float) -> str:
    """`left` and `right` are goals, such as "lower inbreeding"."""
    steps = strength(ratio)
    if round(steps) == 1:
        return capfirst(str(EQUAL(left=left, right=right, steps=steps)))
    more, less = (left, right) if ratio > 1 else (right, left)
    return capfirst(str(UNEQUAL(more=more, how_much=WORDS[round(steps)], steps=steps, less=less)))


def mismatch(survey: Survey, triangle: Triangle) -> str:
    """What the first two answers of a triangle imply, against what the third says."""
    goal = goals(survey)
    first, third, direct = goal[triangle.first], goal[triangle.third], triangle.first_over_third
    implied = IMPLIED(ratio=triangle.implied, first=first, third=third)
    too_strong = PAST_THE_TOP(top=STRONGEST) if triangle.implied > STRONGEST else ""
    said = SAID(ratio=direct) if direct >= 1 else PUT_AHEAD(third=third)
    return joined([implied, too_strong, said])
