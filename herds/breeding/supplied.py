"""Inbreeding figures that come from a breed association or a genomic test, in place of our own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from herds.breeding.data import KINSHIP_SCALE
from herds.files.records import AnimalRecord, CowRecord, InbreedingTable, InputError, Notice, SireRecord
from herds.pedigree.graph import Floats, Indices
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from wording import Listing, Message, Sentence, Severity

SPELLINGS_DIFFER = Sentence(
    "supplied.spellings_differ",
    Severity.ERROR,
    "Two spellings of cow {cow} and bull {bull} have different values: {value:g} and this one.",
)
NO_MATINGS = Sentence(
    "supplied.no_matings",
    Severity.WARNING,
    "The inbreeding table has no value for any of the matings, as its IDs match none of the cows or none "
    "of the bulls.",
)
ANIMALS_ABSENT = Sentence(
    "supplied.animals_absent",
    Severity.WARNING,
    "The inbreeding table has no value for {missing:,} of the {count:,} mating (it leaves out {animals}).",
    "The inbreeding table has no value for {missing:,} of the {count:,} matings (it leaves out {animals}).",
)
PAIRS_ABSENT = Sentence(
    "supplied.pairs_absent",
    Severity.WARNING,
    "The inbreeding table has no value for {missing:,} of the {count:,} mating (such as cow {cow} with "
    "bull {bull}).",
    "The inbreeding table has no value for {missing:,} of the {count:,} matings (such as cow {cow} with "
    "bull {bull}).",
)
COW = Sentence("supplied.cow", Severity.PHRASE, "cow {cow}")
BULL = Sentence("supplied.bull", Severity.PHRASE, "bull {bull}")


def supplied_kinship(
    table: InbreedingTable,
    cows: Sequence[CowRecord],
    sires: Sequence[SireRecord],
    all_bulls: Sequence[SireRecord],
) -> Floats:
    """(cows, sires) in units of 1 / KINSHIP_SCALE; NaN where the table has no value."""
    candidate = {sire.id: place for place, sire in enumerate(sires)}
    rows = [(place, row) for place, row, _ in _matches(table.cows, cows)]
    # Matched against every bull, so that one who is left out does not pass for a candidate's alias.
    columns = [
        (candidate[bull.id], column)
        for _, column, bull in _matches(table.sires, all_bulls)
        if bull.id in candidate
    ]
    percent = np.full((len(cows), len(sires)), np.nan)
    for cow_places, table_rows in _rounds(rows):
        for sire_places, table_columns in _rounds(columns):
            cells = np.ix_(cow_places, sire_places)
            old, new = percent[cells], table.percent[np.ix_(table_rows, table_columns)]
            for row, column in np.argwhere(np.abs(old - new) > 0)[:1].tolist():
                cow, bull = cows[cow_places[row]].id, sires[sire_places[column]].id
                message = SPELLINGS_DIFFER(cow=cow, bull=bull, value=old[row, column])
                raise InputError([Notice(message, table.file, None, "inbreeding", f"{new[row, column]:g}")])
            percent[cells] = np.fmax(old, new, out=old)
    percent *= KINSHIP_SCALE / 100
    return percent


def missing_pairs(
    missing: NDArray[np.bool_], cows: Sequence[CowRecord], sires: Sequence[SireRecord]
) -> Message:
    absent_cows, absent_sires = missing.all(axis=1), missing.all(axis=0)
    if absent_cows.all():
        return NO_MATINGS()
    names = [COW(cow=cows[place].id) for place in np.flatnonzero(absent_cows).tolist()]
    names += [BULL(bull=sires[place].id) for place in np.flatnonzero(absent_sires).tolist()]
    if names:
        return ANIMALS_ABSENT(missing.size, missing=int(missing.sum()), animals=Listing(names))
    row, column = divmod(int(missing.argmax()), len(sires))
    return PAIRS_ABSENT(missing.size, missing=int(missing.sum()), cow=cows[row].id, bull=sires[column].id)


def _matches(texts: Sequence[str], animals: Sequence[AnimalRecord]) -> list[tuple[int, int, AnimalRecord]]:
    """(Place in the list, place in the table, animal). An alias counts only where the exact ID is absent."""
    index = IdIndex(map(spellings, animals))
    found = [
        (min(places), at, exact)
        for at, (places, exact) in enumerate(map(index.matches, texts))
        if len(places) == 1
    ]
    named_exactly = {place for place, _, exact in found if exact}
    return [(place, at, animals[place]) for place, at, exact in found if exact or place not in named_exactly]


def _rounds(pairs: Sequence[tuple[int, int]]) -> list[tuple[Indices, Indices]]:
    """Splits (place, table place) pairs so that no place comes twice in a round. Usually there is one."""
    rounds: list[dict[int, int]] = []
    for place, at in pairs:
        free = next((taken for taken in rounds if place not in taken), None)
        if free is None:
            rounds.append(free := {})
        free[place] = at
    return [(np.array(list(taken), np.intp), np.array(list(taken.values()), np.intp)) for taken in rounds]
