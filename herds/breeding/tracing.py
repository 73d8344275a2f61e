"""The ancestry of some cows and bulls, and what it tells about them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from herds.breeding.data import Lineage
from herds.files.records import AnimalRecord, CowRecord, InputError, Notice, PedigreeRecords, SireRecord
from herds.pedigree.graph import UNKNOWN, Floats, Indices, PedigreeGraph
from herds.pedigree.ids import ParsedIds
from herds.pedigree.likenesses import Names
from herds.pedigree.linking import Linked, link
from herds.pedigree.loops import looped
from herds.pedigree.matching import Decision, Matcher
from herds.pedigree.parentage import (
    PEDIGREE,
    Ancestry,
    Lookup,
    ParentageRow,
    in_memory,
    listed_rows,
    pedigree_rows,
)
from wording import Sentence, Severity

SAME_COW = Sentence(
    "herd.same_cow", Severity.ERROR, "This is the same animal as cow {cow}. Keep one row, or correct the ID."
)
SAME_COW_IN_ROW = Sentence(
    "herd.same_cow_in_row",
    Severity.ERROR,
    "This is the same animal as cow {cow} in row {row}. Keep one row, or correct the ID.",
)


@dataclass(frozen=True)
class PedigreeSource:
    """A pedigree file or the earlier bull lists, in memory or in the database."""

    name: str
    lookup: Lookup
    looped: Sequence[str]
    names: Names = tuple
    listed: Sequence[ParentageRow] = ()  # all its rows, if they are of listed bulls


def sources(pedigrees: Sequence[PedigreeRecords | PedigreeSource], ids: ParsedIds) -> list[PedigreeSource]:
    return [
        given if isinstance(given, PedigreeSource) else _source(given, rank, ids)
        for rank, given in enumerate(pedigrees, PEDIGREE)
    ]


def _source(records: PedigreeRecords, rank: int, ids: ParsedIds) -> PedigreeSource:
    rows = pedigree_rows(records, rank, ids)
    return PedigreeSource(
        records.file,
        in_memory(rows, ids),
        looped(records),
        lambda: ((row.name, row.id) for row in rows if row.name),
    )


class Trace:
    """Links the ancestors of the IDs wanted. Any cow or bull on the lists may be one, candidate or not."""

    def __init__(
        self,
        wanted: Sequence[str],
        cows: Sequence[CowRecord],
        sires: Sequence[SireRecord],
        pedigrees: Sequence[PedigreeSource],
        ids: ParsedIds,
        decisions: Iterable[Decision] = (),
    ) -> None:
        listed = listed_rows([*cows, *sires], ids)
        ancestry = Ancestry([in_memory(listed, ids), *(source.lookup for source in pedigrees)], ids)
        matcher = Matcher(
            [*listed, *(row for source in pedigrees for row in source.listed)],
            [source.lookup for source in pedigrees if not source.listed],
            [source.names for source in pedigrees],
            decisions,
            ids,
        )
        while ancestry.follow(wanted):
            wanted = matcher.examine(ancestry.rows)
        self.linked: Linked = link(matcher.applied(ancestry.rows), ids)
        self.loose, self._ids = matcher.found, ids
        described = zip(self.linked.rows, self.linked.animal_of_row.tolist(), strict=True)
        # The most trusted row comes last, and so has the last word.
        ranked = sorted((pair for pair in described if pair[0].record), key=lambda pair: -pair[0].rank)
        self.records = [(row.record, animal) for row, animal in ranked if row.record]
        self._places = {(type(record), record.id): animal for record, animal in self.records}
        merits = [cow.net_merit for cow in cows if cow.status == "active" and cow.net_merit is not None]
        self._herd_mean = float(np.mean(sorted(merits))) if merits else 0.0

    def places(self, animals: Sequence[AnimalRecord]) -> Indices:
        return np.array([self._places[type(animal), animal.id] for animal in animals], np.intp)

    def places_of(self, texts: Sequence[str]) -> list[int]:
        """By the IDs that the linked pedigree shows; UNKNOWN for any other."""
        places = {self._ids[text].stem: at for at, text in enumerate(self.linked.ids)} if texts else {}
        return [places.get(self._ids[text].stem, UNKNOWN) for text in texts]

    def distinct_places(self, cows: Sequence[CowRecord]) -> Indices:
        places = self.places(cows)
        first: dict[int, CowRecord] = {}
        faults = []
        for cow, place in zip(cows, places.tolist(), strict=True):
            if (other := first.setdefault(place, cow)) is not cow:
                message = (
                    SAME_COW_IN_ROW(cow=other.id, row=other.row) if other.row else SAME_COW(cow=other.id)
                )
                faults.append(Notice(message, cow.file, cow.row, "id", cow.id))
        if faults:
            raise InputError(faults)
        return places

    @cached_property
    def depth(self) -> Floats:
        return self.linked.pedigree.depth(self.linked.named)

    @cached_property
    def net_merit(self) -> Floats:
        """An animal's own, else its parents' average, in which the herd's mean stands in for the unknown."""
        own = np.full(len(self.linked.ids), np.nan)
        for record, animal in sorted(self.records, key=lambda pair: _is_active(pair[0])):
            if record.net_merit is not None:
                own[animal] = record.net_merit
        return self.linked.pedigree.inherit(own, self._herd_mean)

    @cached_property
    def transmits(self) -> dict[str, Floats]:
        """The chance of passing on each recessive that some tested animal carries."""
        carried = {code for record, _ in self.records for code, copies in record.recessives.items() if copies}
        tests = {code: np.full(len(self.linked.ids), np.nan) for code in sorted(carried)}
        for record, animal in self.records:
            for code in carried.intersection(record.recessives):
                own, chance = tests[code], record.recessives[code] / 2
                if not own[animal] > chance:
                    own[animal] = chance
        return {code: self.linked.pedigree.inherit(own) for code, own in tests.items()}

    def lineage(self, cows: Indices, sires: Indices, generations: int | None) -> Lineage:
        pedigree, kept = limited(self.linked.pedigree, np.concatenate([cows, sires]), generations)
        is_ancestor = np.zeros(len(self.linked.ids), np.bool_)
        is_ancestor[kept] = True
        is_ancestor[cows] = is_ancestor[sires] = False
        rated = {
            animal: record.traits for record, animal in self.records if record.traits and is_ancestor[animal]
        }
        return Lineage(
            traits={int(kept.searchsorted(animal)): rated[animal] for animal in sorted(rated)},
            pedigree=pedigree,
            ids=[self.linked.ids[animal] for animal in kept.tolist()],
            names=[self.linked.names[animal] for animal in kept.tolist()],
            cows=np.searchsorted(kept, cows),
            sires=np.searchsorted(kept, sires),
        )


def limited(
    pedigree: PedigreeGraph, animals: Indices, generations: int | None
) -> tuple[PedigreeGraph, Indices]:
    """The animals and their ancestors, with those at the limit as founders; and their old indices."""
    distance = pedigree.distances(animals, generations)
    kept = np.flatnonzero(distance >= 0)
    pruned = pedigree.only(kept)
    if generations is not None:
        oldest = distance[kept] == generations
        pruned.sire[oldest] = pruned.dam[oldest] = UNKNOWN
    return pruned, kept


def _is_active(record: AnimalRecord) -> bool:
    return not isinstance(record, CowRecord) or record.status == "active"
