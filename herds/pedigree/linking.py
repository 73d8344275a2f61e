"""Makes one sound pedigree of all that the files say, and names what they contradict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from herds.files.records import PedigreeRecords
from herds.pedigree.family import DAM, SIRE, Family
from herds.pedigree.graph import UNKNOWN, Indices, PedigreeGraph
from herds.pedigree.identity import Identities
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.loops import cut_loops
from herds.pedigree.parentage import HERD, PEDIGREE, ParentageRow, pedigree_rows
from wording import Listing, Sentence, Severity
from wording.messages import abridged

MORE_DISAGREEMENTS = Sentence(
    "pedigree.more_disagreements",
    Severity.NOTE,
    "Not listed: {count:,} more disagreement.",
    "Not listed: {count:,} more disagreements.",
)
DAM_OF_COW = Sentence("pedigree.dam_of_cow", Severity.PHRASE, "{dam} (dam of {cow})")
REUSED = Sentence(
    "pedigree.reused_numbers",
    Severity.WARNING,
    "These barn numbers now belong to a cow too young to be the dam, so they are not linked: {dams}.",
)
BOTH_SEXES = Sentence(
    "pedigree.both_sexes",
    Severity.WARNING,
    "These IDs are used both as a sire and as a dam or cow: {ids}. The links are kept, but one of the "
    "uses is wrong.",
)


@dataclass(frozen=True, eq=False)
class Linked:
    pedigree: PedigreeGraph
    ids: list[str]  # "" for a dam who is known only as the link to a grandsire
    names: list[str]
    years: Indices  # of birth; 0 if unknown
    on_file: NDArray[np.bool_]  # has a row of its own
    rows: Sequence[ParentageRow]
    animal_of_row: Indices
    warnings: list[str]

    @cached_property
    def named(self) -> NDArray[np.bool_]:
        return np.array([bool(text) for text in self.ids], dtype=np.bool_)


def link_files(files: Sequence[PedigreeRecords], ids: ParsedIds) -> Linked:
    ranked = enumerate(files, PEDIGREE)
    return link([row for rank, records in ranked for row in pedigree_rows(records, rank, ids)], ids)


def link(rows: Sequence[ParentageRow], ids: ParsedIds) -> Linked:
    identities = Identities(rows, ids)
    rows = [row for row in rows if not row.same_as]
    animals = [identities.animal(row.id, row.sex, row) for row in rows]
    family = Family(identities.labels, ids)
    family.describe(rows, animals)
    reused = _add_parents(family, identities, zip(rows, animals, strict=True))

    parents = np.array(family.parents, np.intp)
    years = np.array(family.years, np.intp)
    warnings = [
        *cut_loops(parents, years, family.label),
        *_sex_conflicts(parents, zip(rows, animals, strict=True), family),
        *abridged(list(family.conflicts()), MORE_DISAGREEMENTS),
        *identities.warnings(),
        *reused,
    ]
    pedigree, order = PedigreeGraph.ordered(parents[SIRE], parents[DAM])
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


def _add_parents(
    family: Family, identities: Identities, rows: Iterable[tuple[ParentageRow, int]]
) -> list[str]:
    """Returns a warning if a dam's barn number has evidently passed to another cow."""
    maternal, reused = [], []
    for row, animal in rows:
        if row.sire:
            family.claim(SIRE, animal, identities.animal(row.sire, "M", row), row)
        dam = identities.animal(row.dam, "F", row) if row.dam else UNKNOWN
        if row.rank == HERD and row.dam and family.is_reused(row.dam, dam, animal):
            reused.append(DAM_OF_COW(dam=row.dam, cow=row.id))
            dam = UNKNOWN
        elif row.dam:
            family.claim(DAM, animal, dam, row)
        if (row.mgs or row.mggs) and dam != animal:
            maternal.append((animal, dam, row))
    for animal, named, row in sorted(maternal, key=lambda claim: claim[0]):
        if named != UNKNOWN and family.overruled(animal, named):
            continue
        dam = family.dam_of(animal)
        if row.mgs:
            family.claim(SIRE, dam, identities.animal(row.mgs, "M", row), row, hearsay=True)
        if row.mggs:
            family.claim(SIRE, family.dam_of(dam), identities.animal(row.mggs, "M", row), row, hearsay=True)
    return [REUSED(dams=Listing(sorted(reused, key=natural_key)))] if reused else []


def _sex_conflicts(
    parents: Indices, rows: Iterable[tuple[ParentageRow, int]], family: Family
) -> Iterator[str]:
    used = np.zeros((2, parents.shape[1] + 1), np.bool_)
    used[SIRE, parents[SIRE]] = used[DAM, parents[DAM]] = True
    for row, animal in rows:
        if row.record:
            used[SIRE if row.sex == "M" else DAM, animal] = True
    both = np.flatnonzero((used[SIRE] & used[DAM])[:-1]).tolist()
    if names := sorted(map(family.label, both), key=natural_key):
        yield BOTH_SEXES(ids=Listing(names))
