"""A producer's cows and inbreeding table."""

import hashlib
from collections.abc import Sequence

import numpy as np
from django.db import transaction

from accounts.models import User
from herds.breeding.candidates import cows_to_breed
from herds.breeding.overview import herd_overview
from herds.breeding.plain import checksum
from herds.files.records import CowRecord, InbreedingTable, InputError, Notice
from herds.loading import all_sources
from herds.models import Herd, SireSummary, SuppliedInbreeding
from herds.pedigree.bulk import without_cycle_collection
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings
from herds.store.changes import NOTHING, Changes, differences
from herds.store.herds import locked_herd, stored_herd
from herds.tracking.merging import Merger
from wording import Listing, Sentence, Severity
from wording.nouns import BULLS, COWS

NO_COW_IN_HERD = Sentence(
    "changes.no_cow_in_herd",
    Severity.ERROR,
    "None of the table's cows ({cows}) is in {herd}. Check that it is the right herd, and that the rows "
    "are cows and the columns bulls.",
)
COWS_NOT_IN_TABLE = Sentence(
    "changes.cows_not_in_table",
    Severity.WARNING,
    "The table leaves out {count:,} cow, whose inbreeding must come from a pedigree: {cows}.",
    "The table leaves out {count:,} cows, whose inbreeding must come from a pedigree: {cows}.",
)
TABLE_REPLACES_TABLE = Sentence(
    "changes.table_replaces_table",
    Severity.NOTE,
    "Plans take inbreeding from this table of {cows} by {bulls}, not the last one.",
)
TABLE_REPLACES_PEDIGREE = Sentence(
    "changes.table_replaces_pedigree",
    Severity.NOTE,
    "Plans take inbreeding from this table of {cows} by {bulls}, not the pedigree.",
)


@without_cycle_collection()
def store_herd(
    producer: User,
    cows: Sequence[CowRecord],
    name: str = "",
    *,
    herd: Herd | None = None,
    dry_run: bool = False,
) -> Changes:
    """Replaces a herd's list, and its cows keep their records. It keeps its name unless given one.

    An unsaved `herd` is saved as a further herd. With none, it is the one of that name, or the first.
    """
    asked, herd = herd, stored_herd(producer, herd, name)
    merger = Merger(herd, cows)
    left_out = cows_to_breed(cow for cow in merger.cows if cow.status != "active")[1]
    summary = SireSummary.objects.usable_by(producer).first()
    sires, decisions = summary.sires() if summary else [], herd.decisions() if herd else []
    sources = all_sources(herd or Herd(producer=producer), summary)
    overview = herd_overview(merger.cows, sires, sources, decisions)
    lines = differences(merger.before, merger.cows, COWS, merger.places) or [NOTHING()]
    if not dry_run:
        with transaction.atomic():
            herd = locked_herd(producer, asked, name)
            merger.save(herd)
    return Changes(lines, [*left_out, *overview.links.warnings(), *overview.warnings])


def store_inbreeding(herd: Herd, table: InbreedingTable, *, dry_run: bool = False) -> Changes:
    """Replaces the herd's table, and switches it on."""
    cows = herd.cows()
    index = IdIndex(map(spellings, cows))
    covered = set(map(index.find, table.cows)) - {None}
    if cows and not covered:
        message = NO_COW_IN_HERD(cows=Listing(table.cows, 3), herd=str(herd))
        raise InputError([Notice(message, table.file)])
    absent = [cow.id for place, cow in enumerate(cows) if cow.status == "active" and place not in covered]

    values = table.percent[np.ix_(np.argsort(table.cows), np.argsort(table.sires))]
    content = hashlib.sha256(np.nan_to_num(values, copy=False, nan=np.inf).tobytes()).hexdigest()
    new_checksum = checksum([content, *(f"cow {c}" for c in table.cows), *(f"bull {s}" for s in table.sires)])
    old = SuppliedInbreeding.objects.filter(herd=herd).values_list("checksum", flat=True).first()
    replaces = TABLE_REPLACES_TABLE if old else TABLE_REPLACES_PEDIGREE
    line = replaces(cows=COWS(len(table.cows)), bulls=BULLS(len(table.sires)))
    lines = [NOTHING() if old == new_checksum and herd.use_table else line]
    if not dry_run:
        stored = SuppliedInbreeding(
            herd=herd,
            file=table.file,
            cow_count=len(table.cows),
            sire_count=len(table.sires),
            checksum=new_checksum,
            data=SuppliedInbreeding.pack(table),
        )
        with transaction.atomic():
            herd.use_table = True
            herd.save(update_fields=["use_table"])
            if old != new_checksum:
                stored.save()
    return Changes(lines, [COWS_NOT_IN_TABLE(len(absent), cows=Listing(absent))] if absent else [])
