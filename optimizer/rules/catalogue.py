"""The cows, bulls and traits that a herd's rules can name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

from django.core.exceptions import ValidationError

from herds.breeding.studs import company
from herds.files.records import AnimalRecord, SireRecord
from herds.models import Herd, SireSummary
from herds.pedigree.ids import IdIndex, ParsedIds
from herds.pedigree.parentage import spellings
from optimizer.goals import bull_name
from optimizer.planning.labels import called
from optimizer.planning.short_names import short_names
from optimizer.planning.traits import columns
from optimizer.review.status import plan_in_force
from wording import Listing, Sentence, Severity

SUGGESTIONS = 300  # more would slow the page on a weak connection

SEVERAL = Sentence(
    "roll.several", Severity.ERROR, "Several animals {where} go by “{text}”. Type the full ID."
)
WHICH = Sentence(
    "roll.which",
    Severity.ERROR,
    "“{text}” could be {animals}. Type more of the name, or the code in parentheses.",
)
NONE = Sentence("roll.none", Severity.ERROR, "There is no “{text}” {where}.")
GONE = Sentence("roll.gone", Severity.PHRASE, "{text} (no longer {where})")
IN_THE_HERD = Sentence("roll.in_the_herd", Severity.PHRASE, "in the herd")
IN_THE_SUMMARY = Sentence("roll.in_the_summary", Severity.PHRASE, "in the sire summary")


class Roll:
    """Animals by any spelling of an ID, or by a name or part of one that only one of them has."""

    def __init__(
        self, animals: Sequence[AnimalRecord], where: str, on_the_chart: Mapping[str, str] | None = None
    ) -> None:
        """`on_the_chart` gives the short names that the barn knows, by ID."""
        self._by_short_name = {name.casefold(): animal for animal, name in (on_the_chart or {}).items()}
        self.animals = list({animal.id: animal for animal in animals}.values())
        self._where = where

    @cached_property
    def _index(self) -> IdIndex:
        return IdIndex(map(spellings, self.animals))

    def get(self, spelling: str) -> AnimalRecord | None:
        place = self._index.find(spelling)
        return None if place is None else self.animals[place]

    def find(self, text: str) -> AnimalRecord:
        if animal := self.get(text):
            return animal
        if self._index.matches(text)[0]:
            raise ValidationError(str(SEVERAL(text=text, where=self._where)))
        if len(named := self._named(text.casefold())) == 1:
            return named[0]
        if named:
            raise ValidationError(str(WHICH(text=text, animals=Listing(map(_label, named), either=True))))
        raise ValidationError(str(NONE(text=text, where=self._where)))

    def _named(self, part: str) -> list[AnimalRecord]:
        whole = [animal for animal in self.animals if animal.name.casefold() == part]
        if part in self._by_short_name and (on_the_chart := self.get(self._by_short_name[part])):
            return [on_the_chart] if on_the_chart in whole else [on_the_chart, *whole]
        if whole:
            return whole
        # A mistyped number must not find whoever has it in their name.
        return (
            [] if part.isdecimal() else [animal for animal in self.animals if part in animal.name.casefold()]
        )

    def label(self, spelling: str) -> str:
        animal = self.get(spelling)
        if animal is None:
            return GONE(text=spelling, where=self._where)
        return _label(animal)

    def suggestions(self) -> list[AnimalRecord]:
        return self.animals[:SUGGESTIONS]

    def choices(self) -> list[tuple[str, str]]:
        """What to type and what to show beside it: the name leads, where it is his alone."""
        names = Counter(animal.name.casefold() for animal in self.animals)
        return [
            (animal.name, getattr(animal, "naab", "") or animal.id)
            if any(map(str.isalpha, animal.name)) and names[animal.name.casefold()] == 1
            else (animal.id, animal.name)
            for animal in self.suggestions()
        ]


def _label(animal: AnimalRecord) -> str:
    return bull_name(animal) if isinstance(animal, SireRecord) else called(animal)


class Catalogue:
    def __init__(self, herd: Herd) -> None:
        self.cow_records = herd.cows()
        # Those that the herd was planned from, and the newest, which its next plan may use.
        usable = SireSummary.objects.usable_by(herd.producer_id)
        summaries = {*usable.filter(pk__in=herd.plans.values("summary")), *usable[:1]}
        sires = [
            sire for summary in sorted(summaries, key=lambda summary: -summary.pk) for sire in summary.sires()
        ]
        self.cows = Roll(self.cow_records, IN_THE_HERD())
        plan = plan_in_force(herd)
        short = {
            sire: name for (sire, _), name in short_names(plan.outline["portfolio"] if plan else []).items()
        }
        sires.sort(key=lambda sire: sire.id not in short)  # the plan's bulls are suggested first
        self.bulls = Roll(sires, IN_THE_SUMMARY(), short)
        self.traits = columns(sires)

    @cached_property
    def studs(self) -> list[str]:
        ids = ParsedIds()
        bulls = (bull for bull in self.bulls.suggestions() if isinstance(bull, SireRecord))
        return sorted({company(bull, ids) for bull in bulls} - {""})
