"""Storing a herd's list, whose checksum changes only with what a plan depends on."""

import re
from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache
from operator import attrgetter

from django.utils import timezone

from herds.breeding.plain import checksum, pack
from herds.files.records import CowRecord
from herds.files.words import plain
from herds.models import CowList, Herd
from herds.models.cow import NOT_TO_BREED

# Herd software's counters, which move every day and are no trait.
_COUNTER = re.compile(r"dim|del|dcc|dslh|dopn|ddry|[tx]brd|timesbred|age|ageda|edad|.*(days|dias).*")
_PASSING = {"status", "pregnancy", "pen", "bred_on", "service_sire", "file", "row"}
_facts = attrgetter(
    *(f.name for f in fields(CowRecord) if f.name not in {*_PASSING, "lactation", "traits", "recessives"})
)


def checksum_of(cows: Sequence[CowRecord], herd: Herd | None, before: Sequence[CowRecord]) -> str:
    """The stored one stands while nothing that lasts has changed, whichever release worked it out."""
    if herd and herd.checksum and len(cows) == len(before):
        pairs = zip(before, cows, strict=True)
        if all(old == new or _lasting(old) == _lasting(new) for old, new in pairs):
            return herd.checksum
    return checksum(repr(_lasting(cow)) for cow in cows)


def save(herd: Herd, cows: Sequence[CowRecord], new_checksum: str) -> None:
    """After the cows' own rows, and under the herd's lock."""
    CowList(herd=herd, data=pack(cows)).save()
    herd.checksum, herd.updated_at = new_checksum, timezone.now()
    herd.cow_count = herd.cow_rows.filter(left_at=None).exclude(status__in=NOT_TO_BREED).count()
    herd.save(update_fields=["checksum", "updated_at", "cow_count"])


def _lasting(cow: CowRecord) -> tuple[object, ...]:
    traits = sorted(trait for trait in cow.traits.items() if not _is_counter(trait[0])) if cow.traits else []
    # Of her lactation, plans ask only whether she is a heifer.
    return _facts(cow), cow.lactation and 1, traits, sorted(cow.recessives.items())


@lru_cache(maxsize=1000)
def _is_counter(heading: str) -> bool:
    return bool(_COUNTER.fullmatch(plain(heading)))
