"""Taking in what a phone has recorded. Phones keep records across releases, so their form may only grow."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from herds.models import BreedingStatus, Cow, Insemination
from herds.tracking import Straw, cancel_breeding, record_breeding, set_status
from herds.tracking.events import lock
from optimizer.barn_view.entrances import Entrance
from optimizer.barn_view.straw_list import KnownStraws
from optimizer.models import BarnTap

MOST_AT_ONCE = 200
CLOCK_SLACK = timedelta(minutes=1)  # more than a request can take
OLDEST, NEWEST = timedelta(days=365), timedelta(hours=1)


class TapRefused(Exception):
    """The phone keeps the record, and shows the text `refused_` + this reason."""


@dataclass(frozen=True)
class Tap:
    key: str
    herd: str
    cow: int
    at: datetime
    straw: Straw | None
    status: str
    undone: bool


def take(entrance: Entrance, records: Sequence[Any], phone_time: datetime) -> list[str | None]:
    """Why each record was refused, or None. One bad record holds up no other."""
    slow_by = timezone.now() - phone_time
    correction = slow_by if abs(slow_by) > CLOCK_SLACK else timedelta()
    straws = KnownStraws(entrance.herd)
    refusals: list[str | None] = []
    for record in records:
        try:
            _take(entrance, _read(record, correction), straws)
            refusals.append(None)
        except TapRefused as refusal:
            refusals.append(str(refusal))
    return refusals


def read_time(text: str) -> datetime:
    if timezone.is_naive(time := datetime.fromisoformat(text)):
        raise ValueError(text)
    return time


def _read(record: Any, correction: timedelta) -> Tap:
    straw: Straw | None
    match record:
        case {"straw": {"bull": str(bull), "sexed": bool(sexed)}}:
            straw, status = Straw(bull, sexed), ""
        case {"status": str(status)} if status in BreedingStatus.values:
            straw = None
        case _:
            raise TapRefused("unreadable")
    match record:
        case {
            "key": str(key),
            "herd": str(herd),
            "cow": {"id": int(cow)},
            "at": str(at),
            "undone": bool(undone),
        }:
            if not re.fullmatch(r"[\w-]{8,64}", key):
                raise TapRefused("unreadable")
            try:
                return Tap(key, herd, cow, read_time(at) + correction, straw, status, undone)
            except (ValueError, OverflowError):
                raise TapRefused("time") from None
    raise TapRefused("unreadable")


@transaction.atomic
def _take(entrance: Entrance, tap: Tap, straws: KnownStraws) -> None:
    lock(entrance.herd.pk)
    cow = entrance.herd.cow_rows.filter(pk=tap.cow).first() if tap.herd == entrance.herd_key else None
    if cow is None:
        raise TapRefused("cow")
    if known := BarnTap.objects.filter(cow=cow, key=tap.key).first():
        if tap.undone and not known.undone:
            _undo(known, tap.status)
    elif tap.undone:
        # The record itself may still be on its way.
        BarnTap.objects.create(cow=cow, key=tap.key, at=timezone.now(), undone=True)
    else:
        _record(entrance, cow, tap, straws)


def _record(entrance: Entrance, cow: Cow, tap: Tap, straws: KnownStraws) -> None:
    if not -NEWEST < timezone.now() - tap.at < OLDEST:
        raise TapRefused("time")
    if cow.left_at and cow.left_at < tap.at:
        raise TapRefused("cow")
    stored = BarnTap(cow=cow, key=tap.key, at=tap.at, status_before=cow.status)
    if tap.straw:
        if tap.straw not in straws:
            raise TapRefused("straw")
        stored.insemination, stored.is_news = record_breeding(
            cow,
            tap.straw,
            tap.at,
            key=tap.key,
            by=entrance.user,
            signed=entrance.link.name if entrance.link else "",
            origin=Insemination.Origin.BARN,
        )
        stored.at = stored.insemination.at
    elif set_status(cow, tap.status, tap.at):
        stored.at, stored.is_news = cow.status_at or tap.at, True
    elif cow.status != tap.status:
        raise TapRefused("outdated")
    stored.save()


def _undo(tap: BarnTap, status: str) -> None:
    tap.undone = True
    tap.save(update_fields=["undone"])
    if tap.insemination:
        # It stands while anyone else's word does: another phone's, or that of a file or a page.
        taps = BarnTap.objects.filter(insemination=tap.insemination)
        if taps.filter(is_news=True).exists() and not taps.filter(undone=False).exists():
            cancel_breeding(tap.insemination)
    elif tap.is_news and (cow := tap.cow).status == status:
        # Her status dates from this tap, or from a later one that was undone before it.
        undone = BarnTap.objects.filter(cow=cow, undone=True).values_list("at", flat=True)
        if cow.status_at in undone:
            set_status(cow, tap.status_before, cow.status_at)
