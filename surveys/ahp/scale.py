"""Saaty's scale: a ratio from 1/9 to 9 says how much more the left objective matters than the right."""

import math

from wording import Sentence, Severity

STRONGEST = 9
WORDS = {
    1: Sentence("scale.step_1", Severity.PHRASE, "equally")(),
    2: Sentence("scale.step_2", Severity.PHRASE, "slightly more")(),
    3: Sentence("scale.step_3", Severity.PHRASE, "moderately more")(),
    4: Sentence("scale.step_4", Severity.PHRASE, "moderately to strongly more")(),
    5: Sentence("scale.step_5", Severity.PHRASE, "strongly more")(),
    6: Sentence("scale.step_6", Severity.PHRASE, "strongly to very strongly more")(),
    7: Sentence("scale.step_7", Severity.PHRASE, "very strongly more")(),
    8: Sentence("scale.step_8", Severity.PHRASE, "very strongly to extremely more")(),
    9: Sentence("scale.step_9", Severity.PHRASE, "extremely more")(),
}


def on_scale(ratio: float) -> bool:
    return 1 / STRONGEST - 1e-9 <= ratio <= STRONGEST + 1e-9


def strength(ratio: float) -> float:
    """How much more the favoured side matters, whichever side that is."""
    return max(ratio, 1 / ratio)


def nearest(ratio: float) -> float:
    """The closest answer that a person can give."""
    steps = min(round(strength(ratio)), STRONGEST)
    return steps if ratio >= 1 else 1 / steps


def neighbours(ratio: float) -> list[float]:
    """The answers one step to either side, where the scale goes that far."""
    place = ratio - 1 if ratio >= 1 else 1 - 1 / ratio
    places = (max(place - 1, 1 - STRONGEST), min(place + 1, STRONGEST - 1))
    return [1 + p if p >= 0 else 1 / (1 - p) for p in places if not math.isclose(p, place)]


def spell(ratio: float) -> str:
    """As people write it: 3, or 1/3."""
    return f"{ratio:.3g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"


def unround(ratio: float) -> float:
    """Take 0.11, 0.33 and 0.167 for the 1/9, 1/3 and 1/6 that were rounded or cut to write them."""
    if 0.1 < ratio < 1:
        exact = nearest(ratio)
        for decimals in range(2, 13):
            if ratio == round(ratio, decimals):
                last_digits = (exact - ratio) * 10**decimals
                return exact if -0.51 < last_digits < 0.99 else ratio
    return ratio
