"""Bulls whose straws a farm holds stay on offer, whatever a new list or the choice of candidates says."""

from collections.abc import Sequence
from dataclasses import replace

from herds.breeding.breeds import breed_of
from herds.breeding.candidates import Candidates
from herds.files.records import SireRecord
from herds.pedigree.ids import BEEF_BREEDS, IdIndex, ParsedIds, natural_key
from herds.pedigree.parentage import spellings
from wording import Listing, Sentence, Severity

FROM_THE_TANK = Sentence(
    "bulls.from_the_tank",
    Severity.NOTE,
    "{count:,} bull is no longer a candidate, so only his straws in the tank can be used: {bulls}.",
    "{count:,} bulls are no longer candidates, so only their straws in the tank can be used: {bulls}.",
)


def with_held(
    candidates: Candidates, bulls: Sequence[SireRecord], held: Sequence[SireRecord], ids: ParsedIds
) -> tuple[Candidates, list[SireRecord], list[str]]:
    """The candidates and the list with those bulls, of whom no more can be bought, and a note.

    `held` has each one as last known, with his prices then. The list's newer figures come first.
    """
    offered = {bull.id for bull in (*candidates.sires, *candidates.beef)}
    index, listed = IdIndex(map(spellings, bulls) if held else ()), list(bulls)
    is_priced = any((bull.price, bull.sexed_price) != (None, None) for bull in candidates.sires)
    has_dairy = any(breed_of(bull, ids) not in BEEF_BREEDS for bull in candidates.sires)
    dairy: list[SireRecord] = []
    beef: list[SireRecord] = []
    for known in held:
        place = next((at for at in map(index.find, spellings(known)) if at is not None), None)
        bull = known if place is None else bulls[place]
        is_beef = bull.semen == "beef" or (has_dairy and breed_of(bull, ids) in BEEF_BREEDS)
        if bull.id in offered or (bull.net_merit is None and not is_beef):
            continue
        offered.add(bull.id)
        prices = {
            name: next(
                (p for p in (getattr(bull, name), getattr(known, name)) if p is not None and is_priced), None
            )
            for name in ("price", "sexed_price")
        }
        if is_priced and prices == {"price": None, "sexed_price": None}:
            continue
        (beef if is_beef else dairy).append(replace(bull, max_units=0, sexed_max_units=0, **prices))  # type: ignore[arg-type]
        listed += [bull] if place is None else []
    if not (added := {bull.id for bull in (*dairy, *beef)}):
        return candidates, listed, []
    left_out = {why: [b for b in group if b.id not in added] for why, group in candidates.left_out.items()}
    candidates = Candidates(
        _in_order([*candidates.sires, *dairy]),
        {why: group for why, group in left_out.items() if group},
        _in_order([*candidates.beef, *beef]),
    )
    return (
        candidates,
        _in_order(listed),
        [FROM_THE_TANK(len(added), bulls=Listing(sorted(added, key=natural_key)))],
    )


def _in_order(bulls: list[SireRecord]) -> list[SireRecord]:
    return sorted(bulls, key=lambda bull: natural_key(bull.id))
