"""From records to the data of a plan. The command line and the site both come this way."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from declared.size import size_fault
from herds.breeding.breeds import breed_of, offer, restriction
from herds.breeding.bulls import merged
from herds.breeding.candidates import Candidates, Selection, choose, cows_to_breed, locks
from herds.breeding.data import BreedingData
from herds.breeding.earlier import earlier_source, newest_rows
from herds.breeding.estimates import reference_bulls
from herds.breeding.held import with_held
from herds.breeding.matrices import TracedAnimals, kinship_matrices
from herds.breeding.price_lists import priced, with_default_price
from herds.breeding.settings import HerdSettings
from herds.breeding.tracing import PedigreeSource, Trace, sources
from herds.files.records import (
    CowRecord,
    InbreedingTable,
    InputError,
    PedigreeRecords,
    PriceRecord,
    SireRecord,
)
from herds.pedigree.bulk import without_cycle_collection
from herds.pedigree.graph import Floats
from herds.pedigree.ids import BEEF_BREEDS, ParsedIds
from herds.pedigree.matching import Decision
from wording import Sentence, Severity, dollars, joined

TOO_FEW_GENERATIONS = Sentence(
    "assembly.generations", Severity.ERROR, "The number of generations must be 1 or more."
)
NO_COW = Sentence("assembly.no_cow", Severity.ERROR, "The herd has no cow to breed.")
NO_BULL = Sentence("assembly.no_bull", Severity.ERROR, "No bull can be used.")
ONLY_BEEF = Sentence(
    "assembly.only_beef",
    Severity.ERROR,
    "All the bulls on the list are beef bulls. Add a list of dairy bulls, with their net merit and prices.",
)
WHAT_A_BULL_NEEDS = Sentence(
    "assembly.what_a_bull_needs",
    Severity.NOTE,
    "Each bull needs a net merit and a price, which may be a default price, and another breed must be "
    "chosen to be used.",
)
PRICE_ASSUMED = Sentence(
    "prices.assumed",
    Severity.WARNING,
    "A price of {price} is assumed for {count:,} bull with none on file.",
    "A price of {price} is assumed for {count:,} bulls with none on file.",
)
MERIT_ESTIMATED = Sentence(
    "cows.merit_estimated",
    Severity.NOTE,
    "Net merit is estimated for {count:,} cow, from ancestors or else the herd's mean. That moves the "
    "reported mean, not the choice of bulls.",
    "Net merit is estimated for {count:,} cows, from ancestors or else the herd's mean. That moves the "
    "reported mean, not the choice of bulls.",
)
UNTESTED_BULLS = Sentence(
    "recessives.untested_bulls",
    Severity.SERIOUS,
    "No bull has a result for {defect}, which {count:,} cow may pass on, so a carrier bull could be "
    "chosen unseen. Ask the stud for its results, and add them to the bull list.",
    "No bull has a result for {defect}, which {count:,} cows may pass on, so a carrier bull could be "
    "chosen unseen. Ask the stud for its results, and add them to the bull list.",
)


@without_cycle_collection()
def assemble(
    cows: Sequence[CowRecord],
    sires: Sequence[SireRecord],
    *,
    pedigrees: Sequence[PedigreeRecords | PedigreeSource] = (),
    prices: Iterable[PriceRecord] = (),
    inbreeding: InbreedingTable | None = None,
    selection: Selection | None = None,
    ancestors: Sequence[SireRecord] = (),
    decisions: Iterable[Decision] = (),
    allow_unpriced: bool = False,
    held: Sequence[SireRecord] = (),
    **herd_settings: Any,
) -> BreedingData:
    """Raises InputError where the input is ambiguous, leaves nothing to plan, or is too large.

    `ancestors` are bulls of earlier lists, newest first. With `allow_unpriced`, bulls of whom none has a
    price are offered without one. `held` are bulls in the farm's tank, who stay on offer. Further keywords,
    such as `generations`, are those of HerdSettings.
    """
    settings, ids = HerdSettings(**herd_settings), ParsedIds()
    if settings.generations is not None and settings.generations < 1:
        raise InputError(TOO_FEW_GENERATIONS())
    active, cow_warnings = cows_to_breed(cows)
    if not active:
        raise InputError(joined([NO_COW(), *cow_warnings]))
    files = cache(lambda: sources(pedigrees, ids))  # slow for a national pedigree, so refusals come first
    on_offer = _bulls_on_offer(
        active, sires, prices, selection or Selection(), settings, allow_unpriced, held, files, ids
    )
    bulls, offered = on_offer.listed, on_offer.candidates.sires
    check_size(len(active), len(offered))
    locked = locks(active, on_offer.candidates)

    reference = []
    if settings.unknown_parents == "estimate":
        reference = reference_bulls(
            active, offered, bulls, settings.base_inbreeding, ids, with_pedigree=bool(files())
        )
    ancestors = newest_rows(ancestors, ids)
    trace = Trace(
        [animal.id for animal in (*active, *offered, *reference)],
        cows,
        [*bulls, *_superseded(sires, bulls)],
        [*files(), *([earlier_source(ancestors, ids)] if ancestors else [])],
        ids,
        decisions,
    )
    cow_places, sire_places = trace.distinct_places(active), trace.places(offered)
    lineage = trace.lineage(cow_places, sire_places, settings.generations)
    animals = TracedAnimals(active, offered, bulls, reference, ancestors, cow_places, sire_places)
    matrices = kinship_matrices(animals, trace, lineage, files(), inbreeding, settings, ids)

    estimated = np.array([cow.net_merit is None for cow in active], np.bool_)
    cow_transmits = {code: chance[cow_places] for code, chance in trace.transmits.items()}
    cow_breeds, sire_breeds = restriction(on_offer.for_cows, offered, ids)
    return BreedingData(
        cows=tuple(active),
        sires=tuple(offered),
        cow_net_merit=trace.net_merit[cow_places],
        estimated=estimated,
        kinship=matrices.known if matrices.total is None else matrices.total,
        cow_depth=trace.depth[cow_places],
        sire_depth=trace.depth[sire_places],
        cow_transmits=cow_transmits,
        sire_transmits={code: chance[sire_places] for code, chance in trace.transmits.items()},
        locked=locked,
        warnings=(
            *cow_warnings,
            *on_offer.warnings,
            *([MERIT_ESTIMATED(estimated.sum())] if estimated.any() else ()),
            *matrices.warnings,
            *_untested_bulls(cow_transmits, offered),
        ),
        lineage=lineage,
        inbreeding_basis="supplied" if inbreeding else "pedigree" if matrices.total is None else "estimated",
        inbreeding_is_floor=matrices.is_floor,
        before_estimate=None if matrices.total is None else matrices.known,
        cow_breeds=cow_breeds,
        sire_breeds=sire_breeds,
        beef_sires=tuple(on_offer.candidates.beef),
        assumed_prices=on_offer.assumed_prices,
    )


def check_size(cows: int, bulls: int) -> None:
    if fault := size_fault(cows, bulls):
        raise InputError(fault)


@dataclass(frozen=True)
class _OnOffer:
    listed: list[SireRecord]
    candidates: Candidates
    for_cows: Sequence[str]
    assumed_prices: tuple[str, ...]
    warnings: list[str]


def _bulls_on_offer(
    cows: Sequence[CowRecord],
    sires: Sequence[SireRecord],
    prices: Iterable[PriceRecord],
    selection: Selection,
    settings: HerdSettings,
    allow_unpriced: bool,
    held: Sequence[SireRecord],
    files: Callable[[], list[PedigreeSource]],
    ids: ParsedIds,
) -> _OnOffer:
    bulls, merge_warnings = merged(sires, ids)
    bulls, price_warnings = priced(bulls, prices)
    bulls, unpriced = with_default_price(bulls, settings.default_price)
    breed = offer(
        cows,
        bulls,
        lambda: [source.lookup for source in files()],
        ids,
        chosen=selection.breeds,
        cross=settings.cross,
        crossbreds=settings.crossbreds,
    )
    selection = replace(selection, breeds=tuple(breed.breeds))
    pick = partial(choose, bulls, selection, ids, top_by_breed=len(set(breed.for_cows)) > 1)
    if not (candidates := pick()).sires and allow_unpriced:
        candidates = pick(needs_price=False)
    for_beef = (b.semen == "beef" or (b.net_merit is None and breed_of(b, ids) in BEEF_BREEDS) for b in bulls)
    if bulls and all(for_beef):
        raise InputError(ONLY_BEEF())
    if not candidates.sires:
        raise InputError(joined([NO_BULL(), *candidates.warnings, *price_warnings, WHAT_A_BULL_NEEDS()]))
    candidates, bulls, from_tank = with_held(candidates, bulls, held, ids)
    if assumed := tuple(bull.id for bull in (*candidates.sires, *candidates.beef) if bull.id in unpriced):
        price_warnings.append(PRICE_ASSUMED(len(assumed), price=dollars(settings.default_price or 0)))
    warnings = [*merge_warnings, *price_warnings, *breed.warnings, *candidates.warnings, *from_tank]
    return _OnOffer(bulls, candidates, breed.for_cows, assumed, warnings)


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
        if code not in tested and chances.any():
            yield UNTESTED_BULLS(np.count_nonzero(chances), defect=code)
