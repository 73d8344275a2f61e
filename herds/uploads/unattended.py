"""Herd files that a program sends. No one sees their preview, so one that looks wrong is held."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from django.db.models import Max, QuerySet
from django.utils import timezone

from herds.files import Reading
from herds.files.field_names import field_name
from herds.files.records import CowRecord
from herds.models import Herd, Upload, UploadFile
from herds.models.upload import Kind
from herds.tracking.recognising import recognise
from jobs.models import STOPPED, State
from wording import Listing, Sentence, Severity

MANY_LEAVE = Sentence(
    "held.many_leave",
    Severity.WARNING,
    "The herd would lose {count:,} cow out of {total:,}: {cows}.",
    "The herd would lose {count:,} cows out of {total:,}: {cows}.",
)
ENDS_EARLY = Sentence(
    "held.ends_early",
    Severity.WARNING,
    "The file may be cut short. It lacks the cows that the last file ended with: {cows}.",
)
ENDS_IN_A_ROW = Sentence(
    "held.ends_in_a_row",
    Severity.WARNING,
    "The file may be cut short. Unlike the last file, it stops before the end of a line.",
)
FACT_LOST = Sentence(
    "held.fact_lost",
    Severity.WARNING,
    "The file leaves out what is on file under “{field}” for {count:,} cow: {cows}.",
    "The file leaves out what is on file under “{field}” for {count:,} cows: {cows}.",
)
COLUMN_LEFT_OUT = Sentence(
    "held.column_left_out", Severity.WARNING, "The column “{heading}” may matter, and would be left out."
)
OTHER_HEADINGS = Sentence(
    "held.other_headings",
    Severity.WARNING,
    "The file has other headings than the last, so the choices for that one’s dates and numbers may not fit.",
)

MOST_LEAVING = 0.1  # of the herd, in one file
FEW = 3  # cows: so many may leave a herd of any size, or lose a fact
SHORTEST_TAIL = 2  # rows
FACTS = ("net_merit", "sire", "dam", "mgs", "recessives")  # those that matings go by
LINE_ENDS = (b"\n", b"\r", b"\n\0")
FILES_KEPT = timedelta(days=7)


def next_upload(herd: Herd, sender: str) -> Upload:
    """Unsaved, with the answers that a person gave for the last file. Mappings are remembered anyway."""
    last = _imports(herd).first()
    choices = {key: said for key, said in last.choices.items() if key != "mappings"} if last else {}
    farm = herd.producer
    return Upload(kind=Kind.HERD, producer=farm, uploader=farm, herd=herd, sender=sender, choices=choices)


def discard_before(upload: Upload) -> None:
    """Last night's held file must not be imported over tonight's."""
    earlier = Upload.objects.filter(herd=upload.herd, pk__lt=upload.pk).exclude(sender="")
    earlier.filter(state__in=(State.DONE, *STOPPED)).exclude(confirmed=True, state=State.DONE).delete()


def waiting(herd: Herd) -> Upload | None:
    """The herd's newest file, if a program sent it and it did not get in."""
    last = herd.uploads.filter(kind=Kind.HERD).first()
    return (
        last if last and last.sender and (last.is_done or last.is_stopped) and not last.is_imported else None
    )


def reasons_to_wait(upload: Upload, reading: Reading[Any]) -> list[str]:
    if upload.herd is None:
        return []
    last = _imports(upload.herd).first()
    by_hand = set(upload.herd.cow_rows.filter(by_hand=True).values_list("number", flat=True))  # these stay
    old = [cow for cow in upload.herd.cows() if cow.id not in by_hand]
    return [*_losses(old, reading.records), *_unlike(last, upload, reading)]


