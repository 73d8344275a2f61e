"""The rules that name an animal or a trait, as one list."""

from collections.abc import Iterator
from dataclasses import dataclass

from herds.breeding import natural_key
from herds.pedigree.wording import counted
from optimizer.models import HerdRules
from optimizer.planning.wording import figure
from optimizer.rules.catalogue import Catalogue

MAPPINGS = ("min_average", "max_average", "in_tank", "max_units", "locks")
LISTS = ("excluded_sires", "left_out_cows")


@dataclass(frozen=True)
class Entry:
    field: str
    key: str
    subject: str
    rule: str


def _locks(rules: HerdRules, catalogue: Catalogue) -> Iterator[Entry]:
    from_file = {cow.id: cow.locked_sire for cow in catalogue.cow_records if cow.locked_sire}
    for cow, bull in (from_file | rules.locks).items():
        if bull:
            origin = "" if cow in rules.locks else ", by the herd file"
            yield Entry(
                "locks",
                cow,
                f"Cow {catalogue.cows.label(cow)}",
                f"Locked to {catalogue.bulls.label(bull)}{origin}",
            )


def entries(rules: HerdRules, catalogue: Catalogue) -> list[Entry]:
    bull, cow = catalogue.bulls.label, catalogue.cows.label
    traits = [
        Entry(field, trait, trait.replace("_", " "), f"Average {words} {figure(value)}")
        for field, words in (("min_average", "at least"), ("max_average", "at most"))
        for trait, value in getattr(rules, field).items()
    ]
    bulls = [
        *(
            Entry("in_tank", key, bull(key), f"{counted(n, 'straw')} in the tank")
            for key, n in rules.in_tank.items()
        ),
        *(
            Entry("max_units", key, bull(key), f"At most {counted(n, 'unit')} to buy")
            for key, n in rules.max_units.items()
        ),
        *(Entry("excluded_sires", key, bull(key), "Never used") for key in rules.excluded_sires),
    ]
    cows = [
        *_locks(rules, catalogue),
        *(Entry("left_out_cows", key, f"Cow {cow(key)}", "Left out") for key in rules.left_out_cows),
    ]
    return [
        entry
        for group in (traits, bulls, cows)
        for entry in sorted(group, key=lambda entry: natural_key(entry.key))
    ]


def remove(rules: HerdRules, field: str, key: str) -> None:
    if field in LISTS:
        setattr(rules, field, [held for held in getattr(rules, field) if held != key])
    elif field == "locks" and any(cow.id == key and cow.locked_sire for cow in rules.herd.cows()):
        rules.locks[key] = ""  # overrides the herd file
    elif field in MAPPINGS:
        getattr(rules, field).pop(key, None)
    rules.save()
