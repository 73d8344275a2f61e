"""The animals that a loosely written ID or a name may mean."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from herds.pedigree.composition import CROSSBRED, plain_breed
from herds.pedigree.ids import Id, ParsedIds
from herds.pedigree.parentage import ParentageRow

# One company sells a bull under both codes. Either may also be a bull's only code, unlike SEXED_STUDS.
_PAIRED = {"151": "551", "250": "550", "94": "594", "97": "597"}
PAIRED_STUDS = _PAIRED | {second: first for first, second in _PAIRED.items()}
ROLES = {"sire": ("M", 1), "dam": ("F", 1), "mgs": ("M", 2), "mggs": ("M", 3)}  # sex, generations back

# What registered names carry after the short name: embryo transfer, polled, red, a generation count.
_SUFFIXES = frozenset({"et", "e", "etm", "etn", "ets", "p", "pp", "po", "red", "rc", "tw", "twin"})


@dataclass(frozen=True)
class Animal:
    """What some rows say of one animal. Its first ID is the one to show."""

    ids: tuple[str, ...]
    name: str = ""
    breed: str = ""
    sex: str = ""
    year: int = 0
    sire: str = ""

    def merged(self, other: "Animal") -> "Animal":
        facts = {key: value or getattr(other, key) for key, value in vars(self).items() if key != "ids"}
        return Animal(tuple(dict.fromkeys(self.ids + other.ids)), **facts)


def words(name: str) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKD", re.sub(r"\{\d*\}?|['’]", "", name)).casefold()
    found = re.findall(r"[^\W_]+", "".join(char for char in text if not unicodedata.combining(char)))
    while len(found) > 1 and found[-1] in _SUFFIXES:
        found.pop()
    return tuple(found)


def is_name(text: str) -> bool:
    parts = words(text)
    return bool(parts) and parts[-1].isalpha() and sum(map(len, parts)) > 2


def stud_and_bull(code: Id) -> tuple[str, str]:
    """151HO9001 gives 151 and HO9001."""
    stud, breed, number = code.stem.partition(code.breed)
    return stud, breed + number


def number_of(parsed: Id) -> str:
    """A registration's number, or a bare one; else ""."""
    number = parsed.stem.rpartition(":")[2] if parsed.kind == "registration" else parsed.stem[1:]
    return number if parsed.kind != "naab" and number.isascii() and number.isdigit() else ""


def pure_breed(row: ParentageRow, ids: ParsedIds) -> str:
    """Of the row's animal, by its row, its IDs or else its sire's; "" for a crossbred."""
    shown = (ids[text].breed for text in (*row.own_ids, row.sire))
    breed = plain_breed((row.record and row.record.breed) or next(filter(None, shown), ""))
    return "" if breed in CROSSBRED else breed


def described(row: ParentageRow, ids: ParsedIds) -> Animal:
    if row.same_as:
        return Animal((row.id, row.same_as), breed=plain_breed(ids[row.id].breed))
    sex = row.sex or ids[row.id].sex
    return Animal(row.own_ids, row.name, pure_breed(row, ids), sex, row.birth // 10_000, row.sire)


class Directory:
    """The animals that some rows describe or name, by the stems of their IDs."""

    def __init__(self, rows: Iterable[ParentageRow], ids: ParsedIds) -> None:
        self._ids = ids
        self._rows: dict[str, list[ParentageRow]] = defaultdict(list)
        self._calves: dict[str, list[tuple[ParentageRow, str]]] = defaultdict(list)
        for row in rows:
            for text in row.own_ids:
                self._rows[ids[text].stem].append(row)
            for role in ROLES:
                if text := getattr(row, role):
                    self._calves[ids[text].stem].append((row, role))

    def calves(self, stem: str) -> list[tuple[ParentageRow, str]]:
        """The rows that name it as an ancestor, each with the column."""
        return self._calves.get(stem, [])

    def rows(self, stem: str) -> list[ParentageRow]:
        return self._rows.get(stem, [])

    def animals(self, stems: Iterable[str]) -> list[Animal]:
        """One for each animal that has any of these stems; two herd books may share a number."""
        animals: list[Animal] = []
        waiting, seen = sorted(stems), set()
        while waiting:
            if (stem := waiting.pop()) in seen:
                continue
            seen.add(stem)
            for found in self._mentions(stem):
                same = [animal for animal in animals if self._share_an_id(animal, found)]
                for animal in reversed(same):
                    found = animal.merged(found)
                animals = [*(animal for animal in animals if animal not in same), found]
                waiting += [self._ids[text].stem for text in found.ids]
        return sorted(animals, key=lambda animal: animal.ids)

    def _mentions(self, stem: str) -> Iterator[Animal]:
        rows = sorted(self.rows(stem), key=lambda row: (bool(row.same_as), row.rank, row.facts))
        yield from (described(row, self._ids) for row in rows)
        named = {
            (text, ROLES[role][0], plain_breed(self._ids[text].breed) or pure_breed(row, self._ids))
            for row, role in self.calves(stem)
            for text in [getattr(row, role)]
        }
        yield from (Animal((text,), breed=breed, sex=sex) for text, sex, breed in sorted(named))

    def _share_an_id(self, first: Animal, second: Animal) -> bool:
        return any(self._ids[a].may_be(self._ids[b]) for a in first.ids for b in second.ids)
