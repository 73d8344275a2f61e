"""Warnings for rules that the files give too little to work with."""

from collections.abc import Iterator, Sequence

from herds.files.records import CowRecord, SireRecord
from optimizer.planning.options import Rules
from optimizer.planning.wording import named


def rule_notes(
    cows: Sequence[CowRecord], sires: Sequence[SireRecord], offered: Sequence[SireRecord], rules: Rules
) -> Iterator[str]:
    """`sires` are those of the `offered` bulls that the plan can use."""
    if rules.heifer_calving_ease is not None:
        yield from _heifer_notes(cows, sires)
    tank = {sire.id: sire.in_tank for sire in offered} | dict(rules.in_tank)
    stocked = {sire for sire, straws in tank.items() if straws}
    if stranded := sorted(stocked - {sire.id for sire in sires}):
        yield f"In the tank but not among the candidates, so not used: {named('bull', stranded)}."
    if rules.use_tank and not stocked:
        yield "The tank was to be used up, but no candidate bull has straws in it (column in_tank)."


def _heifer_notes(cows: Sequence[CowRecord], sires: Sequence[SireRecord]) -> Iterator[str]:
    unknown = [cow.id for cow in cows if cow.lactation is None]
    if len(unknown) == len(cows):
        yield (
            "The calving-ease limit protects no animal, because the herd has no lactation numbers. "
            "Give heifers a 0 in a column called lactation."
        )
    elif unknown:
        yield f"Not treated as heifers, for lack of a lactation number: {named('cow', unknown)}."
    unrated = [sire.id for sire in sires if sire.calving_ease is None]
    if unrated and any(cow.lactation == 0 for cow in cows):
        yield f"Kept off heifers, for lack of a calving-ease figure: {named('bull', unrated)}."
