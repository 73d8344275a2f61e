"""What an import changes, in sentences."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import compress
from operator import attrgetter, ne
from typing import TypeVar

from herds.breeding.plain import checksum, to_plain
from herds.files.field_names import field_name
from herds.files.records import CowRecord, SireRecord
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from wording import Listing, Sentence, Severity

NOTHING = Sentence("changes.nothing", Severity.NOTE, "Nothing changes: the same is already on file.")
ADDED = Sentence("changes.added", Severity.NOTE, "Added: {animals} ({ids}).")
REMOVED = Sentence("changes.removed", Severity.NOTE, "Removed: {animals} ({ids}).")
CHANGED = Sentence("changes.changed", Severity.NOTE, "Changed {field}: {animals} ({ids}).")
FROM_TO = Sentence("changes.from_to", Severity.PHRASE, "{what} from {old} to {new}")
OF_ID = Sentence("changes.of_id", Severity.PHRASE, "ID")()
OF_PARENTS = Sentence("changes.of_parents", Severity.PHRASE, "parents")()
OF_SUPPLY = Sentence("changes.of_supply", Severity.PHRASE, "supply")()
OF_TANK = Sentence("changes.of_tank", Severity.PHRASE, "straws in the tank")()
OF_BREEDING = Sentence("changes.of_breeding", Severity.PHRASE, "last breeding")()

Animal = TypeVar("Animal", CowRecord, SireRecord)

NAMED = 5  # animals in a line
_PLACE = ("file", "row")
_WORDS = {
    "id": OF_ID,
    "aliases": OF_ID,
    "naab": OF_ID,
    "sire": OF_PARENTS,
    "dam": OF_PARENTS,
    "mgs": OF_PARENTS,
    "mggs": OF_PARENTS,
    "parent_aliases": OF_PARENTS,
    "max_units": OF_SUPPLY,
    "in_tank": OF_TANK,
    "bred_on": OF_BREEDING,
    "service_sire": OF_BREEDING,
}


@dataclass(frozen=True)
class Changes:
    lines: Sequence[str]
    warnings: Sequence[str]
    details: Sequence[str] = ()  # each old and new value, for the log


def records_checksum(records: Sequence[Animal]) -> str:
    """A file's name and its order of rows do not count, but which file comes first does."""
    files = list(dict.fromkeys(record.file for record in records))
    return checksum(json.dumps([files.index(r.file), _facts(r)], sort_keys=True) for r in records)


def differences(
    old: Sequence[Animal], new: Sequence[Animal], noun: Sentence, places: Sequence[int | None] | None = None
) -> list[str]:
    """`places` says which of `old` each of `new` is, where their IDs alone do not."""
    if places is None:
        index = IdIndex(map(spellings, old))
        places = [next((at for at in map(index.find, spellings(a)) if at is not None), None) for a in new]
    keys = [field.name for field in fields(new[0]) if field.name not in _PLACE] if new else ["id"]
    facts, names = attrgetter(*keys), [_WORDS.get(key) or field_name(key) for key in keys]
    added: list[str] = []
    matched = set()
    changed: dict[str, list[str]] = {}
    for animal, place in zip(new, places, strict=True):
        if place is None:
            added.append(called(animal))
            continue
        matched.add(place)
        if (before := facts(old[place])) != (after := facts(animal)):
            for words in set(compress(names, map(ne, before, after))):
                changed.setdefault(words, []).append(called(animal))
    removed: list[str] = [called(animal) for place, animal in enumerate(old) if place not in matched]
    return [
        *summarised({ADDED: added, REMOVED: removed}, noun),
        *(
            CHANGED(field=field, animals=noun(len(ids)), ids=Listing(ids, NAMED))
            for field, ids in sorted(changed.items())
        ),
    ]


def called(animal: CowRecord | SireRecord) -> str:
    """A farm knows a cow by her number, and a bull by his name."""
    if isinstance(animal, SireRecord) and animal.name:
        return f"{animal.name} {animal.naab or animal.id}"
    return animal.id


def summarised(groups: dict[Sentence, list[str]], noun: Sentence) -> list[str]:
    return [line(animals=noun(len(ids)), ids=Listing(ids, NAMED)) for line, ids in groups.items() if ids]


def _facts(record: CowRecord | SireRecord) -> dict[str, object]:
    return {key: value for key, value in to_plain(record).items() if key not in _PLACE}
