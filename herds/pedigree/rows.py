"""What the files say about parentage, and how to pick out the part that a herd needs."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain, repeat
from operator import attrgetter
from typing import NamedTuple

from herds.files.records import AnimalRecord, PedigreeRecords, SireRecord
from herds.pedigree.ids import ParsedIds

# Where files disagree, the lowest rank is believed. Further pedigrees count up from PEDIGREE.
HERD, SIRE_LIST, PEDIGREE = range(3)


class Row(NamedTuple):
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
        return "" if self.record is None else "F" if self.rank == HERD else "M"

    @property
    def own_ids(self) -> tuple[str, ...]:
        return spellings(self.record) if self.record else (self.id,)


OTHERS_NAMED = attrgetter("sire", "dam", "mgs", "mggs", "same_as")
# Gives the rows whose own IDs have any of these stems.
Lookup = Callable[[Collection[str]], Iterable[Row]]


def spellings(record: AnimalRecord) -> tuple[str, ...]:
    naab = (record.naab,) if isinstance(record, SireRecord) and record.naab else ()
    return (record.id, *record.aliases, *naab)


def animal_row(record: AnimalRecord) -> Row:
    born = record.birth_date
    birth = born.year * 10_000 + born.month * 100 + born.day if born else 0
    rank = SIRE_LIST if isinstance(record, SireRecord) else HERD
    parents = (record.sire, record.dam, record.mgs, record.mggs)
    return Row(record.id, *parents, birth, record.name, "", record.file, rank, record)


def listed_rows(records: Sequence[AnimalRecord], ids: ParsedIds) -> list[Row]:
    pairs = _telling({pair for record in records for pair in record.parent_aliases}, ids)
    return [*map(animal_row, records), *_alias_rows(pairs, "", HERD)]


def pedigree_rows(records: PedigreeRecords, rank: int, ids: ParsedIds) -> list[Row]:
    columns = [records.ids, records.sires, records.dams, records.mgs, records.mggs]
    if official := registrations(records, ids):
        columns = [[official.get(text, text) for text in column] for column in columns]
    own, sires, dams, mgs, mggs = (column or repeat("") for column in columns)
    rest = (records.births or repeat(0), records.names or repeat(""), *map(repeat, ("", records.file, rank)))
    rows = map(Row, own, sires, dams, mgs, mggs, *rest) if records.ids else ()
    return [*rows, *_alias_rows(_telling(records.aliases, ids), records.file, rank)]


def registrations(records: PedigreeRecords, ids: ParsedIds) -> dict[str, str]:
    """Given both, the registration stands in for the barn number, which other herds use too."""
    return {
        a: b for a, b in sorted(records.aliases) if (ids[a].kind, ids[b].kind) == ("barn", "registration")
    }


def in_memory(rows: Iterable[Row], ids: ParsedIds) -> Lookup:
    first: dict[str, Row] = {}
    more: dict[str, list[Row]] = {}
    for row in rows:
        for text in row.own_ids:
            if first.setdefault(stem := ids[text].stem, row) is not row:
                more.setdefault(stem, []).append(row)

    def lookup(stems: Collection[str]) -> list[Row]:
        found = [*filter(None, map(first.get, stems))]
        return found + [row for stem in more.keys() & stems for row in more[stem]] if more else found

    return lookup


def ancestry(animals: Iterable[str], lookups: Sequence[Lookup], ids: ParsedIds) -> list[Row]:
    """Every row that may describe these animals or their ancestors, fetched a generation at a time."""
    rows: dict[int, Row] = {}  # by identity, as each of a row's IDs finds it again
    seen = {ids[""].stem}
    named = set(animals)
    while stems := {ids[text].stem for text in named} - seen:
        seen |= stems
        found = [row for lookup in lookups for row in lookup(stems)]
        rows.update(zip(map(id, found), found, strict=True))
        named = set(chain.from_iterable(map(OTHERS_NAMED, found)))
        named.update(text for row in found if row.record for text in row.own_ids)
    # In the order in which they lie in memory, every later pass over them is much quicker.
    return [rows[address] for address in sorted(rows)]


def _telling(pairs: Collection[tuple[str, str]], ids: ParsedIds) -> list[tuple[str, str]]:
    """Drops a word such as GRADE that stands beside several animals' IDs."""
    uses = Counter(second for _, second in pairs)
    return sorted(pair for pair in pairs if uses[pair[1]] == 1 or ids[pair[1]].kind != "barn")


def _alias_rows(pairs: Iterable[tuple[str, str]], file: str, rank: int) -> list[Row]:
    """Both ways round, so that either spelling leads to the other."""
    return [Row(a, "", "", "", "", 0, "", b, file, rank) for pair in pairs for a, b in (pair, pair[::-1])]
