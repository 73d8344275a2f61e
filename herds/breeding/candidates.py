"""Which cows are to be bred and which bulls are on offer, with the reason for each one left out."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from declared.settings import declare
from declared.values import Number, Texts
from herds.breeding.breeds import breed_names, breed_of
from herds.breeding.studs import company, stud_code
from herds.files.records import CowRecord, InputError, Notice, SireRecord
from herds.pedigree.composition import plain_breed
from herds.pedigree.ids import BEEF_BREEDS, IdIndex, ParsedIds, natural_key
from herds.pedigree.parentage import spellings
from wording import Listing, Sentence, Severity

ON_SALE = ("A", "F", "G")  # NAAB's status letters

COWS_LEFT_OUT = {
    "sold": Sentence(
        "cows.left_out_sold",
        Severity.NOTE,
        "Left out: {count:,} cow sold ({cows}).",
        "Left out: {count:,} cows sold ({cows}).",
    ),
    "dead": Sentence(
        "cows.left_out_dead",
        Severity.NOTE,
        "Left out: {count:,} cow dead ({cows}).",
        "Left out: {count:,} cows dead ({cows}).",
    ),
    "do_not_breed": Sentence(
        "cows.left_out_do_not_breed",
        Severity.NOTE,
        "Left out: {count:,} cow marked do not breed ({cows}).",
        "Left out: {count:,} cows marked do not breed ({cows}).",
    ),
}
BULLS_LEFT_OUT = Sentence(
    "bulls.left_out",
    Severity.NOTE,
    "Left out: {count:,} bull {reason} ({bulls}).",
    "Left out: {count:,} bulls {reason} ({bulls}).",
)
# Each reason describes one bull or several.
OTHER_BREED = Sentence("bulls.other_breed", Severity.PHRASE, "of a breed other than {breeds}")
OTHER_STUD = Sentence("bulls.other_stud", Severity.PHRASE, "from a stud that was not chosen")
OTHER_STATUS = Sentence("bulls.other_status", Severity.PHRASE, "with a status that was not chosen")
NOT_ON_SALE = Sentence("bulls.not_on_sale", Severity.PHRASE, "not on sale")
NO_MERIT = Sentence("bulls.no_merit", Severity.PHRASE, "with no net merit")
NO_PRICE = Sentence("bulls.no_price", Severity.PHRASE, "with no price")
BELOW_TOP = Sentence("bulls.below_top", Severity.PHRASE, "below the top {top:,} for net merit")
LOCKED_TO_NOBODY = Sentence(
    "locks.to_nobody",
    Severity.ERROR,
    "Cow {cow} is locked to {bull}, which is not the ID of one bull in the sire list.",
)
LOCKED_TO_LEFT_OUT = Sentence(
    "locks.to_left_out", Severity.ERROR, "Cow {cow} is locked to {bull}, who is left out as a bull {reason}."
)


@dataclass(frozen=True)
class Selection:
    breeds: tuple[str, ...] = declare(
        (), Texts(), "Breeds", "Such as JE. With none, the cows' own.", keyword="breed", metavar="CODE"
    )
    studs: tuple[str, ...] = declare(
        (), Texts(), "Studs", "By name or NAAB number. With none, all.", keyword="stud", metavar="STUD"
    )
    statuses: tuple[str, ...] = declare(
        (),
        Texts(),
        "NAAB statuses",
        "With none, those on sale: A, F and G.",
        keyword="status",
        metavar="LETTER",
    )
    top: int | None = declare(
        None,
        Number(1, whole=True),
        "Keep only the top",
        "This many bulls, by net merit, of those that pass the rest and have a price.",
        section="Candidates",
    )


@dataclass(frozen=True)
class Candidates:
    sires: list[SireRecord]
    left_out: dict[str, list[SireRecord]]  # by reason
    beef: list[SireRecord] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return [
            BULLS_LEFT_OUT(len(group), reason=reason, bulls=Listing((bull.id for bull in group), 5))
            for reason, group in self.left_out.items()
        ]


def cows_to_breed(cows: Iterable[CowRecord]) -> tuple[list[CowRecord], list[str]]:
    groups: dict[str, list[CowRecord]] = {"active": [], "sold": [], "dead": [], "do_not_breed": []}
    for cow in sorted(cows, key=lambda cow: natural_key(cow.id)):
        groups[cow.status].append(cow)
    return groups["active"], [
        sentence(len(group), cows=Listing((cow.id for cow in group), 5))
        for status, sentence in COWS_LEFT_OUT.items()
        if (group := groups[status])
    ]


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

    # A list of nothing else is for a beef herd, whose bulls are its candidates.
    beef_breeds = (
        BEEF_BREEDS.difference(breeds) if any(breed_of(b, ids) not in BEEF_BREEDS for b in bulls) else ()
    )
    beef = {bull.id for bull in bulls if bull.semen == "beef" or breed_of(bull, ids) in beef_breeds}
    tests: dict[str, Callable[[SireRecord], bool]] = {
        OTHER_BREED(breeds=breed_names(breeds, either=True)): lambda b: (
            not breeds
            or b.id in beef
            or not {breed_of(b, ids), plain_breed(breed_of(b, ids))}.isdisjoint(("", *breeds))
        ),
        OTHER_STUD(): lambda b: not studs or not studs.isdisjoint(_stud_names(b, ids)),
        OTHER_STATUS() if statuses else NOT_ON_SALE(): right_status,
        NO_MERIT(): lambda b: b.net_merit is not None or b.id in beef,
        NO_PRICE(): lambda b: (b.price, b.sexed_price) != (None, None) or not needs_price,
    }
    kept: list[SireRecord] = []
    left_out: dict[str, list[SireRecord]] = {reason: [] for reason in tests}
    for bull in bulls:
        next((left_out[reason] for reason, passes in tests.items() if not passes(bull)), kept).append(bull)
    for_beef, kept = [b for b in kept if b.id in beef], [b for b in kept if b.id not in beef]
    if selection.top is not None:
        places: Counter[str] = Counter()
        best: set[str] = set()
        for bull in sorted(kept, key=lambda bull: -(bull.net_merit or 0)):
            # Where breeds are kept apart, the best Holsteins must not crowd out every Jersey.
            places[breed := plain_breed(breed_of(bull, ids)) if top_by_breed else ""] += 1
            best.update([bull.id] if places[breed] <= selection.top else ())
        left_out[BELOW_TOP(top=selection.top)] = [b for b in kept if b.id not in best]
        kept = [bull for bull in kept if bull.id in best]
    return Candidates(kept, {reason: group for reason, group in left_out.items() if group}, for_beef)


def locks(cows: Sequence[CowRecord], candidates: Candidates) -> dict[int, int]:
    """Cow index -> sire index, for the cows whose row names their bull."""
    wanted = [(place, cow) for place, cow in enumerate(cows) if cow.locked_sire]
    if not wanted:
        return {}
    others = [(bull, reason) for reason, group in candidates.left_out.items() for bull in group]
    offered = [*candidates.sires, *candidates.beef]
    index = IdIndex(map(spellings, [*offered, *(bull for bull, _ in others)]))
    locked, faults = {}, []
    for place, cow in wanted:
        sire = index.find(cow.locked_sire)
        if sire is not None and sire < len(offered):
            locked[place] = sire
            continue
        lock = {"cow": cow.id, "bull": cow.locked_sire}
        if sire is None:
            message = LOCKED_TO_NOBODY(**lock)
        else:
            message = LOCKED_TO_LEFT_OUT(**lock, reason=others[sire - len(offered)][1])
        faults.append(Notice(message, cow.file, cow.row, "locked_sire", cow.locked_sire))
    if faults:
        raise InputError(faults)
    return locked


def _stud_names(bull: SireRecord, ids: ParsedIds) -> tuple[str, ...]:
    return bull.stud.casefold().lstrip("0"), stud_code(bull, ids), company(bull, ids).casefold()
