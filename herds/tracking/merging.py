"""A new herd file, merged with what people have recorded since the last. The newer fact wins.

A file does not say when it learnt a fact. So a value that differs from the last file's is new, and one that
it merely repeats is not, unless the farm keeps that column up and a week has passed since someone's word.
"""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone

from herds.breeding.plain import from_plain, to_plain
from herds.files.records import CowRecord
from herds.models import Cow, Herd, Insemination, Status
from herds.models.cow import NOT_TO_BREED, status_in
from herds.pedigree.ids import natural_key
from herds.tracking import cow_list
from herds.tracking.editing import as_json
from herds.tracking.events import GRACE, moment_of
from herds.tracking.recognising import recognise

_BATCH = 500


class Merger:
    def __init__(self, herd: Herd | None, records: Sequence[CowRecord]) -> None:
        self.now, self._records, self._seen = timezone.now(), records, herd and herd.updated_at
        self.before = herd.listed_cows() if herd else []
        listed = {row.number: row for row in herd.cow_rows.filter(left_at=None)} if herd else {}
        rows = [listed.get(cow.id) or Cow(number=cow.id) for cow in self.before]
        places = recognise(self.before, records)
        back = _returning(herd, records, places)
        # Each cow of the new list: her record, her row, her last record, and her place in the old list.
        self._entries: list[tuple[CowRecord, Cow, CowRecord | None, int | None]] = []
        self._touched: list[Cow] = []
        for at, (record, place) in enumerate(zip(records, places, strict=True)):
            row, last = (
                (rows[place], self.before[place]) if place is not None else back.get(at, (Cow(), None))
            )
            self._entries.append((self._adopt(row, record, last), row, last, place))
        for place in sorted(set(range(len(rows))).difference(places)):
            row, last = rows[place], self.before[place]
            if row.by_hand and row.status != Status.GONE and all(last.id != cow.id for cow in records):
                self._entries.append((last, row, last, place))
            else:
                row.left_at, row.last_record = self.now, to_plain(last)
                self._touched.append(row)
        self._entries.sort(key=lambda entry: natural_key(entry[0].id))
        self.cows = [entry[0] for entry in self._entries]
        self.places = [entry[3] for entry in self._entries]

    def save(self, herd: Herd) -> None:
        """Under the herd's lock. What was recorded while the file was being checked counts too."""
        if herd.updated_at != self._seen and herd.checksum:
            return Merger(herd, self._records).save(herd)
        self.now = timezone.now()
        rows = {row.pk: row for _, row, _, _ in self._entries}
        for facts in herd.cow_rows.filter(left_at=None).values_list(
            "pk", "status", "status_at", "pen", "pen_at"
        ):
            if row := rows.get(facts[0]):
                _, row.status, row.status_at, row.pen, row.pen_at = facts
        self._save_rows(herd)
        self._save_breedings(herd)
        if self.cows != self.before or not herd.checksum:
            cow_list.save(herd, self.cows, cow_list.checksum_of(self.cows, herd, self.before))
        return None

    def _save_rows(self, herd: Herd) -> None:
        known = [(record, last) for record, _, last, _ in self._entries if last]
        keeps_status = any(status_in(record) != status_in(last) for record, last in known)
        keeps_pens = any(record.pen != last.pen for record, last in known)
        bred = self._bred_lately(herd)
        statuses: dict[str, list[int]] = {}
        pens: dict[str, list[int]] = {}
        for record, row, last, _ in self._entries:
            status, was = status_in(record), status_in(last) if last else ""
            says_so = status or (was in NOT_TO_BREED and row.status in NOT_TO_BREED)
            lags = status == Status.OPEN and row.status == Status.BRED and row.pk in bred
            if (
                says_so
                and not lags
                and status != row.status
                and (status != was or self._outranks(keeps_status, row.status_at))
            ):
                row.status, row.status_at = status, self.now
                statuses.setdefault(status, []).append(row.pk)
            is_moved = not last or record.pen != last.pen
            if record.pen and record.pen != row.pen and (is_moved or self._outranks(keeps_pens, row.pen_at)):
                row.pen, row.pen_at = record.pen, self.now
                pens.setdefault(record.pen, []).append(row.pk)
        for field, groups in (("status", statuses), ("pen", pens)):
            for value, group in groups.items():
                pks = list(filter(None, group))
                for start in range(0, len(pks), _BATCH):
                    some = Cow.objects.filter(pk__in=pks[start : start + _BATCH])
                    some.update(**{field: value, f"{field}_at": self.now})
        fields = ["number", "former_numbers", "by_hand", "corrected", "left_at", "last_record"]
        for row in self._touched:
            if row.pk:
                row.save(update_fields=fields)
        new = [row for _, row, _, _ in self._entries if not row.pk]
        for row in new:
            row.herd, row.listed_at = herd, self.now
        Cow.objects.bulk_create(new, _BATCH)

    def _adopt(self, row: Cow, record: CowRecord, last: CowRecord | None) -> CowRecord:
        """Her new record, with each correction by hand that the file has not overtaken."""
        if last is None:
            row.number = record.id
            return record
        if row.corrected or row.by_hand or row.left_at or row.number != record.id:
            plain, typed = as_json(record), to_plain(last)
            row.corrected = {name: was for name, was in row.corrected.items() if plain.get(name) == was}
            plain = {name: value for name, value in plain.items() if name not in row.corrected}
            record = from_plain(
                CowRecord, plain | {name: typed[name] for name in row.corrected.keys() & typed}
            )
            row.by_hand, row.left_at, row.last_record = False, None, None
            row.renumber(record.id)
            self._touched.append(row)
        return record

    def _outranks(self, is_kept_up: bool, said_at: datetime | None) -> bool:
        return is_kept_up and (said_at is None or self.now - said_at > GRACE)

    def _bred_lately(self, herd: Herd) -> set[int]:
        recent = herd.inseminations.filter(cancelled=False, at__gt=self.now - GRACE)
        return set(recent.values_list("cow", flat=True))

    def _save_breedings(self, herd: Herd) -> None:
        """A day that is on record for her already is the same breeding, however the bull is written."""
        told = [
            (record, row, record.bred_on)
            for record, row, last, _ in self._entries
            if record.bred_on and (not last or last.bred_on != record.bred_on)
        ]
        days = herd.inseminations.filter(day__gte=min(day for *_, day in told)) if told else None
        known = set(days.values_list("cow", "day")) if days is not None else set()
        new = []
        for record, row, day in told:
            if (row.pk, day) not in known:
                at = moment_of(day)[0]
                new.append(
                    Insemination(
                        herd=herd,
                        cow=row,
                        bull=record.service_sire,
                        at=at,
                        day=day,
                        origin=Insemination.Origin.FILE,
                    )
                )
                if (
                    not status_in(record)
                    and (not row.status_at or at > row.status_at)
                    and row.status not in NOT_TO_BREED
                ):
                    Cow.objects.filter(pk=row.pk).update(status=Status.BRED, status_at=at)
        Insemination.objects.bulk_create(new, _BATCH)


def _returning(
    herd: Herd | None, records: Sequence[CowRecord], places: Sequence[int | None]
) -> dict[int, tuple[Cow, CowRecord | None]]:
    """The rows that are cows who had come off the list, as after a file that was cut short."""
    strangers = [at for at, place in enumerate(places) if place is None]
    left = list(herd.cow_rows.exclude(left_at=None).order_by("left_at")) if herd and strangers else []
    last = [from_plain(CowRecord, row.last_record or {"id": row.number}) for row in left]
    found = recognise(last, [records[at] for at in strangers])
    return {
        at: (left[place], last[place])
        for at, place in zip(strangers, found, strict=True)
        if place is not None
    }
