"""What the files say about parentage, and how to pick out the part that a herd needs."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import chain, repeat
from operator import attrgetter
from typing import NamedTuple

from herds.files.records import AnimalRecord, PedigreeRecords, SireRecord
from herds.pedigree.ids import ParsedIds

# Where files disagree, the lowest rank is believed. Further pedigrees count up from PEDIGREE.
HERD, SIRE_LIST, PEDIGREE = range(3)
EARLIER_LIST = 1_000_000


class ParentageRow(NamedTuple):
    id: str
    sire: str
    dam: str
    mgs: str
    mggs: str
    birth: int  # YYYYMMDD; an unknown part is 0
    name: str
    same_as: str  # if given, the row says only that this and `id` are one animal
    file: str
    rank: int
    record: AnimalRecord | None = None  # a herd or sire file has more to say

    @property
    def facts(self) -> tuple[str | int, ...]:
        """What a stored pedigree keeps of the row."""
        return self[:8]

    @property
    def sex(self) -> str:
        return "" if self.record is None else "M" if isinstance(self.record, SireRecord) else "F"

    @property
    def own_ids(self) -> tuple[str, ...]:
        return spellings(self.record) if self.record else (self.id,)


_RECORD = attrgetter("record")
OTHERS_NAMED = attrgetter("sire", "dam", "mgs", "mggs", "same_as")
# Gives the rows whose own IDs have any of these stems.
Lookup = Callable[[Collection[str]], Iterable[ParentageRow]]


def spellings(record: AnimalRecord) -> tuple[str, ...]:
    if isinstance(record, SireRecord) and record.naab:
        return (record.id, *record.aliases, record.naab)
    return (record.id, *record.aliases) if record.aliases else (record.id,)


def animal_row(record: AnimalRecord) -> ParentageRow:
    born = record.birth_date
    birth = born.year * 10_000 + born.month * 100 + born.day if born else 0
    rank = SIRE_LIST if isinstance(record, SireRecord) else HERD
    parents = (record.sire, record.dam, record.mgs, record.mggs)
    return ParentageRow(record.id, *parents, birth, record.name, "", record.file, rank, record)


def listed_rows(records: Sequence[AnimalRecord], ids: ParsedIds) -> list[ParentageRow]:
    pairs = _telling({pair for record in records for pair in record.parent_aliases}, ids)
    return [*map(animal_row, records), *alias_rows(pairs, "", HERD)]


def pedigree_rows(records: PedigreeRecords, rank: int, ids: ParsedIds) -> list[ParentageRow]:
    columns = [records.ids, records.sires, records.dams, records.mgs, records.mggs]
    if official := registrations(records, ids):
        columns = [[official.get(text, text) for text in column] for column in columns]
    own, sires, dams, mgs, mggs = (column or repeat("") for column in columns)
    rest = (records.births or repeat(0), records.names or repeat(""), *map(repeat, ("", records.file, rank)))
    cells = zip(own, sires, dams, mgs, mggs, *rest, repeat(None)) if records.ids else ()
    rows = map(partial(tuple.__new__, ParentageRow), cells)  # twice as quick as the class itself
    return [*rows, *alias_rows(_telling(records.aliases, ids), records.file, rank)]


def registrations(records: PedigreeRecords, ids: ParsedIds) -> dict[str, str]:
    """Given both, the registration stands in for the barn number, which other herds use too."""
    return {
        a: b for a, b in sorted(records.aliases) if (ids[a].kind, ids[b].kind) == ("barn", "registration")
    }


def in_memory(rows: Sequence[ParentageRow], ids: ParsedIds) -> Lookup:
    first = {ids[row.id].stem: place for place, row in enumerate(rows)}
    more: dict[str, list[int]] = {}
    if len(first) < len(rows) or any(map(_RECORD, rows)):  # most pedigrees have one ID and one row an animal
        first = {}
        for place, row in enumerate(rows):
            for text in row.own_ids:
                if first.setdefault(stem := ids[text].stem, place) != place:
                    more.setdefault(stem, []).append(place)

    def lookup(stems: Collection[str]) -> list[ParentageRow]:
        places = [first[stem] for stem in stems if stem in first]
        places += [place for stem in more.keys() & stems for place in more[stem]] if more else ()
        # In the file's order, every later pass over the rows is much quicker.
        return [rows[place] for place in sorted(places)]

    return lookup


class Ancestry:
    """Every row that may describe some animals or their ancestors, fetched a generation at a time."""

    def __init__(self, lookups: Sequence[Lookup], ids: ParsedIds) -> None:
        self._lookups, self._ids = lookups, ids
        self._seen = {ids[""].stem}
        self._listed: set[int] = set()  # by identity, as each of a listed animal's IDs finds its row again
        self.rows: list[ParentageRow] = []

    def follow(self, animals: Iterable[str]) -> bool:
        """Whether that led to any new row."""
        ids, named, before = self._ids, set(animals), len(self.rows)
        while stems := {ids[text].stem for text in named} - self._seen:
            self._seen |= stems
            found = [
                row
                for lookup in self._lookups
                for row in lookup(stems)
                if not row.record or self._is_new(row)
            ]
            self.rows += found
            named = set(chain.from_iterable(map(OTHERS_NAMED, found)))
            named.update(text for row in found if row.record for text in row.own_ids)
        return len(self.rows) > before

    def _is_new(self, row: ParentageRow) -> bool:
        is_new = id(row) not in self._listed
        self._listed.add(id(row))
        return is_new


def _telling(pairs: Collection[tuple[str, str]], ids: ParsedIds) -> list[tuple[str, str]]:
    """Drops a word such as GRADE that stands beside several animals' IDs."""
    uses = Counter(second for _, second in pairs)
    return sorted(pair for pair in pairs if uses[pair[1]] == 1 or ids[pair[1]].kind != "barn")


def alias_rows(pairs: Iterable[tuple[str, str]], file: str, rank: int) -> list[ParentageRow]:
    """Both ways round, so that either spelling leads to the other."""
    return [
        ParentageRow(a, "", "", "", "", 0, "", b, file, rank) for pair in pairs for a, b in (pair, pair[::-1])
    ]
