"""Makes one sound pedigree of all that the files say, and names what they contradict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from herds.files.records import PedigreeRecords
from herds.pedigree.graph import UNKNOWN, Indices, Pedigree
from herds.pedigree.identity import Identities
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.loops import cut_loops
from herds.pedigree.rows import PEDIGREE, Row, pedigree_rows
from herds.pedigree.wording import abridged, listed

SIRE, DAM = range(2)


@dataclass(frozen=True, eq=False)
class Linked:
    pedigree: Pedigree
    ids: list[str]  # "" for a dam who is known only as the link to a grandsire
    names: list[str]
    years: Indices  # of birth; 0 if unknown
    on_file: NDArray[np.bool_]  # has a row of its own
    rows: Sequence[Row]
    animal_of_row: Indices
    warnings: list[str]

    @property
    def named(self) -> NDArray[np.bool_]:
        return np.array([bool(text) for text in self.ids], dtype=np.bool_)


def link_files(files: Sequence[PedigreeRecords], ids: ParsedIds) -> Linked:
    ranked = enumerate(files, PEDIGREE)
    return link([row for rank, records in ranked for row in pedigree_rows(records, rank, ids)], ids)


def link(rows: Sequence[Row], ids: ParsedIds) -> Linked:
    identities = Identities(rows, ids)
    rows = [row for row in rows if not row.same_as]
    animals = [identities.animal(row.id, row.sex, row) for row in rows]
    family = _Family(identities.labels, ids)
    family.describe(rows, animals)
    for row, animal in zip(rows, animals, strict=True):
        if row.sire:
            family.claim(SIRE, animal, identities.animal(row.sire, "M", row), row)
        if row.dam:
            family.claim(DAM, animal, identities.animal(row.dam, "F", row), row)
    maternal = [(animal, row) for animal, row in zip(animals, rows, strict=True) if row.mgs or row.mggs]
    for animal, row in sorted(maternal, key=lambda pair: pair[0]):
        if row.dam and family.overruled(animal, identities.animal(row.dam, "F", row)):
            continue
        dam = family.dam_of(animal)
        if row.mgs:
            family.claim(SIRE, dam, identities.animal(row.mgs, "M", row), row, hearsay=True)
        if row.mggs:
            family.claim(SIRE, family.dam_of(dam), identities.animal(row.mggs, "M", row), row, hearsay=True)

    parents = np.array(family.parents, np.intp)
    years = np.array(family.years, np.intp)
    warnings = [
        *cut_loops(parents, years, family.label),
        *_sex_conflicts(parents, zip(rows, animals, strict=True), family),
        *abridged(list(family.conflicts()), "disagreement"),
        *identities.warnings(),
    ]
    pedigree, order = Pedigree.ordered(parents[SIRE], parents[DAM])
    return Linked(
        pedigree=pedigree,
        ids=[family.ids[animal] for animal in order.tolist()],
        names=[family.names[animal] for animal in order.tolist()],
        years=years[order],
        on_file=np.array(family.on_file, np.bool_)[order],
        rows=rows,
        animal_of_row=np.argsort(order)[np.array(animals, np.intp)],
        warnings=warnings,
    )


class _Family:
    """Collects each animal's parents. The same claim wins whatever the order in which claims arrive."""

    def __init__(self, labels: list[str], parsed: ParsedIds) -> None:
        self.ids = labels
        self.names = [""] * len(labels)
        self.years = [0] * len(labels)
        self.on_file = [False] * len(labels)
        self.parents = [[UNKNOWN] * len(labels) for _ in (SIRE, DAM)]
        self._parsed = parsed
        self._sources: list[list[Row | None]] = [[None] * len(labels) for _ in (SIRE, DAM)]
        self._hearsay: set[tuple[int, int]] = set()
        self._disputes: dict[tuple[int, int], dict[int, tuple[bool, bool, int, str]]] = {}
        self._calf_of: dict[int, int] = {}

    def describe(self, rows: Sequence[Row], animals: Sequence[int]) -> None:
        # Written last, the most trusted row has the last word.
        numbers = np.array(animals, np.intp)
        repeated = np.flatnonzero(np.bincount(numbers)[numbers] > 1).tolist()
        repeated.sort(
            key=lambda at: (rows[at].rank, rows[at].id, rows[at].birth, rows[at].name), reverse=True
        )
        for row, animal in chain(
            zip(rows, animals, strict=True), ((rows[at], animals[at]) for at in repeated)
        ):
            self.ids[animal] = row.id
            self.names[animal] = row.name or self.names[animal]
            self.years[animal] = row.birth // 10_000 or self.years[animal]
            self.on_file[animal] = True

    def claim(self, side: int, child: int, parent: int, row: Row, *, hearsay: bool = False) -> None:
        """Hearsay is what a calf's row says about its dam's parents."""
        source, held = self._sources[side][child], self.parents[side][child]
        if source is None:
            self.parents[side][child], self._sources[side][child] = parent, row
            if hearsay:
                self._hearsay.add((side, child))
            return
        doubts = self._disputes.setdefault(
            (side, child),
            {held: (self._dead_end(held), (side, child) in self._hearsay, source.rank, source.file)},
        )
        doubt = (self._dead_end(parent), hearsay, row.rank, row.file)
        doubts[parent] = min(doubt, doubts.get(parent, doubt))
        self.parents[side][child] = min(doubts, key=lambda claimed: (doubts[claimed], claimed))

    def overruled(self, child: int, dam: int) -> bool:
        return self.parents[DAM][child] != dam and not self._respelled(dam, self.parents[DAM][child])

    def dam_of(self, child: int) -> int:
        if self.parents[DAM][child] == UNKNOWN:
            self.parents[DAM][child] = len(self.ids)
            self._calf_of[len(self.ids)] = child
            self.ids.append("")
            self.names.append("")
            self.years.append(0)
            self.on_file.append(False)
            for side in (SIRE, DAM):
                self.parents[side].append(UNKNOWN)
                self._sources[side].append(None)
        return self.parents[DAM][child]

    def label(self, animal: int) -> str:
        return self.ids[animal] or f"the dam of {self.label(self._calf_of[animal])}"

    def conflicts(self) -> Iterator[str]:
        for (side, child), doubts in sorted(self._disputes.items()):
            used = self.parents[side][child]
            rivals = [used, *(p for p in sorted(doubts) if p != used and not self._respelled(p, used))]
            if len(rivals) > 1:
                claims = [self.ids[p] + (f" in {doubts[p][-1]}" if doubts[p][-1] else "") for p in rivals]
                yield (
                    f"The {('sire', 'dam')[side]} of {self.label(child)} is given as {listed(claims)}. "
                    f"{self.ids[used]} is used."
                )

    def _dead_end(self, animal: int) -> bool:
        return not self.on_file[animal] and self._parsed[self.ids[animal]].kind != "registration"

    def _respelled(self, animal: int, other: int) -> bool:
        """A barn number or NAAB code that no file explains may well be the other, registered, animal."""
        return self._dead_end(animal) and self._parsed[self.ids[other]].kind == "registration"


def _sex_conflicts(parents: Indices, rows: Iterable[tuple[Row, int]], family: _Family) -> Iterator[str]:
    used = np.zeros((2, parents.shape[1] + 1), np.bool_)
    used[SIRE, parents[SIRE]] = used[DAM, parents[DAM]] = True
    for row, animal in rows:
        if row.record:
            used[SIRE if row.sex == "M" else DAM, animal] = True
    both = np.flatnonzero((used[SIRE] & used[DAM])[:-1]).tolist()
    if names := sorted(map(family.label, both), key=natural_key):
        yield (
            f"These IDs are used both as a sire and as a dam or cow: {listed(names)}. "
            "The links are kept, but one of the uses is wrong."
        )
