"""Adding, changing and removing one cow without a file."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from herds.breeding.plain import to_plain
from herds.files.records import CowRecord, InputError
from herds.models import Cow, Herd
from herds.pedigree.ids import IdIndex, natural_key
from herds.pedigree.parentage import spellings
from herds.tracking import cow_list
from herds.tracking.events import lock
from wording import Sentence, Severity

TAKEN = Sentence("cow.id_taken", Severity.ERROR, "Cow {cow} already has the ID {id}.")
TAKEN_BY_GONE = Sentence(
    "cow.id_taken_by_gone",
    Severity.ERROR,
    "Cow {cow} has the ID {id}, and is gone. Take her off the list, and her number is free again.",
)
OWN_ANCESTOR = Sentence(
    "cow.own_ancestor", Severity.ERROR, "With {parent} as a parent, she would be her own ancestor."
)
NOT_LISTED = Sentence("cow.not_listed", Severity.ERROR, "She is no longer on the list.")


def as_json(record: CowRecord) -> dict[str, Any]:
    """As a JSON column gives it back, with lists for tuples."""
    return dict(json.loads(json.dumps(to_plain(record))))


@transaction.atomic
def add_cow(herd: Herd, record: CowRecord) -> Cow:
    """She stays through uploads until a file lists her too, or she is gone."""
    before = _listed(herd)
    _check(herd, record, before)
    typed = dict.fromkeys(to_plain(record).keys() - {"id"})
    cow = herd.cow_rows.create(number=record.id, by_hand=True, corrected=typed, listed_at=timezone.now())
    _store(herd, [*before, record], before)
    return cow


@transaction.atomic
def change_cow(cow: Cow, facts: Mapping[str, Any]) -> None:
    """Each fact stands until a file gives a new value for it."""
    before = _listed(cow.herd)
    old, others = _apart(cow, before)
    _check(cow.herd, new := replace(old, **facts), others)
    was, now = as_json(old), as_json(new)
    corrected = {name: was.get(name) for name in facts.keys() - {"id"}} | cow.corrected
    cow.corrected = {name: value for name, value in corrected.items() if now.get(name) != value}
    cow.renumber(new.id)
    cow.save(update_fields=["corrected", "number", "former_numbers"])
    _store(cow.herd, [*others, new], before)


@transaction.atomic
def remove_cow(cow: Cow) -> None:
    """Her breedings stay, since they took straws. A file that lists her brings her back."""
    before = _listed(cow.herd)
    record, others = _apart(cow, before)
    cow.left_at, cow.last_record = timezone.now(), to_plain(record)
    cow.save(update_fields=["left_at", "last_record"])
    _store(cow.herd, others, before)


def _listed(herd: Herd) -> list[CowRecord]:
    lock(herd.pk)
    herd.refresh_from_db()
    return herd.listed_cows()


def _apart(cow: Cow, listed: list[CowRecord]) -> tuple[CowRecord, list[CowRecord]]:
    cow.refresh_from_db(fields=["number", "former_numbers", "corrected", "left_at"])
    if cow.left_at:
        raise InputError(NOT_LISTED())
    return next(r for r in listed if r.id == cow.number), [r for r in listed if r.id != cow.number]


def _store(herd: Herd, cows: list[CowRecord], before: list[CowRecord]) -> None:
    cows.sort(key=lambda cow: natural_key(cow.id))
    cow_list.save(herd, cows, cow_list.checksum_of(cows, herd, before))


def _check(herd: Herd, record: CowRecord, others: list[CowRecord]) -> None:
    index, herself = IdIndex(map(spellings, others)), IdIndex([spellings(record)])
    for text in spellings(record):
        places, is_exact = index.matches(text)
        if places and (is_exact or len(places) == 1):
            number = others[min(places)].id
            is_gone = herd.cow_rows.filter(number=number, left_at=None, status="gone").exists()
            raise InputError((TAKEN_BY_GONE if is_gone else TAKEN)(cow=number, id=text))
    for parent in filter(None, (record.sire, record.dam, record.mgs)):
        ancestor, seen = parent, set()
        while ancestor and ancestor not in seen:
            if herself.find(ancestor) is not None:
                raise InputError(OWN_ANCESTOR(parent=parent))
            seen.add(ancestor)
            ancestor = "" if (place := index.find(ancestor)) is None else others[place].dam
