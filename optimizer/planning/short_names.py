"""What a barn calls a plan's bulls.

A bull list gives a short name (Mercedes), a registered one (JX RIVER VALLEY MERCEDES {5}-ET), or none. A
registered name is the breeder's prefix, often the sire's name, and last the bull's own.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

WHOLE = 12  # letters: a name of up to so many is short already
LONGEST = 15
_ID_TAIL = 6
# Generation counts, embryo and twin marks and JX prefixes; a file may cut a name off in the middle of one.
_MARKS = re.compile(r"^((JX|UR) +)+|\{\d*\}?|[- ](ET[A-Z]?|TW|TWIN)\b|-E?$", re.IGNORECASE)
_QUALIFIERS = {"P", "PP", "RC", "RED", "JR", "II", "III"}  # no name without the word before


def short_names(portfolio: Iterable[Mapping[str, Any]]) -> dict[tuple[str, str], str]:
    """A label for each product, by bull and type of semen. No two bulls share one, in any letter case.

    A bull's two products share his name, so show the type beside it.

    >>> short_names([{"sire": "1", "name": "JX PEAK PRESLEY {5}-ET", "naab": "180JE7190", "semen": "sexed"}])
    {('1', 'sexed'): 'Presley'}
    """
    choices = {(order["sire"], order.get("semen", "conventional")): _choices(order) for order in portfolio}
    while True:
        bulls = defaultdict(set)
        for (sire, _), labels in choices.items():
            bulls[labels[0].casefold()].add(sire)
        shared = [own for own in choices.values() if len(bulls[own[0].casefold()]) > 1 and len(own) > 1]
        if not shared:
            return {product: labels[0] for product, labels in choices.items()}
        for labels in shared:
            del labels[0]


def _choices(order: Mapping[str, Any]) -> list[str]:
    """From the handiest to his ID, which is his alone."""
    sire, words = order["sire"], _MARKS.sub("", order["name"].strip()).split()
    tails = [" ".join(map(_cased, words[start:])) for start in range(len(words))]
    if tails and len(tails[0]) > WHOLE:
        # YOSEMITE IRWIN 10691 is a son of Irwin, so the number stays.
        leans = words[-1].upper() in _QUALIFIERS or any(letter.isdigit() for letter in words[-1])
        tails = tails[::-1][leans:]
    else:
        tails = tails[:1]
    names = [name[0].upper() + name[1:] for name in tails if len(name) <= LONGEST]
    names = [name for name in names if any(letter.isalpha() for letter in name)]
    ending = f"…{sire[-_ID_TAIL:]}" if len(sire) > WHOLE else ""
    return [label for label in (*names, order["naab"], ending, sire) if label]


def _cased(word: str) -> str:
    """Capitals throughout are wider, and slower to read."""
    return re.sub(r"\b[^\W\d_]{3,}\b", lambda run: run[0].capitalize(), word) if word.isupper() else word
