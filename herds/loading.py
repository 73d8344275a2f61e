"""From the database to the records that the command line would read from the same files."""

from collections.abc import Iterable
from functools import cache, lru_cache

from herds.breeding import BreedingData, assemble
from herds.breeding.tracing import PedigreeSource
from herds.models import Herd, Pedigree, PedigreeRow, SireSummary, SuppliedInbreeding
from herds.pedigree.rows import PEDIGREE, Lookup, Row

_STEMS_PER_QUERY = 900  # old SQLite takes 999 parameters
_KEPT_ROWS = 50_000
_Facts = tuple[object, ...]


def breeding_data(herd: Herd, summary: SireSummary) -> BreedingData:
    """Raises InputError as `assemble` does."""
    # The caller's copies may be older than the settings.
    generations, use_table = Herd.objects.values_list("generations", "use_table").get(pk=herd.pk)
    supplied = SuppliedInbreeding.objects.filter(herd=herd).first() if use_table else None
    return assemble(
        herd.cows(),
        summary.sires(),
        pedigrees=pedigree_sources(herd),
        prices=summary.price_list(),
        inbreeding=supplied.table() if supplied else None,
        generations=generations,
        selection=SireSummary.objects.get(pk=summary.pk).selection,
    )


def revisions(herd: Herd, summary: SireSummary) -> dict[str, str]:
    """Each value changes when, and only when, that part of `breeding_data`'s input does."""
    cows, generations, use_table, table = Herd.objects.values_list(
        "checksum", "generations", "use_table", "supplied_inbreeding__checksum"
    ).get(pk=herd.pk)
    now = SireSummary.objects.get(pk=summary.pk)
    return {
        "herd": cows,
        "sires": repr([now.checksum, now.breeds, now.studs, now.statuses, now.top]),
        "prices": now.prices_checksum,
        "pedigree": repr([pedigree_checksums(herd), generations, table if use_table else None]),
    }


def size(herd: Herd, summary: SireSummary) -> int:
    """Cows x bulls, counting bulls of another breed that the plan will leave out."""
    return herd.cow_count * summary.candidate_count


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
        PedigreeSource(file["name"], _lookup(pedigree, place, file["name"], rank), file["looped"])
        for rank, (pedigree, place, file) in enumerate(files, PEDIGREE)
    ]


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

    return lambda stems: (Row._make((*facts, name, rank, None)) for facts in facts_of(sorted(stems)))


@lru_cache(maxsize=4)
def _by_stem(pedigree: int, checksum: str, place: int) -> dict[str, list[_Facts]]:
    rows = PedigreeRow.objects.filter(pedigree=pedigree, pedigree__checksum=checksum, file=place)
    found: dict[str, list[_Facts]] = {}
    for row in rows.values_list("stem", *PedigreeRow.FACTS):
        found.setdefault(row[0], []).append(row[1:])
    return found
