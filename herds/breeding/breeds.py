"""A bull of another breed is unrelated to every cow, so a plan would favour him unless he is kept out."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.pedigree.ids import BREEDS, IdIndex, ParsedIds
from herds.pedigree.rows import Lookup, spellings


@dataclass(frozen=True)
class Offer:
    breeds: Sequence[str] = ()  # none means any
    warnings: list[str] = field(default_factory=list)


def breed_of(animal: AnimalRecord, ids: ParsedIds) -> str:
    # A cow has no NAAB code: her 21A104 is a barn number, and no sign of an Ayrshire.
    kinds = ("registration",) if isinstance(animal, CowRecord) else ("registration", "naab")
    shown = (ids[text].breed for text in spellings(animal) if ids[text].kind in kinds)
    return animal.breed or next(filter(None, shown), "")


def breed_names(breeds: Sequence[str], joint: str = "and") -> str:
    return f" {joint} ".join(BREEDS.get(breed, breed) for breed in breeds)


def offer(
    cows: Sequence[CowRecord],
    bulls: Sequence[SireRecord],
    lookups: Callable[[], list[Lookup]],
    ids: ParsedIds,
) -> Offer:
    """What a herd is offered when nobody has chosen a breed: the commonest among its cows."""
    on_list = sorted({breed_of(bull, ids) for bull in bulls} - {""})
    if not on_list:
        return Offer()
    counts = Counter(_cow_breeds(cows, bulls, lookups, ids))
    of_herd = sorted(counts.keys() & BREEDS, key=lambda breed: (-counts[breed], breed))
    if not of_herd:
        mixed = (
            f"The sire list mixes breeds ({breed_names(on_list)}) and no file shows the herd's, so bulls of "
            "all of them are offered. Choose a breed to prevent that."
        )
        return Offer((), [mixed] if len(on_list) > 1 else [])
    main, *rest = of_herd
    if main not in on_list and len(on_list) == 1 and not any(animal.breed for animal in (*cows, *bulls)):
        # IDs are weak evidence, and somebody picked a list that holds nothing else.
        return Offer(
            (), [f"By their IDs the cows are {BREEDS[main]} and all the bulls {breed_names(on_list)}."]
        )
    minority = (
        f"The herd is planned as {BREEDS[main]}, its commonest breed, but has {breed_names(rest)} cows too."
    )
    return Offer([main], [minority] if rest else [])


def _cow_breeds(
    cows: Sequence[CowRecord],
    bulls: Sequence[SireRecord],
    lookups: Callable[[], list[Lookup]],
    ids: ParsedIds,
) -> Iterator[str]:
    """A cow of no stated breed counts as her sire's, whom the herd file or else a pedigree names."""
    own = [breed_of(cow, ids) for cow in cows]
    yield from own
    sires = Counter(cow.sire for cow, breed in zip(cows, own, strict=True) if cow.sire and not breed)
    if not any(own) and not sires:
        stems = {ids[text].stem for cow in cows for text in spellings(cow)}
        sires.update(row.sire or row.same_as for lookup in lookups() for row in lookup(stems))
    index = IdIndex(map(spellings, bulls) if sires else ())
    for sire, daughters in sires.items():
        place = index.find(sire)
        yield from [ids[sire].breed if place is None else breed_of(bulls[place], ids)] * daughters
