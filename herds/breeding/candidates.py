"""Which cows are to be bred and which bulls are on offer, with the reason for each one left out."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from herds.breeding.breeds import breed_names, breed_of
from herds.files.records import CowRecord, InputError, Notice, SireRecord
from herds.pedigree.composition import plain_breed
from herds.pedigree.ids import IdIndex, ParsedIds, natural_key
from herds.pedigree.parentage import spellings
from herds.pedigree.wording import counted, listed

ON_SALE = ("A", "F", "G")  # NAAB's status letters


@dataclass(frozen=True)
class Selection:
    breeds: tuple[str, ...] = ()  # two letters each; none means the herd's own breed
    studs: tuple[str, ...] = ()  # names or NAAB stud codes; none means all
    statuses: tuple[str, ...] = ()  # none means those on sale
    top: int | None = None  # by net merit, among the bulls that pass the rest and have a price


@dataclass(frozen=True)
class Candidates:
    sires: list[SireRecord]
    left_out: dict[str, list[SireRecord]]  # by reason

    @property
    def warnings(self) -> list[str]:
        return list(_left_out("bull", self.left_out))


def cows_to_breed(cows: Iterable[CowRecord]) -> tuple[list[CowRecord], list[str]]:
    groups: dict[str, list[CowRecord]] = {"active": [], "sold": [], "dead": [], "do_not_breed": []}
    for cow in sorted(cows, key=lambda cow: natural_key(cow.id)):
        groups[cow.status].append(cow)
    reasons = {"sold": groups["sold"], "dead": groups["dead"], "marked do not breed": groups["do_not_breed"]}
    return groups["active"], list(_left_out("cow", reasons))


def choose(
    bulls: Sequence[SireRecord],
    selection: Selection,
    ids: ParsedIds,
    *,
    needs_price: bool = True,
    top_by_breed: bool = False,
) -> Candidates:
    """Here no breed means any: `assemble` puts the herd's own in its place."""
    breeds = sorted({breed.upper() for breed in selection.breeds})
    studs = {stud.casefold().lstrip("0") for stud in selection.studs}
    statuses = {status.upper() for status in selection.statuses}

    def right_status(bull: SireRecord) -> bool:
        status = bull.status.upper()
        return status in statuses if statuses else status in ("", *ON_SALE) or bull.in_tank > 0

    tests: dict[str, Callable[[SireRecord], bool]] = {
        f"of a breed other than {breed_names(breeds, 'or')}": lambda b: (
            not breeds or not {breed_of(b, ids), plain_breed(breed_of(b, ids))}.isdisjoint(("", *breeds))
        ),
        "from a stud that was not chosen": lambda b: not studs or not studs.isdisjoint(_stud_names(b, ids)),
        "with a status that was not chosen" if statuses else "not on sale": right_status,
        "with no net merit": lambda b: b.net_merit is not None,
        "with no price": lambda b: b.price is not None or not needs_price,
    }
    kept: list[SireRecord] = []
    left_out: dict[str, list[SireRecord]] = {reason: [] for reason in tests}
    for bull in bulls:
        next((left_out[reason] for reason, passes in tests.items() if not passes(bull)), kept).append(bull)
    if selection.top is not None:
        places: Counter[str] = Counter()
        best: set[str] = set()
        for bull in sorted(kept, key=lambda bull: -(bull.net_merit or 0)):
            # Where breeds are kept apart, the best Holsteins must not crowd out every Jersey.
            places[breed := plain_breed(breed_of(bull, ids)) if top_by_breed else ""] += 1
            best.update([bull.id] if places[breed] <= selection.top else ())
        left_out[f"below the top {selection.top:,} for net merit"] = [b for b in kept if b.id not in best]
        kept = [bull for bull in kept if bull.id in best]
    return Candidates(kept, {reason: group for reason, group in left_out.items() if group})


def stud_code(bull: SireRecord, ids: ParsedIds) -> str:
    """The number that starts his NAAB code; for sexed semen, that of the stud behind it."""
    code = next((ids[text] for text in spellings(bull) if ids[text].kind == "naab"), None)
    return code.stem.partition(code.breed)[0] if code else ""


def locks(cows: Sequence[CowRecord], candidates: Candidates) -> dict[int, int]:
    """Cow index -> sire index, for the cows whose row names their bull."""
    wanted = [(place, cow) for place, cow in enumerate(cows) if cow.locked_sire]
    if not wanted:
        return {}
    others = [(bull, reason) for reason, group in candidates.left_out.items() for bull in group]
    index = IdIndex(map(spellings, [*candidates.sires, *(bull for bull, _ in others)]))
    locked, faults = {}, []
    for place, cow in wanted:
        sire = index.find(cow.locked_sire)
        if sire is not None and sire < len(candidates.sires):
            locked[place] = sire
            continue
        why = (
            "which is not the ID of one bull in the sire list"
            if sire is None
            else f"who is left out as a bull {others[sire - len(candidates.sires)][1]}"
        )
        message = f"Cow {cow.id} is locked to {cow.locked_sire}, {why}."
        faults.append(Notice(message, cow.file, cow.row, "locked_sire", cow.locked_sire))
    if faults:
        raise InputError(faults)
    return locked


def _stud_names(bull: SireRecord, ids: ParsedIds) -> tuple[str, str]:
    return bull.stud.casefold().lstrip("0"), stud_code(bull, ids)


def _left_out(noun: str, groups: dict[str, list[CowRecord]] | dict[str, list[SireRecord]]) -> Iterable[str]:
    for reason, group in groups.items():
        if group:
            yield f"Left out: {counted(len(group), noun)} {reason} ({listed([a.id for a in group], 5)})."
