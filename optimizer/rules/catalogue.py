"""The cows, bulls and traits that a herd's rules can name."""

from collections.abc import Sequence
from functools import cached_property

from django.core.exceptions import ValidationError

from herds.files.records import AnimalRecord
from herds.models import Herd, SireSummary
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from optimizer.planning.traits import columns
from optimizer.planning.wording import called

SUGGESTIONS = 300  # more would slow the page on a weak connection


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
            raise ValidationError(f"Several animals {self._where} go by “{text}”. Type the full ID.")
        raise ValidationError(f"There is no “{text}” {self._where}.")

    def label(self, spelling: str) -> str:
        animal = self.get(spelling)
        if animal is None:
            return f"{spelling} (no longer {self._where})"
        return called(animal)

    def suggestions(self) -> list[AnimalRecord]:
        return self.animals[:SUGGESTIONS]


class Catalogue:
    def __init__(self, herd: Herd) -> None:
        self.cow_records = herd.cows()
        # Those that the herd was planned from, and the newest, which its next plan may use.
        summaries = {
            *SireSummary.objects.filter(pk__in=herd.plans.values("summary")),
            *SireSummary.objects.order_by("-pk")[:1],
        }
        sires = [
            sire for summary in sorted(summaries, key=lambda summary: -summary.pk) for sire in summary.sires()
        ]
        self.cows = Roll(self.cow_records, "in the herd")
        self.bulls = Roll(sires, "in the sire summary")
        self.traits = columns(sires)
