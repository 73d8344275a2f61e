"""From records to the data of a plan. The command line and the site both come this way."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Literal

import numpy as np

from herds.breeding.breeds import offer, restriction
from herds.breeding.bulls import merged, priced, with_default_price
from herds.breeding.candidates import Selection, choose, cows_to_breed, locks
from herds.breeding.coverage import floor_warnings, link_report, shallow_warnings
from herds.breeding.data import KINSHIP_SCALE, BreedingData, is_thin
from herds.breeding.earlier import earlier_source, newest_rows
from herds.breeding.estimates import Estimator, reference_bulls
from herds.breeding.supplied import missing_pairs, supplied_kinship
from herds.breeding.tracing import PedigreeSource, Trace, sources
from herds.files.records import (
    CowRecord,
    InbreedingTable,
    InputError,
    Notice,
    PedigreeRecords,
    PriceRecord,
    SireRecord,
)
from herds.pedigree.graph import Floats
from herds.pedigree.ids import ParsedIds
from herds.pedigree.kinship import fill_kinship
from herds.pedigree.matching import Decision
from herds.pedigree.wording import counted, listed

MAX_PAIRS = 30_000_000  # cows x bulls
UnknownParents = Literal["estimate", "unrelated"]


def assemble(
    cows: Sequence[CowRecord],
    sires: Sequence[SireRecord],
    *,
    pedigrees: Sequence[PedigreeRecords | PedigreeSource] = (),
    prices: Iterable[PriceRecord] = (),
    inbreeding: InbreedingTable | None = None,
    generations: int | None = None,
    selection: Selection | None = None,
    unknown_parents: UnknownParents = "estimate",
    base_inbreeding: float | None = None,
    ancestors: Sequence[SireRecord] = (),
    decisions: Iterable[Decision] = (),
    cross: bool = False,
    crossbreds: str = "",
    default_price: float | None = None,
    allow_unpriced: bool = False,
) -> BreedingData:
    """Raises InputError where the input is ambiguous, leaves nothing to plan, or is too large.

    `ancestors` are bulls of earlier lists, newest first, and `base_inbreeding` is in percent. `crossbreds`
    is the breed of bull for crossbred cows, or "any". With `allow_unpriced`, bulls of whom none has a price
    are offered without one.
    """
    if generations is not None and generations < 1:
        raise InputError("The number of generations must be 1 or more.")
    ids = ParsedIds()
    active, cow_warnings = cows_to_breed(cows)
    if not active:
        raise InputError(" ".join(["The herd has no cow to breed.", *cow_warnings]))
    bulls, merge_warnings = merged(sires, ids)
    bulls, price_warnings = priced(bulls, prices)
    files = cache(lambda: sources(pedigrees, ids))  # slow for a national pedigree, so refusals come first
    selection = selection or Selection()
    breed = offer(
        active,
        bulls,
        lambda: [source.lookup for source in files()],
        ids,
        chosen=selection.breeds,
        cross=cross,
        crossbreds=crossbreds,
    )
    bulls, unpriced = with_default_price(bulls, default_price)
    pick = partial(
        choose,
        bulls,
        replace(selection, breeds=tuple(breed.breeds)),
        ids,
        top_by_breed=len(set(breed.for_cows)) > 1,
    )
    if not (candidates := pick()).sires and allow_unpriced:
        candidates = pick(needs_price=False)
    offered = candidates.sires
    if not offered:
        advice = (
            "Each bull needs a net merit and a price, which may be a default price, and another breed "
            "must be chosen to be used."
        )
        raise InputError(" ".join(["No bull can be used.", *candidates.warnings, *price_warnings, advice]))
    assumed = tuple(bull.id for bull in offered if bull.id in unpriced)
    if assumed:
        price_warnings.append(
            f"A price of ${default_price:g} is assumed for {counted(len(assumed), 'bull')} with none on file."
        )
    check_size(len(active), len(offered))
    locked = locks(active, candidates)

    estimates = unknown_parents == "estimate"
    reference = []
    if estimates:
        has_pedigree = any(not source.listed for source in files())
        reference = reference_bulls(active, offered, bulls, base_inbreeding, ids, with_pedigree=has_pedigree)
    wanted = [animal.id for animal in (*active, *offered, *reference)]
    ancestors = newest_rows(ancestors, ids)
    earlier = [earlier_source(ancestors, ids)] if ancestors else []
    trace = Trace(wanted, cows, [*bulls, *_superseded(sires, bulls)], [*files(), *earlier], ids, decisions)
    cow_places, sire_places = trace.distinct_places(active), trace.places(offered)
    lineage = trace.lineage(cow_places, sire_places, generations)
    cow_depth, sire_depth = trace.depth[cow_places], trace.depth[sire_places]
    estimated = np.array([cow.net_merit is None for cow in active], np.bool_)
    warnings = [*cow_warnings, *merge_warnings, *price_warnings, *breed.warnings, *candidates.warnings]
    if estimated.any():
        warnings.append(
            f"Net merit is estimated for {counted(int(estimated.sum()), 'cow')}, from ancestors or else the "
            "herd's mean. That moves the reported mean, not the choice of bulls."
        )

    supplied, missing, is_floor = None, None, False
    if inbreeding is not None:
        supplied = supplied_kinship(inbreeding, active, offered, bulls)
        if (missing := np.isnan(supplied)).any():
            gap = f"The inbreeding table has no value for {missing_pairs(missing, active, offered)}."
            if not (cow_depth.any() or sire_depth.any()):
                advice = "Complete the table, or add a pedigree from which to compute the rest."
                raise InputError([Notice(f"{gap} {advice}", inbreeding.file)])
            warnings.append(f"{gap} Those are computed from the pedigree, whose scale may differ.")
    known, total = np.zeros((len(active), len(offered)), np.int32), None
    if missing is None or missing.any():
        fill_kinship(known, lineage.pedigree, lineage.cows, lineage.sires, scale=KINSHIP_SCALE)
        if estimates:
            estimator = Estimator(trace, active, offered, reference, generations, ids)
            total = estimator.estimate(known, bulls, ancestors, base_inbreeding)
            warnings += estimator.warnings
        links = link_report(trace, cow_places, sire_places)
        is_floor = total is None and inbreeding is None and is_thin(cow_depth, sire_depth)
        warnings += [
            *(floor_warnings(offered, sire_depth, cow_depth) if is_floor else ()),
            *links.warnings(estimated=total is not None),
            *(shallow_warnings(offered, sire_depth, cow_depth) if total is None else ()),
            *trace.linked.warnings,
            *_loops_elsewhere(files(), trace, ids),
        ]
    if supplied is not None and missing is not None:
        for matrix in (known,) if total is None else (known, total):
            np.copyto(matrix, np.rint(supplied, out=supplied), where=~missing, casting="unsafe")

    cow_transmits = {code: chance[cow_places] for code, chance in trace.transmits.items()}
    warnings += _untested_bulls(cow_transmits, offered)
    cow_breeds, sire_breeds = restriction(breed.for_cows, offered, ids)
    return BreedingData(
        cows=tuple(active),
        sires=tuple(offered),
        cow_net_merit=trace.net_merit[cow_places],
        estimated=estimated,
        kinship=known if total is None else total,
        cow_depth=cow_depth,
        sire_depth=sire_depth,
        cow_transmits=cow_transmits,
        sire_transmits={code: chance[sire_places] for code, chance in trace.transmits.items()},
        locked=locked,
        warnings=tuple(warnings),
        lineage=lineage,
        inbreeding_basis="supplied" if inbreeding else "pedigree" if total is None else "estimated",
        inbreeding_is_floor=is_floor,
        cow_breeds=cow_breeds,
        sire_breeds=sire_breeds,
        assumed_prices=assumed,
        before_estimate=None if total is None else known,
    )


def check_size(cows: int, bulls: int) -> None:
    if cows * bulls > MAX_PAIRS:
        raise InputError(
            f"{cows:,} cows and {bulls:,} bulls make {cows * bulls:,} possible matings, and the limit is "
            f"{MAX_PAIRS:,}. Narrow the list to at most {MAX_PAIRS // cows:,} bulls, by breed, stud, "
            "status or top net merit."
        )


def _superseded(sires: Sequence[SireRecord], bulls: Sequence[SireRecord]) -> Iterator[SireRecord]:
    """Rows that were merged into another and give other parents, so that the disagreement is named."""
    kept = {(bull.id, bull.sire, bull.dam, bull.mgs, bull.mggs) for bull in bulls}
    for sire in sires:
        parents = (sire.sire, sire.dam, sire.mgs, sire.mggs)
        if any(parents) and (sire.id, *parents) not in kept:
            yield sire


def _untested_bulls(cow_transmits: Mapping[str, Floats], bulls: Sequence[SireRecord]) -> Iterator[str]:
    tested = {code for bull in bulls for code in bull.recessives}
    for code, chances in cow_transmits.items():
        if code not in tested and (cows := int(np.count_nonzero(chances))):
            yield (
                f"No bull has a result for {code}, which {counted(cows, 'cow')} may pass on, so a carrier "
                "bull could be chosen unseen. Ask the stud for its results, and add them to the bull list."
            )


def _loops_elsewhere(files: Sequence[PedigreeSource], trace: Trace, ids: ParsedIds) -> Iterator[str]:
    for source in filter(lambda source: source.looped, files):
        traced = {ids[row.id].stem for row in trace.linked.rows}
        if names := [text for text in source.looped if ids[text].stem not in traced]:
            yield (
                f"{source.name} has a loop that does not affect this plan. These animals are recorded as "
                f"their own ancestors: {listed(names)}."
            )