def clear_old() -> None:
    """A file a night would fill the disk. The record of each stays, and so does each herd's newest file."""
    imported = Upload.objects.filter(kind=Kind.HERD, confirmed=True, state=State.DONE)
    newest = imported.order_by().values("herd").annotate(last=Max("pk")).values("last")
    old = imported.exclude(sender="").filter(created_at__lt=timezone.now() - FILES_KEPT)
    UploadFile.objects.filter(upload__in=old.exclude(pk__in=newest)).delete()


def _imports(herd: Herd) -> QuerySet[Upload]:
    return herd.uploads.filter(kind=Kind.HERD, confirmed=True, state=State.DONE).order_by("-finished_at")


def _is_here(cow: CowRecord | None) -> bool:
    return cow is not None and cow.status not in ("sold", "dead")


def _losses(old: Sequence[CowRecord], new: Sequence[CowRecord]) -> Iterator[str]:
    now = dict(zip(recognise(old, new), new, strict=True))
    pairs = [(cow, now.get(place)) for place, cow in enumerate(old) if _is_here(cow)]
    leaving = [cow.id for cow, after in pairs if not _is_here(after)]
    if len(leaving) > max(FEW, MOST_LEAVING * len(pairs)) or (leaving and len(leaving) == len(pairs)):
        yield MANY_LEAVE(len(leaving), total=len(pairs), cows=Listing(leaving, 5))
    elif tail := _lost_tail(pairs):
        yield ENDS_EARLY(cows=Listing(tail, 5))
    for fact in FACTS:
        known = [(cow, after) for cow, after in pairs if after and _has(cow, fact)]
        lost = [cow.id for cow, after in known if not _has(after, fact)]
        if len(lost) <= max(FEW, len(known) / 2):
            # One carrier who is forgotten can be mated to another.
            lost = [cow.id for cow, after in known if fact == "recessives" and _forgets_carrier(cow, after)]
        if lost:
            yield FACT_LOST(len(lost), field=field_name(fact), cows=Listing(lost, 5))


def _has(cow: CowRecord, fact: str) -> bool:
    return getattr(cow, fact) not in (None, "", {})


def _forgets_carrier(before: CowRecord, after: CowRecord) -> bool:
    return any(copies and code not in after.recessives for code, copies in before.recessives.items())


def _lost_tail(pairs: Sequence[tuple[CowRecord, CowRecord | None]]) -> list[str]:
    """Cows that are sold leave from anywhere in a list; a file that is cut short loses its end."""
    last_kept: dict[str, int] = {}
    for cow, after in pairs:
        if after:
            last_kept[cow.file] = max(last_kept.get(cow.file, 0), cow.row or 0)
    tail = [cow.id for cow, _ in pairs if (cow.row or 0) > last_kept.get(cow.file, 0)]
    return tail if len(tail) >= SHORTEST_TAIL else []


def _unlike(last: Upload | None, upload: Upload, reading: Reading[Any]) -> Iterator[str]:
    before = last.findings.get("tables", []) if last else []
    accepted = {heading for table in before for heading in table.get("doubts", {})}
    for heading in dict.fromkeys(heading for table in reading.tables for heading in table.doubts):
        if heading not in accepted:
            yield COLUMN_LEFT_OUT(heading=heading)
    if last is None:
        return
    if {table["signature"] for table in before} != {table.signature for table in reading.tables}:
        if any(last.choices.get(key) for key in ("date_order", "decimal_mark")):
            yield OTHER_HEADINGS()
    elif (ended := _ends(last)) and all(ended) and not all(_ends(upload)):
        yield ENDS_IN_A_ROW()


def _ends(upload: Upload) -> list[bool]:
    """For each of its text files, whether it ends with the end of a line."""
    last_parts = (file.parts.order_by("pk").last() for file in upload.files.all() if not _is_packed(file))
    return [bytes(part.data).endswith(LINE_ENDS) for part in last_parts if part]


def _is_packed(file: UploadFile) -> bool:
    """A zip file or a workbook that is cut short cannot be read at all."""
    first = file.parts.order_by("pk").first()
    return bool(first and bytes(first.data).startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")))
