"""A bull of another breed is unrelated to every cow, so a plan would favour him unless he is kept out."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.pedigree.composition import CROSSBRED, plain_breed
from herds.pedigree.ids import BEEF_BREEDS, BREEDS, IdIndex, ParsedIds
from herds.pedigree.parentage import Lookup, spellings
from wording import Listing, Sentence, Severity

ANY_BREED = "any"
Breeds = tuple[str, ...]

_NAMES = {code: Sentence(f"breed.{code.lower()}", Severity.PHRASE, name) for code, name in BREEDS.items()}
MIXED_LIST = Sentence(
    "breeds.mixed_list",
    Severity.WARNING,
    "The sire list mixes breeds ({breeds}) and no file shows the herd's, so bulls of all of them are "
    "offered. Choose a breed to prevent that.",
)
OTHER_BY_IDS = Sentence(
    "breeds.other_by_ids", Severity.WARNING, "By their IDs the cows are {cows} and all the bulls {bulls}."
)
OF_BREED = Sentence("breeds.cows", Severity.PHRASE, "{count:,} {breed} cow", "{count:,} {breed} cows")
MIXED_HERD = Sentence(
    "breeds.mixed_herd",
    Severity.NOTE,
    "The herd has {groups}. Each cow gets a bull of her own breed, unless you allow crossing.",
)
BREED_UNKNOWN = Sentence(
    "breeds.unknown",
    Severity.WARNING,
    "No file shows the breed of {count:,} cow, who is taken as {breed}.",
    "No file shows the breed of {count:,} cows, who are taken as {breed}.",
)
CROSSBREDS = Sentence(
    "breeds.crossbreds",
    Severity.NOTE,
    "{breed} bulls, the herd's commonest breed, are used on {count:,} crossbred cow. You can choose "
    "another breed for her.",
    "{breed} bulls, the herd's commonest breed, are used on {count:,} crossbred cows. You can choose "
    "another breed for them.",
)


@dataclass(frozen=True)
class BreedOffer:
    breeds: Sequence[str] = ()  # of the bulls to offer; none means any
    warnings: list[str] = field(default_factory=list)
    # The breed of bull that each cow gets, or "" for any. Empty if all may get any.
    for_cows: Sequence[str] = ()


def breed_of(animal: AnimalRecord, ids: ParsedIds) -> str:
    # A cow has no NAAB code: her 21A104 is a barn number, and no sign of an Ayrshire.
    kinds = ("registration",) if isinstance(animal, CowRecord) else ("registration", "naab")
    shown = (ids[text].breed for text in spellings(animal) if ids[text].kind in kinds)
    return animal.breed or next(filter(None, shown), "")


def breed_name(breed: str) -> str:
    return _NAMES[breed]() if breed in _NAMES else breed


def breed_names(breeds: Sequence[str], *, either: bool = False) -> Listing:
    return Listing(map(breed_name, breeds), either=either)


def offer(
    cows: Sequence[CowRecord],
    bulls: Sequence[SireRecord],
    lookups: Callable[[], list[Lookup]],
    ids: ParsedIds,
    *,
    chosen: Sequence[str] = (),
    cross: bool = False,
    crossbreds: str = "",
) -> BreedOffer:
    """Each cow gets her own breed, unless the farm crosses or has `chosen` none of its cows' breeds."""
    on_list = sorted({plain_breed(breed_of(bull, ids)) for bull in bulls} - {""})
    if cross or not on_list:
        return BreedOffer(chosen)
    breeds = _cow_breeds(cows, bulls, lookups, ids, on_list)
    counts = Counter(breeds)
    of_herd = sorted(counts.keys() & BREEDS, key=lambda breed: (-counts[breed], breed))
    told = crossbreds if crossbreds == ANY_BREED else crossbreds.upper()
    main = next(iter(of_herd), told if told in BREEDS else "")
    if not main:
        # Beside dairy bulls, beef bulls are never among the candidates.
        rivals = [breed for breed in on_list if breed not in BEEF_BREEDS] or on_list
        mixed = MIXED_LIST(breeds=breed_names(rivals))
        return BreedOffer(chosen, [mixed] if len(rivals) > 1 and not chosen and not told else [])
    if chosen and {main, *of_herd, told}.isdisjoint(plain_breed(breed.upper()) for breed in chosen):
        return BreedOffer(chosen)
    if main not in on_list and len(on_list) == 1 and not any(animal.breed for animal in (*cows, *bulls)):
        # IDs are weak evidence, and somebody picked a list that holds nothing else.
        return BreedOffer(chosen, [OTHER_BY_IDS(cows=breed_name(main), bulls=breed_names(on_list))])

    for_others = "" if told == ANY_BREED else told or main
    for_cows = [breed if breed in BREEDS else for_others if breed else main for breed in breeds]
    warnings: list[str] = []
    if len(of_herd) > 1:
        warnings.append(MIXED_HERD(groups=Listing(OF_BREED(counts[b], breed=breed_name(b)) for b in of_herd)))
        if counts[""]:
            warnings.append(BREED_UNKNOWN(counts[""], breed=breed_name(main)))
    if (crossbred := sum(n for breed, n in counts.items() if breed and breed not in BREEDS)) and not told:
        warnings.append(CROSSBREDS(crossbred, breed=breed_name(main)))
    return BreedOffer(chosen or (() if "" in for_cows else sorted(set(for_cows))), warnings, for_cows)


