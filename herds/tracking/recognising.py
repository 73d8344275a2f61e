"""Which cow of an earlier list each row of a new one is. Farms change numbers, and use them again."""

from collections.abc import Sequence

from herds.files.records import CowRecord
from herds.pedigree.ids import IdIndex, parse
from herds.pedigree.parentage import spellings

OTHER_BIRTH = 300  # days apart: more than a corrected date


def recognise(old: Sequence[CowRecord], new: Sequence[CowRecord]) -> list[int | None]:
    """Her place in `old`, for each of `new`. An official ID outranks a barn number."""
    places: list[int | None] = [None] * len(new)
    free = dict(enumerate(old))

    def pair(at: int, place: int | None) -> None:
        if place in free and not is_another(free[place], new[at]):
            places[at] = place
            del free[place]

    by_alias = {alias: place for place, cow in enumerate(old) for alias in cow.aliases}
    for at, cow in enumerate(new):
        pair(at, next((by_alias[alias] for alias in cow.aliases if alias in by_alias), None))
    by_id = {cow.id: place for place, cow in free.items()}
    for at, cow in enumerate(new):
        if places[at] is None:
            pair(at, by_id.get(cow.id))
    rest, index = list(free), IdIndex(map(spellings, free.values()))
    for at, cow in enumerate(new):
        for text in spellings(cow) if places[at] is None and free else ():
            if places[at] is None and (found := index.find(text)) is not None:
                pair(at, rest[found])
    return places


def is_another(before: CowRecord, now: CowRecord) -> bool:
    """One corrected fact does not make another animal; her age, or two facts together, do."""
    if (before.birth_date, before.aliases, before.sire) == (now.birth_date, now.aliases, now.sire):
        return False
    official = [
        {id_.stem for id_ in map(parse, spellings(cow)) if id_.kind == "registration"}
        for cow in (before, now)
    ]
    if official[0] & official[1]:
        return False
    if before.birth_date and now.birth_date:
        if abs((now.birth_date - before.birth_date).days) > OTHER_BIRTH:
            return True
        if now.birth_date == before.birth_date:
            return False
    other_sire = before.sire and now.sire and not parse(before.sire).may_be(parse(now.sire))
    younger = before.lactation is not None and now.lactation is not None and now.lactation < before.lactation
    return sum(map(bool, (all(official), other_sire, younger))) > 1
