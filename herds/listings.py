"""The cows and bulls as the pages list them.

Tracing a large herd takes seconds, so the last few results are kept, under the checksums of their inputs.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from herds import loading
from herds.breeding.breeds import breed_of
from herds.breeding.bulls import merged
from herds.breeding.candidates import Candidates, choose
from herds.breeding.coverage import LinkReport
from herds.breeding.depth import SHALLOW
from herds.breeding.overview import Overview, bull_overview, herd_overview, loose_links
from herds.breeding.price_lists import priced, with_default_price
from herds.breeding.profile import Recessive, recessives
from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.models import FarmChoice, Herd, SireSummary
from herds.pedigree.ids import ParsedIds, parse
from herds.pedigree.parentage import spellings

Animal = TypeVar("Animal", bound=AnimalRecord)

_KEPT = 4


@dataclass(frozen=True)
class ListedAnimal:
    """One animal's line in a table."""

    record: AnimalRecord
    net_merit: float
    depth: float
    recessives: list[Recessive]

    @property
    def is_shallow(self) -> bool:
        return self.depth < SHALLOW

    @property
    def is_tested(self) -> bool:
        return bool(self.record.recessives)

    @property
    def is_at_risk(self) -> bool:
        return any(recessive.carrying for recessive in self.recessives)


def lines(
    animals: Iterable[AnimalRecord], among: Sequence[AnimalRecord], overview: Overview
) -> list[ListedAnimal]:
    """For some of the animals that the overview was made of."""
    places = {animal.id: place for place, animal in enumerate(among)}

    def line(animal: AnimalRecord, at: int) -> ListedAnimal:
        chances = {code: float(chance[at]) for code, chance in overview.transmits.items()}
        results = [result for result in recessives(animal.recessives, chances) if result.copies != 0]
        return ListedAnimal(animal, float(overview.net_merit[at]), float(overview.depth[at]), results)

    return [line(animal, places[animal.id]) for animal in animals]


def search(animals: Iterable[Animal], query: str) -> list[Animal]:
    """By part of a name or an ID, or by another spelling of a whole ID."""
    part, wanted = query.strip().casefold(), parse(query)
    return [
        animal
        for animal in animals
        if part in animal.name.casefold()
        or any(part in text.casefold() or parse(text).may_be(wanted) for text in spellings(animal))
    ]


def mixes_breeds(bulls: Iterable[SireRecord]) -> bool:
    ids = ParsedIds()
    return len({breed_of(bull, ids) for bull in bulls} - {""}) > 1


def cows_of(herd: Herd, summary: SireSummary | None) -> tuple[list[CowRecord], Overview]:
    return _cows(herd, summary, (herd.updated_at, _checksums(herd, summary), tuple(herd.decisions())))


def links_of(herd: Herd, summary: SireSummary | None) -> LinkReport:
    """Of the cows, and of the candidates of their breeds."""
    cows = herd.cows()
    bulls, candidates = bulls_of(summary, herd.producer_id) if summary else ([], Candidates([], {}))
    ids = ParsedIds()
    breeds = {breed_of(cow, ids) or ids[cow.sire].breed for cow in cows} - {""}
    offered = [bull for bull in candidates.sires if not breeds or breed_of(bull, ids) in ("", *breeds)]
    return loose_links(cows, offered, bulls, loading.all_sources(herd, summary), herd.decisions())


def _checksums(herd: Herd | None, summary: SireSummary | None) -> object:
    return (
        summary and summary.checksum,
        loading.other_summaries(summary, herd),
        loading.pedigree_checksums(herd),
    )


def bulls_of(summary: SireSummary, producer_id: int | None = None) -> tuple[list[SireRecord], Candidates]:
    """Every bull with the farm's price, in natural ID order, and how they divide for a herd of any breed."""
    choice, listed = FarmChoice.of(summary, producer_id), _bulls(summary, summary.checksum)
    bulls, _ = priced(listed, choice.price_list(listed))
    candidates = choose(with_default_price(bulls, choice.assumed_price)[0], choice.selection, ParsedIds())
    on_file = {bull.id: bull for bull in bulls}  # pages show a default price apart from a real one
    left_out = {reason: [on_file[bull.id] for bull in group] for reason, group in candidates.left_out.items()}
    return bulls, Candidates([on_file[bull.id] for bull in candidates.sires], left_out, candidates.beef)


def overview_of(summary: SireSummary, shown: Sequence[SireRecord], herd: Herd | None) -> Overview:
    """By the shared pedigrees and those of the herd. `shown` keeps the order of `bulls_of`."""
    ids = frozenset(bull.id for bull in shown)
    return _bull_overview(summary, ids, herd, _checksums(herd, summary))


@lru_cache(_KEPT)
def _cows(herd: Herd, summary: SireSummary | None, checksums: object) -> tuple[list[CowRecord], Overview]:
    cows = herd.listed_cows()
    sires, sources = summary.sires() if summary else [], loading.all_sources(herd, summary)
    return cows, herd_overview(cows, sires, sources, herd.decisions())


@lru_cache(_KEPT)
def _bulls(summary: SireSummary, checksum: str) -> list[SireRecord]:
    return merged(summary.sires(), ParsedIds())[0]


@lru_cache(_KEPT)
def _bull_overview(
    summary: SireSummary, ids: frozenset[str], herd: Herd | None, checksums: object
) -> Overview:
    bulls = _bulls(summary, summary.checksum)
    return bull_overview(
        [bull for bull in bulls if bull.id in ids], bulls, loading.all_sources(herd, summary)
    )
