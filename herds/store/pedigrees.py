"""Pedigrees of up to millions of rows.

SQLite has one writer at a time, so rows are written and deleted in short transactions, out of sight, and one
short step puts the new pedigree in the old one's place. Call these outside any transaction.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta

from django.db import connection, transaction
from django.db.models import Q
from django.utils import timezone

from herds.breeding.plain import checksum
from herds.files.records import InputError, PedigreeRecords
from herds.models import Herd, Pedigree, PedigreeRow
from herds.pedigree.ids import ParsedIds
from herds.pedigree.linking import Linked, link
from herds.pedigree.loops import looped
from herds.pedigree.parentage import PEDIGREE, ParentageRow, pedigree_rows
from herds.store.changes import Changes
from jobs import sqlite
from wording import Listing, Message, Sentence, Severity
from wording.nouns import ANIMALS

ADDS_SHARED = Sentence("changes.adds_shared", Severity.NOTE, "Adds {animals}, for every herd to use.")
REPLACES_SHARED = Sentence(
    "changes.replaces_shared",
    Severity.NOTE,
    'Replaces "{old}" ({before}) with {animals}, for every herd to use.',
)
ADDS_PRIVATE = Sentence("changes.adds_private", Severity.NOTE, "Adds {animals}, for {herd} to use.")
REPLACES_PRIVATE = Sentence(
    "changes.replaces_private",
    Severity.NOTE,
    'Replaces "{old}" ({before}) with {animals}, for {herd} to use.',
)
SAME_PEDIGREE = Sentence(
    "changes.same_pedigree",
    Severity.NOTE,
    'Nothing changes: the same pedigree is already on file as "{name}".',
)
PARENTS_WITHOUT_ROWS = Sentence(
    "changes.parents_without_rows",
    Severity.WARNING,
    "This pedigree names {count:,} parent with no row in it: {parents}.",
    "This pedigree names {count:,} parents with no row in it: {parents}.",
)
SHARED_BARN_NUMBERS = Sentence(
    "changes.shared_barn_numbers",
    Severity.SERIOUS,
    "IDs such as {ids} look like barn numbers. In a shared pedigree they match those numbers in every "
    "herd. If they are one herd's, upload the pedigree for that herd alone.",
)
OVERTAKEN = Sentence(
    "changes.overtaken",
    Severity.ERROR,
    'Another upload of "{name}" began meanwhile and took the place of this one.',
)

BATCH = 10_000
ABANDONED_AFTER = timedelta(minutes=10)
_PAUSE = 0.03  # seconds between batches, in which waiting writers get their turn
_BARN_DIGITS = 6
_ROW_BYTES = 120  # about, with its index entry

State = Pedigree.State


def store_pedigree(
    name: str,
    records: Sequence[PedigreeRecords],
    herd: Herd | None = None,
    *,
    on_progress: Callable[[float], None] = lambda done: None,
    dry_run: bool = False,
) -> Changes:
    """Shared, or private to the herd. Replaces the pedigree of the same name there."""
    name = name[:150]
    ids = ParsedIds()
    rows = [row for rank, file in enumerate(records, PEDIGREE) for row in pedigree_rows(file, rank, ids)]
    new_checksum = checksum("\t".join(map(str, (row.rank, *row.facts))) for row in rows)
    beside = Pedigree.objects.live().filter(herd=herd)
    old, twin = beside.filter(name=name).first(), beside.filter(checksum=new_checksum).first()
    if twin and old in (None, twin):
        if not dry_run:
            clean_up()
        return Changes([unchanged(twin)], twin.warnings)

    warnings = list(_warnings(link(rows, ids), ids, shared=herd is None))
    count = sum(len(file.ids) for file in records)
    lines = [_what_changes(old, count, herd)]
    if dry_run:
        return Changes(lines, warnings)

    # A run that was killed left its rows staged under this name.
    Pedigree.objects.filter(herd=herd, name=name, state=State.STAGED).update(state=State.RETIRED)
    clean_up()
    sqlite.need_room(len(rows) * _ROW_BYTES)
    files = [{"name": file.file, "looped": looped(file)} for file in records]
    pedigree = Pedigree.objects.create(
        name=name, herd=herd, files=files, row_count=count, warnings=warnings, checksum=new_checksum
    )
    rows.sort(key=lambda row: ids[row.id].stem)  # in the index's order, a batch touches few pages
    try:
        for start in range(0, len(rows), BATCH):
            _write(pedigree, rows[start : start + BATCH], ids)
            on_progress(min(1, (start + BATCH) / len(rows)))
        _analyze()
        with transaction.atomic():
            _while_staged(pedigree, State.LIVE)
            beside.filter(name=name).exclude(pk=pedigree.pk).update(state=State.RETIRED)
    finally:
        Pedigree.objects.filter(pk=pedigree.pk, state=State.STAGED).update(state=State.RETIRED)
        clean_up()
    return Changes(lines, warnings)


def unchanged(twin: Pedigree) -> str:
    """Uploads keep this line, and are known by it as copies of that pedigree."""
    return SAME_PEDIGREE(name=twin.name)


def retire_pedigree(pedigree: Pedigree) -> None:
    """Take it out of use at once, and leave its rows for a worker to delete."""
    Pedigree.objects.filter(pk=pedigree.pk).update(state=State.RETIRED)


def remove_pedigree(pedigree: Pedigree) -> None:
    retire_pedigree(pedigree)
    clean_up()


def _what_changes(old: Pedigree | None, count: int, herd: Herd | None) -> Message:
    animals = ANIMALS(count)
    if old is None:
        return ADDS_PRIVATE(animals=animals, herd=str(herd)) if herd else ADDS_SHARED(animals=animals)
    before = ANIMALS(old.row_count)
    if herd:
        return REPLACES_PRIVATE(old=old.name, before=before, animals=animals, herd=str(herd))
    return REPLACES_SHARED(old=old.name, before=before, animals=animals)


def _warnings(linked: Linked, ids: ParsedIds, *, shared: bool) -> Iterator[str]:
    yield from linked.warnings
    if absent := [linked.ids[a] for a in (linked.named & ~linked.on_file).nonzero()[0].tolist()]:
        yield PARENTS_WITHOUT_ROWS(len(absent), parents=Listing(absent, 5))
    if shared and (short := [text for text in linked.ids if text.isdigit() and len(text) <= _BARN_DIGITS]):
        yield (SHARED_BARN_NUMBERS(ids=Listing(short[:3])))


def _while_staged(pedigree: Pedigree, state: str) -> None:
    staged = Pedigree.objects.filter(pk=pedigree.pk, state=State.STAGED)
    if not staged.update(state=state, updated_at=timezone.now()):
        raise InputError(OVERTAKEN(name=pedigree.name))


def _write(pedigree: Pedigree, rows: Sequence[ParentageRow], ids: ParsedIds) -> None:
    """bulk_create would spend several times as long on building the statements."""
    columns = ("pedigree_id", "file", "stem", *PedigreeRow.FACTS)
    target = f"{PedigreeRow._meta.db_table} ({', '.join(map(connection.ops.quote_name, columns))})"
    values = [(pedigree.pk, row.rank - PEDIGREE, ids[row.id].stem, *row.facts) for row in rows]
    with transaction.atomic(), connection.cursor() as cursor:
        _while_staged(pedigree, State.STAGED)
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", values)
    time.sleep(_PAUSE)


def _analyze() -> None:
    """Until PostgreSQL knows how large the new pedigree is, it reads all of it for every look-up."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {PedigreeRow._meta.db_table}")


def clean_up() -> None:
    abandoned = Q(state=State.STAGED, updated_at__lt=timezone.now() - ABANDONED_AFTER)
    Pedigree.objects.filter(abandoned).update(state=State.RETIRED)
    for pedigree in Pedigree.objects.filter(state=State.RETIRED):
        batch = PedigreeRow.objects.filter(pk__in=pedigree.rows.values("pk")[:BATCH])
        while connection.vendor == "sqlite" and batch.delete()[0] == BATCH:
            time.sleep(_PAUSE)
        pedigree.delete()
