"""The cows, bulls and traits that a herd's rules can name."""

from collections.abc import Sequence
from functools import cached_property

from django.core.exceptions import ValidationError

from herds.breeding.studs import company
from herds.files.records import AnimalRecord, SireRecord
from herds.models import Herd, SireSummary
from herds.pedigree.ids import IdIndex, ParsedIds
from herds.pedigree.parentage import spellings
from optimizer.planning.labels import called
from optimizer.planning.traits import columns
from wording import Sentence, Severity

SUGGESTIONS = 300  # more would slow the page on a weak connection

SEVERAL = Sentence(
    "roll.several", Severity.ERROR, "Several animals {where} go by “{text}”. Type the full ID."
)
NONE = Sentence("roll.none", Severity.ERROR, "There is no “{text}” {where}.")
GONE = Sentence("roll.gone", Severity.PHRASE, "{text} (no longer {where})")
IN_THE_HERD = Sentence("roll.in_the_herd", Severity.PHRASE, "in the herd")
IN_THE_SUMMARY = Sentence("roll.in_the_summary", Severity.PHRASE, "in the sire summary")


class Roll:
    """Animals by any spelling of an ID, or by a name that only one of them has."""

    def __init__(self, animals: Sequence[AnimalRecord], where: str) -> None:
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
        namesakes = [animal for animal in self.animals if animal.name.casefold() == text.casefold()]
        if len(namesakes) == 1:
            return namesakes[0]
        if namesakes or self._index.matches(text)[0]:
            raise ValidationError(str(SEVERAL(text=text, where=self._where)))
        raise ValidationError(str(NONE(text=text, where=self._where)))

    def label(self, spelling: str) -> str:
        animal = self.get(spelling)
        if animal is None:
            return GONE(text=spelling, where=self._where)
        return called(animal)

    def suggestions(self) -> list[AnimalRecord]:
        return self.animals[:SUGGESTIONS]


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
        self.bulls = Roll(sires, IN_THE_SUMMARY())
        self.traits = columns(sires)

    @cached_property
    def studs(self) -> list[str]:
        ids = ParsedIds()
        bulls = (bull for bull in self.bulls.suggestions() if isinstance(bull, SireRecord))
        return sorted({company(bull, ids) for bull in bulls} - {""})
