"""One name for a straw, however a file, an order or a person spells its bull."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any

from herds import loading
from herds.breeding.bulls import merged
from herds.breeding.price_lists import names_sexed
from herds.files.records import SireRecord
from herds.models import Herd, SireSummary
from herds.pedigree.ids import IdIndex, ParsedIds, parse
from herds.pedigree.parentage import spellings
from herds.tracking import Straw


def straw_of(order: Mapping[str, Any]) -> Straw:
    """Of a line of an order, or of a mating. A first-format outline has no types."""
    return Straw(order["sire"], order.get("semen") == "sexed")


class StrawNames:
    def __init__(self, herd: Herd, summary: SireSummary | None) -> None:
        self._herd, self._summary = herd, summary
        self._bulls: dict[str, SireRecord | None] = {}
        self._unlisted: dict[str, str] = {}

    @cached_property
    def listed(self) -> list[SireRecord]:
        return self._current[0]

    def bull(self, text: str) -> SireRecord | None:
        """From the summary, or else from an earlier list."""
        if text not in self._bulls:
            bulls, index = self._current
            if (place := index.find(text)) is None:
                bulls, index = self._earlier
                place = index.find(text)
            self._bulls[text] = None if place is None else bulls[place]
        return self._bulls[text]

    def __call__(self, straw: Straw) -> Straw:
        if (bull := self.bull(straw.bull)) is None:
            return Straw(self._unlisted.setdefault(parse(straw.bull).stem, straw.bull), straw.sexed)
        # A bull with only a sexed code is a plan's one product of him, and goes without the mark.
        by_code = straw.bull not in (bull.id, bull.naab) and names_sexed(straw.bull, bull)
        return Straw(bull.id, straw.sexed or by_code)

    def has_one_product(self, text: str) -> bool:
        """His semen is all sexed, which a plan marks only where it has types of semen."""
        return bool((bull := self.bull(text)) and bull.price_is_sexed)

    def product(self, straw: Straw) -> dict[str, str]:
        """As far as a line of an order describes it, for the same templates."""
        bull = self.bull(straw.bull) or SireRecord(id=straw.bull)
        semen = "sexed" if straw.sexed else "beef" if bull.semen == "beef" else "conventional"
        naab = bull.sexed_naab if straw.sexed and bull.sexed_naab else bull.naab
        return {"sire": bull.id, "name": bull.name, "naab": naab, "semen": semen}

    @cached_property
    def _current(self) -> tuple[list[SireRecord], IdIndex]:
        return _listed(self._summary, self._summary.checksum) if self._summary else ([], IdIndex(()))

    @cached_property
    def _earlier(self) -> tuple[list[SireRecord], IdIndex]:
        bulls = loading.ancestors(self._summary, self._herd)
        index = IdIndex(map(spellings, bulls))
        # An ancestor keeps only an ID that means the same in every file; an order keeps any.
        outlines = self._herd.plans.exclude(purchases=None).values_list("outline", flat=True)
        ordered = {
            order["sire"]: SireRecord(id=order["sire"], name=order["name"], naab=order["naab"])
            for outline in outlines
            for order in outline["portfolio"]
            if index.find(order["sire"]) is None
        }
        bulls = [*bulls, *ordered.values()]
        return bulls, IdIndex(map(spellings, bulls)) if ordered else index


@lru_cache(maxsize=4)
def _listed(summary: SireSummary, checksum: str) -> tuple[list[SireRecord], IdIndex]:
    bulls = merged(summary.sires(), ParsedIds())[0]
    return bulls, IdIndex(map(spellings, bulls))
