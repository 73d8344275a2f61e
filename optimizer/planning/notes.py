"""Warnings for rules that the files give too little to work with."""

from collections.abc import Iterator, Sequence

from herds.files.records import CowRecord, SireRecord
from optimizer.planning.labels import named_bulls, named_cows
from optimizer.planning.options import Rules
from wording import Sentence, Severity

TANK_STRANDED = Sentence(
    "tank.stranded", Severity.WARNING, "In the tank but not among the candidates, so not used: {bulls}."
)
TANK_EMPTY = Sentence(
    "tank.empty",
    Severity.WARNING,
    "The tank was to be used up, but no candidate bull has straws in it (column in_tank).",
)
NO_LACTATIONS = Sentence(
    "heifers.no_lactations",
    Severity.SERIOUS,
    "The calving-ease limit protects no animal, because the herd has no lactation numbers. Give heifers a"
    " 0 in a column called lactation.",
)
NOT_HEIFERS = Sentence(
    "heifers.unknown", Severity.SERIOUS, "Not treated as heifers, for lack of a lactation number: {cows}."
)
OFF_HEIFERS = Sentence(
    "heifers.unrated_bulls", Severity.NOTE, "Kept off heifers, for lack of a calving-ease figure: {bulls}."
)


def rule_notes(
    cows: Sequence[CowRecord], sires: Sequence[SireRecord], offered: Sequence[SireRecord], rules: Rules
) -> Iterator[str]:
    """`sires` are those of the `offered` bulls that the plan can use."""
    if rules.heifer_calving_ease is not None:
        yield from _heifer_notes(cows, sires)
    tank = {sire.id: sire.in_tank for sire in offered} | dict(rules.in_tank)
    stocked = {sire for sire, straws in tank.items() if straws}
    if stranded := sorted(stocked - {sire.id for sire in sires}):
        yield TANK_STRANDED(bulls=named_bulls(stranded))
    if rules.use_tank and not stocked:
        yield TANK_EMPTY()


def _heifer_notes(cows: Sequence[CowRecord], sires: Sequence[SireRecord]) -> Iterator[str]:
    unknown = [cow.id for cow in cows if cow.lactation is None]
    if len(unknown) == len(cows):
        yield NO_LACTATIONS()
    elif unknown:
        yield NOT_HEIFERS(cows=named_cows(unknown))
    unrated = [sire.id for sire in sires if sire.calving_ease is None]
    if unrated and any(cow.lactation == 0 for cow in cows):
        yield OFF_HEIFERS(bulls=named_bulls(unrated))
