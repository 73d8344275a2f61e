"""Settles what several rows claim about one animal."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from herds.pedigree.graph import UNKNOWN
from herds.pedigree.ids import ParsedIds
from herds.pedigree.parentage import ParentageRow
from wording import Listing, Sentence, Severity

SIRE, DAM = range(2)

DAM_OF = Sentence("pedigree.dam_of", Severity.PHRASE, "the dam of {animal}")
IN_FILE = Sentence("pedigree.in_file", Severity.PHRASE, "{animal} in {file}")
TWO_SIRES = Sentence(
    "pedigree.two_sires", Severity.WARNING, "The sire of {animal} is given as {claims}. {used} is used."
)
TWO_DAMS = Sentence(
    "pedigree.two_dams", Severity.WARNING, "The dam of {animal} is given as {claims}. {used} is used."
)


class Family:
    """Collects each animal's parents. The same claim wins whatever the order in which claims arrive."""

    def __init__(self, labels: list[str], parsed: ParsedIds) -> None:
        self.ids = labels
        self.names = [""] * len(labels)
        self.years = [0] * len(labels)
        self.on_file = [False] * len(labels)
        self.parents = [[UNKNOWN] * len(labels) for _ in (SIRE, DAM)]
        self._parsed = parsed
        self._sources: list[list[ParentageRow | None]] = [[None] * len(labels) for _ in (SIRE, DAM)]
        self._hearsay: set[tuple[int, int]] = set()
        self._disputes: dict[tuple[int, int], dict[int, tuple[bool, bool, int, str]]] = {}
        self._calf_of: dict[int, int] = {}

    def describe(self, rows: Sequence[ParentageRow], animals: Sequence[int]) -> None:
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

    def claim(self, side: int, child: int, parent: int, row: ParentageRow, *, hearsay: bool = False) -> None:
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

    def is_reused(self, spelling: str, dam: int, calf: int) -> bool:
        too_young = dam == calf or 0 < self.years[calf] <= self.years[dam]
        return too_young and self._parsed[spelling].kind == "barn"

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
        return self.ids[animal] or DAM_OF(animal=self.label(self._calf_of[animal]))

    def conflicts(self) -> Iterator[str]:
        for (side, child), doubts in sorted(self._disputes.items()):
            used = self.parents[side][child]
            rivals = [used, *(p for p in sorted(doubts) if p != used and not self._respelled(p, used))]
            if len(rivals) > 1:
                files = {p: doubts[p][-1] for p in rivals}
                claims = [
                    IN_FILE(animal=self.ids[p], file=files[p]) if files[p] else self.ids[p] for p in rivals
                ]
                yield (TWO_SIRES, TWO_DAMS)[side](
                    animal=self.label(child), claims=Listing(claims), used=self.ids[used]
                )

    def _dead_end(self, animal: int) -> bool:
        return not self.on_file[animal] and self._parsed[self.ids[animal]].kind != "registration"

    def _respelled(self, animal: int, other: int) -> bool:
        """A barn number or NAAB code that no file explains may well be the other, registered, animal."""
        return self._dead_end(animal) and self._parsed[self.ids[other]].kind == "registration"
