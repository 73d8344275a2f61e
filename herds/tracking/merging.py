"""A new herd file, merged with the stored list and with what was typed by hand."""

from collections.abc import Sequence

from django.db.models import Q
from django.utils import timezone

from herds.breeding.plain import from_plain, to_plain
from herds.files.records import CowRecord
from herds.models import BreedingStatus, Cow, Herd
from herds.pedigree.ids import natural_key
from herds.tracking import cow_list
from herds.tracking.editing import as_json
from herds.tracking.file_news import BATCH, save_news
from herds.tracking.recognising import recognise

_KEPT = ["number", "former_numbers", "by_hand", "corrected", "left_at", "last_record"]


class Merger:
    """`cows` is the new list, and `places` says where each of them is in the old one, `before`."""

    def __init__(self, herd: Herd | None, records: Sequence[CowRecord]) -> None:
        self._records, self._seen = records, herd and herd.updated_at
        self.before = herd.listed_cows() if herd else []
        places = recognise(self.before, records)
        absent = [self.before[place] for place in sorted(set(range(len(self.before))).difference(places))]
        lasts = [None if place is None else self.before[place] for place in places]
        renumbered = [last for last, cow in zip(lasts, records, strict=True) if last and last.id != cow.id]
        # Few rows need more than their status, and a large herd's would be slow to load.
        rows = _rows(herd, [cow.id for cow in (*absent, *renumbered)])
        back = _returning(herd, records, places)
        self._changed: list[Cow] = []
        entries: list[tuple[CowRecord, CowRecord | None, int | None]] = []
        for at, (record, last) in enumerate(zip(records, lasts, strict=True)):
            row, last = (rows.get(last.id), last) if last else back.get(at, (None, None))
            entries.append((self._adopt(row, record, last) if row and last else record, last, places[at]))
        numbers = {cow.id for cow in records}
        for last in absent:
            row = rows[last.id]
            if row.by_hand and row.status != BreedingStatus.GONE and last.id not in numbers:
                entries.append((last, last, self.before.index(last)))
            else:
                row.left_at, row.last_record = timezone.now(), to_plain(last)
                self._changed.append(row)
        entries.sort(key=lambda entry: natural_key(entry[0].id))
        self.cows = [entry[0] for entry in entries]
        self._lasts = [entry[1] for entry in entries]
        self.places = [entry[2] for entry in entries]

    def save(self, herd: Herd) -> None:
        """Under the herd's lock. A list that has changed since this one was checked is merged again."""
        if herd.checksum and herd.updated_at != self._seen:
            Merger(herd, self._records).save(herd)
            return
        now = timezone.now()
        for row in self._changed:
            row.left_at = row.left_at and now
        Cow.objects.bulk_create(
            self._changed, BATCH, update_conflicts=True, update_fields=_KEPT, unique_fields=["pk"]
        )
        save_news(herd, list(zip(self.cows, self._lasts, strict=True)), now)
        if self.cows != self.before or not herd.checksum:
            cow_list.save(herd, self.cows, cow_list.checksum_of(self.cows, herd, self.before))

    def _adopt(self, row: Cow, record: CowRecord, last: CowRecord) -> CowRecord:
        """Her new record, with each correction by hand that the file has not overtaken."""
        plain, typed = as_json(record), to_plain(last)
        row.corrected = {name: was for name, was in row.corrected.items() if plain.get(name) == was}
        row.by_hand, row.left_at, row.last_record = False, None, None
        row.renumber(record.id)
        self._changed.append(row)
        plain = {name: value for name, value in plain.items() if name not in row.corrected}
        return from_plain(CowRecord, plain | {name: typed[name] for name in row.corrected.keys() & typed})


def _rows(herd: Herd | None, numbers: Sequence[str]) -> dict[str, Cow]:
    """Of these numbers, and of every cow with something typed by hand."""
    wanted = [Q(number__in=numbers[at : at + BATCH]) for at in range(0, len(numbers), BATCH)]
    wanted.append(Q(by_hand=True) | ~Q(corrected={}))
    return (
        {row.number: row for some in wanted for row in herd.cow_rows.filter(some, left_at=None)}
        if herd
        else {}
    )


def _returning(
    herd: Herd | None, records: Sequence[CowRecord], places: Sequence[int | None]
) -> dict[int, tuple[Cow | None, CowRecord | None]]:
    """The rows that are cows who had come off the list, as after a file that was cut short."""
    if not herd or not (strangers := [at for at, place in enumerate(places) if place is None]):
        return {}
    left = list(herd.cow_rows.exclude(left_at=None).order_by("left_at").values_list("pk", "last_record"))
    last = [from_plain(CowRecord, plain or {}) for _, plain in left]
    found = zip(strangers, recognise(last, [records[at] for at in strangers]), strict=True)
    back = {at: place for at, place in found if place is not None}
    rows = Cow.objects.in_bulk([left[place][0] for place in back.values()])
    return {at: (rows[left[place][0]], last[place]) for at, place in back.items()}
