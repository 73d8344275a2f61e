"""What the files say about parentage, and how to pick out the part that a herd needs."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import repeat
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
    file: str
    rank: int
    record: AnimalRecord | None = None  # a herd or sire file has more to say

    @property
    def sex(self) -> str:
        return "F" if self.rank == HERD else "M" if self.rank == SIRE_LIST else ""

    @property
    def own_ids(self) -> tuple[str, ...]:
        return spellings(self.record) if self.record else (self.id,)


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
    return Row(record.id, *parents, birth, record.name, record.file, rank, record)


def pedigree_rows(records: PedigreeRecords, rank: int = PEDIGREE) -> Iterator[Row]:
    return map(
        Row,
        records.ids,
        records.sires,
        records.dams,
        records.mgs or repeat(""),
        records.mggs or repeat(""),
        records.births or repeat(0),
        records.names or repeat(""),
        repeat(records.file),
        repeat(rank),
    )


def in_memory(rows: Iterable[Row], ids: ParsedIds) -> Lookup:
    by_stem: dict[str, list[Row]] = {}
    for row in rows:
        for text in row.own_ids:
            by_stem.setdefault(ids[text].stem, []).append(row)
    return lambda stems: [row for stem in stems for row in by_stem.get(stem, ())]


def ancestry(animals: Iterable[str], lookups: Sequence[Lookup], ids: ParsedIds) -> list[Row]:
    """Every row that may describe these animals or their ancestors, fetched a generation at a time."""
    rows: dict[int, Row] = {}  # by identity, as each of a row's IDs finds it again
    seen: set[str] = set()
    named = set(animals)
    while stems := {ids[text].stem for text in named if text} - seen:
        seen |= stems
        named = set()
        for lookup in lookups:
            for row in lookup(stems):
                rows[id(row)] = row
                named.update((row.sire, row.dam, row.mgs, row.mggs))
                if row.record:
                    named.update(row.own_ids)
    return list(rows.values())
