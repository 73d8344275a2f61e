"""The rules that name an animal, a trait or a stud, as one list."""

from collections.abc import Iterator
from dataclasses import dataclass

from herds.breeding import natural_key
from herds.files.records import SEXED_SUFFIX
from optimizer.goals import trait_name
from optimizer.models import HerdRules
from optimizer.planning.labels import semen_name, with_type
from optimizer.rules.catalogue import Catalogue
from wording import Sentence, Severity, figure

MAPPINGS = ("min_average", "max_average", "in_tank", "max_units", "locks", "semen")
LISTS = ("excluded_sires", "left_out_cows")

COW = Sentence("rule_entry.cow", Severity.PHRASE, "Cow {cow}")
LOCKED = Sentence("rule_entry.locked", Severity.PHRASE, "Locked to {bull}")
LOCKED_BY_FILE = Sentence("rule_entry.locked_by_file", Severity.PHRASE, "Locked to {bull}, by the herd file")
AT_LEAST = Sentence("rule_entry.at_least", Severity.PHRASE, "Average at least {value}")
AT_MOST = Sentence("rule_entry.at_most", Severity.PHRASE, "Average at most {value}")
TO_BUY = Sentence(
    "rule_entry.to_buy", Severity.PHRASE, "At most {count:,} unit to buy", "At most {count:,} units to buy"
)
SEMEN = Sentence("rule_entry.semen", Severity.PHRASE, "Gets {semen} semen")
DISCOUNT = Sentence(
    "rule_entry.discount",
    Severity.PHRASE,
    "{percent}% off from {count:,} straw",
    "{percent}% off from {count:,} straws",
)
NEVER_USED = Sentence("rule_entry.never_used", Severity.PHRASE, "Never used")
LEFT_OUT = Sentence("rule_entry.left_out", Severity.PHRASE, "Left out")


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
            rule = (LOCKED if cow in rules.locks else LOCKED_BY_FILE)(bull=catalogue.bulls.label(bull))
            yield Entry("locks", cow, COW(cow=catalogue.cows.label(cow)), rule)


def entries(rules: HerdRules, catalogue: Catalogue) -> list[Entry]:
    def bull(key: str) -> str:
        name = catalogue.bulls.label(key.removesuffix(SEXED_SUFFIX))
        return with_type(name, "sexed") if key.endswith(SEXED_SUFFIX) else name

    cow = catalogue.cows.label
    studs = [
        Entry("discounts", f"{stud}:{units}", stud, DISCOUNT(units, percent=figure(percent)))
        for stud, units, percent in rules.discounts
    ]
    traits = [
        Entry(field, trait, trait_name(trait), words(value=figure(value)))
        for field, words in (("min_average", AT_LEAST), ("max_average", AT_MOST))
        for trait, value in getattr(rules, field).items()
    ]
    bulls = [
        *(Entry("max_units", key, bull(key), TO_BUY(n)) for key, n in rules.max_units.items()),
        *(Entry("excluded_sires", key, bull(key), NEVER_USED()) for key in rules.excluded_sires),
    ]
    cows = [
        *_locks(rules, catalogue),
        *(
            Entry("semen", key, COW(cow=cow(key)), SEMEN(semen=semen_name(name)))
            for key, name in rules.semen.items()
        ),
        *(Entry("left_out_cows", key, COW(cow=cow(key)), LEFT_OUT()) for key in rules.left_out_cows),
    ]
    return [
        entry
        for group in (traits, studs, bulls, cows)
        for entry in sorted(group, key=lambda entry: natural_key(entry.key))
    ]


def remove(rules: HerdRules, field: str, key: str) -> None:
    if field in LISTS:
        setattr(rules, field, [held for held in getattr(rules, field) if held != key])
    elif field == "discounts":
        rules.discounts = [row for row in rules.discounts if f"{row[0]}:{row[1]}" != key]
    elif field == "locks" and any(cow.id == key and cow.locked_sire for cow in rules.herd.cows()):
        rules.locks[key] = ""  # overrides the herd file
    elif field in MAPPINGS:
        getattr(rules, field).pop(key, None)
    rules.save()
