"""From the database to the records that the command line would read from the same files."""

from collections.abc import Collection, Iterator
from functools import partial

from herds.breeding import BreedingData, assemble
from herds.breeding.tracing import PedigreeSource
from herds.models import Herd, Pedigree, PedigreeRow, SireSummary, SuppliedInbreeding
from herds.pedigree.rows import PEDIGREE, Row

_STEMS_PER_QUERY = 900  # old SQLite takes 999 parameters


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
        (pedigree.pk, place, file)
        for pedigree in Pedigree.objects.usable_by(herd)
        for place, file in enumerate(pedigree.files)
    ]
    return [
        PedigreeSource(file["name"], partial(_rows, pedigree, place, file["name"], rank), file["looped"])
        for rank, (pedigree, place, file) in enumerate(files, PEDIGREE)
    ]


def _rows(pedigree: int, place: int, name: str, rank: int, stems: Collection[str]) -> Iterator[Row]:
    wanted = sorted(stems)
    rows = PedigreeRow.objects.filter(pedigree=pedigree, file=place).values_list(*PedigreeRow.FACTS)
    for start in range(0, len(wanted), _STEMS_PER_QUERY):
        for facts in rows.filter(stem__in=wanted[start : start + _STEMS_PER_QUERY]):
            yield Row._make((*facts, name, rank, None))