def restriction(
    for_cows: Sequence[str], bulls: Sequence[SireRecord], ids: ParsedIds
) -> tuple[Breeds, Breeds]:
    """The breed that each cow needs and that each bull is; nothing if any cow may have any of these bulls."""
    needed = Counter(filter(None, for_cows))
    if not needed:
        return (), ()
    main = min(needed, key=lambda breed: (-needed[breed], breed))
    of_bulls = tuple(plain_breed(breed_of(bull, ids)) or main for bull in bulls)
    return ((), ()) if len({*needed, *of_bulls}) == 1 else (tuple(for_cows), of_bulls)


def _cow_breeds(
    cows: Sequence[CowRecord],
    bulls: Sequence[SireRecord],
    lookups: Callable[[], list[Lookup]],
    ids: ParsedIds,
    on_list: Sequence[str],
) -> list[str]:
    """By her breed column, else her ID, else her sire, whom the herd file or else a pedigree names."""
    sires = [cow.sire for cow in cows]
    own = [plain_breed(breed_of(cow, ids)) for cow in cows]
    untold = [at for at, cow in enumerate(cows) if not own[at] and not cow.sire]
    if untold and (len(on_list) > 1 or len(untold) == len(cows)):
        places = {ids[text].stem: at for at in untold for text in spellings(cows[at])}
        for row in (row for lookup in reversed(lookups()) for row in lookup(places)):
            sires[places[ids[row.id].stem]] = row.sire or row.same_as
    index = cache(lambda: IdIndex(map(spellings, bulls)))

    @cache
    def of_bull(text: str) -> str:
        place = index().find(text) if text else None
        return plain_breed(ids[text].breed if place is None else breed_of(bulls[place], ids))

    def breed(cow: CowRecord, shown: str, sire: str) -> str:
        if cow.breed:
            return shown
        if len({of_bull(sire), of_bull(cow.mgs)} - {""}) > 1:
            return CROSSBRED[0]
        return shown or of_bull(sire)

    breeds = list(map(breed, cows, own, sires))
    if set(breeds).isdisjoint(on_list):
        return breeds
    # The daughter of a bull whose breed the farm does not buy is more likely a cross than a second herd.
    return [
        CROSSBRED[0] if found and not shown and found not in on_list else found
        for found, shown in zip(breeds, own, strict=True)
    ]
