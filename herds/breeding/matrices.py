"""The kinship of every cow with every candidate: from a supplied table, else the pedigree and an estimate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from herds.breeding.coverage import link_report
from herds.breeding.data import KINSHIP_SCALE, Lineage, is_thin
from herds.breeding.depth import floor_warnings, shallow_warnings
from herds.breeding.estimates import Estimator, Scaled
from herds.breeding.settings import HerdSettings
from herds.breeding.supplied import missing_pairs, supplied_kinship
from herds.breeding.tracing import PedigreeSource, Trace
from herds.files.records import CowRecord, InbreedingTable, InputError, Notice, SireRecord
from herds.pedigree.graph import Indices
from herds.pedigree.ids import ParsedIds
from herds.pedigree.kinship import fill_kinship
from wording import Listing, Sentence, Severity, joined

COMPLETE_THE_TABLE = Sentence(
    "table.complete_it",
    Severity.ERROR,
    "Complete the table, or add a pedigree from which to compute the rest.",
)
FROM_THE_PEDIGREE = Sentence(
    "table.from_pedigree", Severity.WARNING, "Those are computed from the pedigree, whose scale may differ."
)
LOOP_ELSEWHERE = Sentence(
    "pedigree.loop_elsewhere",
    Severity.NOTE,
    "{file} has a loop that does not affect this plan. These animals are recorded as their own ancestors:"
    " {animals}.",
)


@dataclass(frozen=True, eq=False)
class TracedAnimals:
    cows: Sequence[CowRecord]
    candidates: Sequence[SireRecord]
    listed: Sequence[SireRecord]
    reference: Sequence[SireRecord]
    earlier: Sequence[SireRecord]
    cow_places: Indices
    candidate_places: Indices


@dataclass(frozen=True, eq=False)
class Matrices:
    known: Scaled
    total: Scaled | None  # with the estimate, if there is one
    is_floor: bool
    warnings: list[str]


def kinship_matrices(
    animals: TracedAnimals,
    trace: Trace,
    lineage: Lineage,
    files: Sequence[PedigreeSource],
    table: InbreedingTable | None,
    settings: HerdSettings,
    ids: ParsedIds,
) -> Matrices:
    cows, bulls = animals.cows, animals.candidates
    dairy = np.array([cow.semen != "beef" for cow in cows])  # a cow bred to beef needs no pedigree
    dairy |= not dairy.any()
    cow_depth, bull_depth = trace.depth[animals.cow_places[dairy]], trace.depth[animals.candidate_places]
    warnings: list[str] = []
    if table is not None:
        supplied = supplied_kinship(table, cows, bulls, animals.listed)
        np.rint(supplied, out=supplied)
        supplied[~dairy] = np.nan_to_num(supplied[~dairy])
        if not (missing := np.isnan(supplied)).any():
            return Matrices(supplied.astype(np.int32), None, False, [])
        gap = missing_pairs(missing, cows, bulls)
        if not (cow_depth.any() or bull_depth.any()):
            raise InputError([Notice(joined([gap, COMPLETE_THE_TABLE()]), table.file)])
        warnings.append(joined([gap, FROM_THE_PEDIGREE()]))

    known, total = np.empty((len(cows), len(bulls)), np.int32), None
    fill_kinship(known, lineage.pedigree, lineage.cows, lineage.sires, scale=KINSHIP_SCALE)
    if settings.unknown_parents == "estimate":
        estimator = Estimator(trace, cows, bulls, animals.reference, settings.generations, ids)
        total = estimator.estimate(known, animals.listed, animals.earlier, settings.base_inbreeding)
        warnings += estimator.warnings
    if table is not None:
        for matrix in (known,) if total is None else (known, total):
            np.copyto(matrix, supplied, where=~missing, casting="unsafe")

    is_floor = total is None and table is None and is_thin(cow_depth, bull_depth)
    warnings += [
        *(floor_warnings(bulls, bull_depth, cow_depth) if is_floor else ()),
        *link_report(trace, animals.cow_places[dairy], animals.candidate_places).warnings(
            estimated=total is not None
        ),
        *(shallow_warnings(bulls, bull_depth, cow_depth) if total is None else ()),
        *trace.linked.warnings,
        *_loops_elsewhere(files, trace, ids),
    ]
    return Matrices(known, total, is_floor, warnings)


def _loops_elsewhere(files: Sequence[PedigreeSource], trace: Trace, ids: ParsedIds) -> Iterator[str]:
    for source in filter(lambda source: source.looped, files):
        traced = {ids[row.id].stem for row in trace.linked.rows}
        if names := [text for text in source.looped if ids[text].stem not in traced]:
            yield LOOP_ELSEWHERE(file=source.name, animals=Listing(names))
