"""Sire figures by column name, in any letter case or spacing."""

import re
from collections.abc import Sequence

import numpy as np

from herds.files.records import InputError, SireRecord
from herds.files.standard_traits import trait_key
from optimizer.engine.problem import Floats
from wording import Listing, Sentence, Severity

NO_SUCH_TRAIT = Sentence(
    "traits.unknown",
    Severity.ERROR,
    'No bull has a figure in a column called "{trait}". The bulls have figures for {traits}.',
)


def fold(heading: str) -> str:
    return re.sub(r"[\s_-]+", "", heading).casefold()


def figures(sire: SireRecord) -> dict[str, float]:
    own = {"net_merit": sire.net_merit, "price": sire.price, "calving_ease": sire.calving_ease}
    return {key: value for key, value in own.items() if value is not None} | dict(sire.traits)


def columns(sires: Sequence[SireRecord]) -> list[str]:
    return list(dict.fromkeys(heading for sire in sires for heading in figures(sire)))


def column_values(sires: Sequence[SireRecord], column: str) -> Floats:
    """NaN marks a bull without a figure."""
    known = columns(sires)
    headings = [column] if column in known else []
    headings += sorted(heading for heading in known if fold(heading) == fold(column))
    headings = headings or sorted(heading for heading in known if trait_key(heading) == trait_key(column))
    if not headings:
        raise InputError(NO_SUCH_TRAIT(trait=column, traits=Listing(known, 40)))
    return np.array(
        [next((row[name] for name in headings if name in row), np.nan) for row in map(figures, sires)]
    )
