"""From the database to the records that the command line would read from the same files."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import datetime
from functools import cache, lru_cache, partial

from django.db.models import F

from declared.settings import changed
from herds.breeding import BreedingData, assemble
from herds.breeding.bulls import merged
from herds.breeding.earlier import earlier_source, newest_rows
from herds.breeding.tracing import PedigreeSource
from herds.files.records import SireRecord
from herds.models import FarmChoice, Herd, Pedigree, PedigreeRow, SireSummary, SuppliedInbreeding
from herds.pedigree.ids import ParsedIds
from herds.pedigree.parentage import PEDIGREE, Lookup, ParentageRow

_STEMS_PER_QUERY = 900  # old SQLite takes 999 parameters
_KEPT_ROWS = 50_000
_Facts = tuple[object, ...]


def breeding_data(herd: Herd, summary: SireSummary, held: Sequence[SireRecord] = ()) -> BreedingData:
    """Raises InputError as `assemble` does."""
    # The caller's copies may be older than the settings.
    now = Herd.objects.get(pk=herd.pk)
    choice = FarmChoice.of(SireSummary.every.get(pk=summary.pk), now.producer_id)
    sires = summary.sires()
    supplied = SuppliedInbreeding.objects.filter(herd=herd).first() if now.use_table else None
    return assemble(
        herd.cows(),
        sires,
        pedigrees=pedigree_sources(herd),
        prices=choice.price_list(merged(sires, ParsedIds())[0] if choice.prices else ()),
        inbreeding=supplied.table() if supplied else None,
        selection=choice.selection,
        ancestors=ancestors(summary, herd),
        decisions=herd.decisions(),
        allow_unpriced=True,
        held=held,
        **asdict(now.settings) | {"default_price": now.settings.default_price or choice.assumed_price},
    )


def revisions(herd: Herd, summary: SireSummary) -> dict[str, str]:
    """Each value changes when, and only when, that part of `breeding_data`'s input does."""
    cows = Herd.objects.annotate(table=F("supplied_inbreeding__checksum")).get(pk=herd.pk)
    choice = FarmChoice.of(SireSummary.every.get(pk=summary.pk), cows.producer_id)
    picked = choice.selection

    # Only what is off its default, so that a new setting changes no stored plan's revision.
    settings = changed(cows.settings)
    generations, price = (
        settings.pop("generations", None),
        settings.pop("default_price", choice.assumed_price),
    )
    return {
        "herd": cows.checksum,
        "sires": repr(
            [choice.summary.checksum, *map(list, (picked.breeds, picked.studs, picked.statuses)), picked.top]
        ),
        "prices": _prices_checksum(choice) + str(price or ""),
        "pedigree": repr([pedigree_checksums(herd), generations, cows.table if cows.use_table else None]),
        "settings": repr(settings) if settings else "",
        "matches": "\n".join(sorted(map(str, herd.matches.all()))),
        "ancestors": " ".join(checksum for _, checksum in other_summaries(summary, herd)),
    }


def _prices_checksum(choice: FarmChoice) -> str:
    """A shared price that the farm has replaced with its own does not count."""
    if not choice.prices:
        return choice.summary.prices_checksum
    prices = {price.id: float(price.price) for price in (*choice.summary.price_list(), *choice.own_prices())}
    return hashlib.sha256(repr(sorted(prices.items())).encode()).hexdigest()


def other_summaries(summary: SireSummary | None, herd: Herd | None = None) -> tuple[tuple[int, str], ...]:
    """The shared ones and those of this herd's farm; never another farm's."""
    others = SireSummary.objects.usable_by(herd.producer_id if herd else None)
    others = others.exclude(pk=summary.pk if summary else 0)
    return tuple(others.order_by("-updated_at", "-pk").values_list("pk", "checksum"))


def ancestors(summary: SireSummary | None, herd: Herd | None = None) -> list[SireRecord]:
    """The bulls that this summary used to list and those of the other summaries, once each."""
    own = SireSummary.every.filter(pk=summary.pk if summary else 0).values_list("pk", "updated_at").first()
    return _ancestors(own, other_summaries(summary, herd))


@lru_cache(maxsize=2)
def _ancestors(own: tuple[int, datetime] | None, others: tuple[tuple[int, str], ...]) -> list[SireRecord]:
    bulls = SireSummary(pk=own[0]).former_sires() if own else []
    for other in (SireSummary(pk=pk) for pk, _ in others):
        bulls += [*other.sires(), *other.former_sires()]
    return newest_rows(bulls, ParsedIds())


def all_sources(herd: Herd | None, summary: SireSummary | None) -> list[PedigreeSource]:
    """The pedigrees, then the other bull lists."""
    earlier = ancestors(summary, herd)
    return [*pedigree_sources(herd), *([earlier_source(earlier, ParsedIds())] if earlier else [])]


def size(herd: Herd, summary: SireSummary) -> int:
    """Cows x bulls, counting bulls of another breed that the plan will leave out."""
    choice = FarmChoice.of(summary, herd.producer_id)
    takes_more = herd.settings.default_price or choice.pk or not summary.candidate_count
    bulls = summary.bull_count if takes_more else summary.candidate_count
    return herd.cow_count * min(bulls, choice.selection.top or bulls)


def pedigree_checksums(herd: Herd | None) -> tuple[str, ...]:
    return tuple(Pedigree.objects.usable_by(herd).values_list("checksum", flat=True))


def pedigree_sources(herd: Herd | None) -> list[PedigreeSource]:
    """The shared pedigrees and this herd's own; never another herd's."""
    files = [
        (pedigree, place, file)
        for pedigree in Pedigree.objects.usable_by(herd)
        for place, file in enumerate(pedigree.files)
    ]
    return [
        PedigreeSource(
            file["name"],
            _lookup(pedigree, place, file["name"], rank),
            file["looped"],
            partial(_names, pedigree, place),
        )
        for rank, (pedigree, place, file) in enumerate(files, PEDIGREE)
    ]


def _names(pedigree: Pedigree, place: int) -> Iterable[tuple[str, str]]:
    rows = PedigreeRow.objects.filter(pedigree=pedigree, file=place).exclude(name="")
    return rows.values_list("name", "animal").iterator()


def _lookup(pedigree: Pedigree, place: int, name: str, rank: int) -> Lookup:
    rows = PedigreeRow.objects.filter(pedigree=pedigree, file=place).values_list(*PedigreeRow.FACTS)
    # Herd after herd asks a shared pedigree for much the same ancestors, so a small one stays in memory.
    is_kept = pedigree.herd_id is None and pedigree.row_count <= _KEPT_ROWS
    kept = cache(lambda: _by_stem(pedigree.pk, pedigree.checksum, place))

    def facts_of(stems: list[str]) -> Iterable[_Facts]:
        if is_kept:
            return (facts for stem in stems for facts in kept().get(stem, ()))
        starts = range(0, len(stems), _STEMS_PER_QUERY)
        return (facts for n in starts for facts in rows.filter(stem__in=stems[n : n + _STEMS_PER_QUERY]))

    return lambda stems: (ParentageRow._make((*facts, name, rank, None)) for facts in facts_of(sorted(stems)))


@lru_cache(maxsize=4)
def _by_stem(pedigree: int, checksum: str, place: int) -> dict[str, list[_Facts]]:
    rows = PedigreeRow.objects.filter(pedigree=pedigree, pedigree__checksum=checksum, file=place)
    found: dict[str, list[_Facts]] = {}
    for row in rows.values_list("stem", *PedigreeRow.FACTS):
        found.setdefault(row[0], []).append(row[1:])
    return found
