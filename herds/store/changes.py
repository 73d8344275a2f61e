"""What an import changes, in sentences."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from herds.breeding.plain import to_plain
from herds.files.records import CowRecord, SireRecord
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from herds.pedigree.wording import counted, listed

Animal = TypeVar("Animal", CowRecord, SireRecord)

NOTHING = "Nothing changes: the same is already on file."
_WORDS = {
    "id": "ID",
    "aliases": "ID",
    "naab": "ID",
    "sire": "parents",
    "dam": "parents",
    "mgs": "parents",
    "mggs": "parents",
    "parent_aliases": "parents",
    "max_units": "supply",
    "in_tank": "straws in the tank",
}


@dataclass(frozen=True)
class Changes:
    lines: list[str]
    warnings: list[str]
    details: Sequence[str] = ()  # each old and new value, for the log


def checksum(lines: Iterable[str]) -> str:
    """The order of the lines does not count."""
    digest = hashlib.sha256()
    for line in sorted(lines):
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()


def records_checksum(records: Sequence[Animal]) -> str:
    """A file's name and its order of rows do not count, but which file comes first does."""
    files = list(dict.fromkeys(record.file for record in records))
    return checksum(json.dumps([files.index(r.file), _facts(r)], sort_keys=True) for r in records)


def differences(old: Sequence[Animal], new: Sequence[Animal], noun: str) -> list[str]:
    index = IdIndex(map(spellings, old))
    added, matched = [], set()
    changed: dict[str, list[str]] = {}
    for animal in new:
        place = next((found for found in map(index.find, spellings(animal)) if found is not None), None)
        if place is None:
            added.append(animal.id)
            continue
        matched.add(place)
        before, after = _facts(old[place]), _facts(animal)
        keys = (key for key in before | after if before.get(key) != after.get(key))
        for words in {_WORDS.get(key, key.replace("_", " ")) for key in keys}:
            changed.setdefault(words, []).append(animal.id)
    groups = {
        "Added": added,
        "Removed": [animal.id for place, animal in enumerate(old) if place not in matched],
        **{f"Changed {words}": changed[words] for words in sorted(changed)},
    }
    return summarised(groups, noun)


def summarised(groups: dict[str, list[str]], noun: str) -> list[str]:
    return [f"{what}: {counted(len(ids), noun)} ({listed(ids, 5)})." for what, ids in groups.items() if ids]


def _facts(record: CowRecord | SireRecord) -> dict[str, object]:
    return {key: value for key, value in to_plain(record).items() if key not in ("file", "row")}
