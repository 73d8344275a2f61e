"""The statuses, pens and breedings in a herd file, against what people have recorded. The newer fact wins.

A file does not say when it learnt a fact. So a value that differs from the last file's is new, and one that
it merely repeats is not, unless the farm keeps that column up and a week has passed since someone's word.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from herds.files.records import CowRecord
from herds.models import BreedingStatus, Cow, Herd, Insemination
from herds.models.cow import NOT_TO_BREED, status_in
from herds.tracking.events import GRACE, moment_of

BATCH = 500
Pairs = Sequence[tuple[CowRecord, CowRecord | None]]  # her row in this file and in the last


def save_news(herd: Herd, pairs: Pairs, now: datetime) -> None:
    """Also gives each new cow her row."""
    listed = herd.cow_rows.filter(left_at=None)
    rows = {row[0]: row[1:] for row in listed.values_list("number", "pk", "status", "pen")}
    known = [(cow, last, *rows[cow.id]) for cow, last in pairs if last]

    def said_lately(field: str) -> set[int]:
        return set(listed.filter(**{f"{field}_at__gt": now - GRACE}).values_list("pk", flat=True))

    lately, statuses = said_lately("status"), defaultdict(list)
    bred = set(herd.inseminations.filter(cancelled=False, at__gt=now - GRACE).values_list("cow", flat=True))
    is_kept_up = any(status_in(cow) != status_in(last) for cow, last, *_ in known)
    for cow, last, pk, stored, _ in known:
        if (status := status_in(cow)) != stored:
            was = status_in(last)
            says_so = status or (was in NOT_TO_BREED and stored in NOT_TO_BREED)
            lags = (status, stored) == (BreedingStatus.OPEN, BreedingStatus.BRED) and pk in bred
            if says_so and not lags and (status != was or (is_kept_up and pk not in lately)):
                statuses[status].append(pk)
    _update("status", statuses, now)

    lately, pens = said_lately("pen"), defaultdict(list)
    is_kept_up = any(cow.pen != last.pen for cow, last, *_ in known)
    for cow, last, pk, _, stored in known:
        if cow.pen not in ("", stored) and (cow.pen != last.pen or (is_kept_up and pk not in lately)):
            pens[cow.pen].append(pk)
    _update("pen", pens, now)

    new = [_row(herd, cow, now) for cow, last in pairs if not last]
    Cow.objects.bulk_create(new, BATCH)
    numbered = {cow.id: pk for cow, _, pk, *_ in known} | {row.number: row.pk for row in new}
    _save_breedings(herd, pairs, numbered, now)


def _row(herd: Herd, cow: CowRecord, now: datetime) -> Cow:
    status = status_in(cow)
    times = {"status_at": now if status else None, "pen_at": now if cow.pen else None}
    return Cow(herd_id=herd.pk, number=cow.id, status=status, pen=cow.pen, listed_at=now, **times)


def _update(field: str, cows_by_value: Mapping[str, Sequence[int]], at: datetime) -> None:
    for value, cows in cows_by_value.items():
        for start in range(0, len(cows), BATCH):
            Cow.objects.filter(pk__in=cows[start : start + BATCH]).update(**{field: value, f"{field}_at": at})


def _save_breedings(herd: Herd, pairs: Pairs, rows: Mapping[str, int], now: datetime) -> None:
    """A day that is on record for her already is the same breeding, however the bull is written."""
    told = [
        (cow, cow.bred_on)
        for cow, last in pairs
        if cow.bred_on and not (last and last.bred_on == cow.bred_on)
    ]
    if not told:
        return
    known = set(herd.inseminations.filter(day__gte=min(day for _, day in told)).values_list("cow", "day"))
    moments = {day: moment_of(day)[0] for day in {day for _, day in told}}
    told = [(cow, day) for cow, day in told if (rows[cow.id], day) not in known]
    file = Insemination.Origin.FILE
    new = (
        Insemination(
            herd_id=herd.pk, cow_id=rows[cow.id], bull=cow.service_sire, at=moments[day], day=day, origin=file
        )
        for cow, day in told
    )
    Insemination.objects.bulk_create(new, BATCH)
    # Some files call a cow open until she is found pregnant.
    this_week = [cow for cow, day in told if moments[day] > now - GRACE]
    if fresh := {rows[cow.id] for cow in this_week if status_in(cow) == BreedingStatus.OPEN}:
        still_open = herd.cow_rows.filter(status=BreedingStatus.OPEN).values_list("pk", flat=True)
        _update("status", {BreedingStatus.BRED: sorted(fresh.intersection(still_open))}, now)
    # Where the file gives no status, a breeding is the newest thing known of her.
    if silent := {rows[cow.id]: moments[day] for cow, day in told if not status_in(cow)}:
        bred: dict[datetime, list[int]] = defaultdict(list)
        for pk, at in herd.cow_rows.exclude(status__in=NOT_TO_BREED).values_list("pk", "status_at"):
            if pk in silent and (at is None or silent[pk] > at):
                bred[silent[pk]].append(pk)
        for moment, cows in bred.items():
            _update("status", {BreedingStatus.BRED: cows}, moment)
