"""What speaks against taking two descriptions for one animal."""

from collections.abc import Sequence

from herds.pedigree.ids import ParsedIds
from herds.pedigree.lookalikes import ROLES, Animal, number_of, pure_breed, words
from herds.pedigree.parentage import ParentageRow
from wording import Sentence, Severity

Calves = Sequence[tuple[ParentageRow, str]]  # the rows that name the loose ID, each with the column

_OLDEST_PARENT = 25  # years for each generation; stored semen outlives a bull

OTHER_BREED = Sentence("match.other_breed", Severity.PHRASE, "it is of another breed")
TOO_LATE = Sentence("match.too_late", Severity.PHRASE, "it was born too late")
TOO_EARLY = Sentence("match.too_early", Severity.PHRASE, "it was born too early")
OTHER_YEAR = Sentence("match.other_year", Severity.PHRASE, "it was born in another year")
OTHER_NAME = Sentence("match.other_name", Severity.PHRASE, "it has another name")
OTHER_SIRE = Sentence("match.other_sire", Severity.PHRASE, "it is by another sire")
BARN_NUMBER = Sentence("match.barn_number", Severity.PHRASE, "it may be a barn number")


def is_impossible(own: Animal, other: Animal, calves: Calves, ids: ParsedIds) -> bool:
    ours, theirs = (
        [ids[text] for text in animal.ids if ids[text].kind == "registration"] for animal in (own, other)
    )
    return (
        {own.sex, other.sex} == {"M", "F"}
        or bool(ours and theirs and not any(a.may_be(b) for a in ours for b in theirs))
        or any(row.id in other.ids for row, _ in calves)
    )


def doubt(own: Animal, other: Animal, calves: Calves, ids: ParsedIds) -> str:
    """Empty if nothing does."""
    breeds = {own.breed}
    if not any(ids[text].breed for text in own.ids):
        breeds.update(pure_breed(row, ids) for row, _ in calves)
    if other.breed and breeds - {"", other.breed}:
        return OTHER_BREED()
    ages = [(row.birth // 10_000 - other.year) / ROLES[role][1] for row, role in calves if row.birth]
    if other.year and ages and not 1 <= min(ages) <= _OLDEST_PARENT:
        return TOO_LATE() if min(ages) < 1 else TOO_EARLY()
    if own.year and other.year and own.year != other.year:
        return OTHER_YEAR()
    if own.sex == "M" and own.name and other.name and words(own.name)[-1:] != words(other.name)[-1:]:
        return OTHER_NAME()
    if (
        own.sire
        and other.sire
        and ids[own.sire].kind == ids[other.sire].kind
        and not same_sire(own, other, ids)
    ):
        return OTHER_SIRE()
    return ""


def same_sire(own: Animal, other: Animal, ids: ParsedIds) -> bool:
    ours, theirs = ids[own.sire], ids[other.sire]
    return bool(own.sire) and (ours.stem == theirs.stem or number_of(ours) == number_of(theirs) != "")
