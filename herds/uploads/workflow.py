"""An upload's way from received through previewed to imported."""

from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone

from accounts import audit
from herds.files import Choices, InputError, ReadError, Reading
from herds.files.documents import unpacked_size
from herds.files.limits import MEGABYTE
from herds.models import Herd, Pedigree, Upload
from herds.models.upload import Kind
from herds.signals import herd_added
from herds.store import Changes
from herds.store.pedigrees import unchanged
from herds.uploads import mappings, unattended
from herds.uploads.importing import Destination, findings
from herds.uploads.kinds import KINDS
from jobs import sqlite
from jobs.models import ACTIVE, Lane, State
from jobs.running import JobFailed, Run
from wording import Sentence, Severity, joined

NOT_IMPORTED = Sentence("uploads.not_imported", Severity.ERROR, "Nothing was imported.")
FILE_INCOMPLETE = Sentence(
    "uploads.file_incomplete",
    Severity.ERROR,
    "{file}: The file cannot be opened, since the server does not hold all of it. Discard this upload and "
    "upload the file again.",
)
IMPORTED = Sentence("log.imported", Severity.NOTE, "Imported {files}. {upload}.")
SENT_BY = Sentence("log.sent_by", Severity.NOTE, "“{sender}” sent it.")
PRICES = Sentence("log.imported_prices", Severity.NOTE, "Prices: {details}.")

HEAVY = 5 * MEGABYTE
ABANDONED_AFTER = timedelta(days=7)


def receive(upload: Upload, files: Sequence["UploadedFile[bytes]"]) -> None:
    """Store the files unread, and queue their preview."""
    upload.file_names = ", ".join(str(file.name) for file in files)
    size = sum(file.size or 0 for file in files)
    sqlite.need_room(size)
    upload.lane = Lane.HEAVY if size > HEAVY else Lane.QUICK
    # The rows come first, so that an erasure finds whatever has been written.
    with transaction.atomic():
        upload.save()
        stored = [upload.files.create(name=str(file.name)) for file in files]
    try:
        for row, file in zip(stored, files, strict=True):
            row.write(file)
        upload.enqueue()
    except BaseException:
        sqlite.empty_log()  # on a full disk, even deleting needs room
        with suppress(DatabaseError):
            upload.delete()
        raise


@transaction.atomic
def adjust(upload: Upload, choices: dict[str, Any]) -> None:
    """Preview again, with other columns or other answers."""
    if upload.row.filter(confirmed=False, state=State.DONE).update(choices=choices):
        upload.enqueue(again=True)


@transaction.atomic
def as_new_herd(upload: Upload) -> None:
    """Preview again, as a further herd in place of the one that it would replace."""
    previewed = upload.row.filter(kind=Kind.HERD, confirmed=False, state=State.DONE)
    if previewed.update(herd=None, new_herd=True):
        upload.enqueue(again=True)


@transaction.atomic
def confirm(upload: Upload) -> None:
    """Queue the import of a preview that found no faults. A second click does nothing."""
    previewed = upload.row.filter(confirmed=False, state=State.DONE, finished_at=upload.finished_at)
    if not upload.has_faults and previewed.update(confirmed=True):
        upload.enqueue(again=True)


def discard(upload: Upload) -> bool:
    """An import that is under way has to be cancelled first, and one that is done stays on record."""
    return bool(upload.row.exclude(confirmed=True, state__in=(State.DONE, *ACTIVE)).delete()[0])


def clear_old() -> None:
    """Delete the uploads that nobody imported, and the files of pedigrees that were removed or replaced."""
    old = Upload.objects.filter(created_at__lt=timezone.now() - ABANDONED_AFTER)
    old.exclude(confirmed=True, state=State.DONE).exclude(state__in=ACTIVE).delete()
    unattended.clear_old()
    imported = Upload.objects.filter(kind=Kind.PEDIGREE, confirmed=True, state=State.DONE)
    for upload in imported.exclude(files=None):
        if not any(
            _gave(upload, one) for one in Pedigree.objects.live().filter(herd__producer=upload.producer)
        ):
            upload.files.all().delete()


def _gave(upload: Upload, pedigree: Pedigree) -> bool:
    """Whether the upload brought this pedigree, or the same one again."""
    if upload.finished_at and upload.finished_at < pedigree.updated_at:
        return False
    return upload.name == pedigree.name or unchanged(pedigree) in upload.findings.get("changes", [])


def process(upload: Upload, run: Run) -> None:
    run.stage("reading")
    try:
        if upload.lane == Lane.QUICK and _unpacked_size(upload) > HEAVY:
            run.hand_over()
        (_import if upload.confirmed else _preview)(upload, run)
    except FileNotFoundError as error:
        raise JobFailed(
            joined([NOT_IMPORTED(), FILE_INCOMPLETE(file=str(error.filename))], by="\n")
        ) from error
    except InputError as error:
        raise JobFailed(joined([NOT_IMPORTED(), error.message], by="\n")) from error


def _unpacked_size(upload: Upload) -> int:
    with ExitStack() as stack:
        return sum(unpacked_size(source.path) for source in upload.sources(stack))


def _preview(upload: Upload, run: Run) -> None:
    choices = Choices(**upload.choices)
    known = mappings.remembered(upload) | dict(choices.mappings)
    try:
        reading = _read(upload, replace(choices, mappings=known))
    except ReadError as error:
        found = findings(error, error)
    else:
        run.stage("checking")
        try:
            found = findings(reading, _destination(upload).store(reading.records, dry_run=True))
        except InputError as error:
            found = findings(reading, error)
        if upload.sender and not found["faults"]:
            found["held"] = unattended.reasons_to_wait(upload, reading)
    # The import goes by the mappings that were shown, whatever is remembered by then.
    shown = {table["signature"] for table in found["tables"]} & known.keys()
    kept = upload.choices | {"mappings": {key: known[key] for key in shown}}
    with run.storing(findings=found, choices=kept):
        if not found["tables"]:  # refused: no choice on the page could make these files readable
            upload.files.all().delete()
        if found.get("held") == [] and not upload.findings:  # once a person steps in, the import is theirs
            confirm(upload.row.get())


def _import(upload: Upload, run: Run) -> None:
    reading = _read(upload, Choices(**upload.choices))
    destination = _destination(upload)
    if upload.kind != Kind.PEDIGREE:
        run.stage("storing")
        with run.storing():
            before = set(Herd.objects.filter(producer=upload.producer_id))
            _record(upload, destination, reading, destination.store(reading.records))
            if destination.herd and destination.herd not in before:
                herd_added.send(Herd, herd=destination.herd)
        return
    # A pedigree is written in many short transactions. Once it is in, a late cancel must not say otherwise.
    run.stage("checking")
    changes = destination.store(reading.records, on_progress=lambda done: run.stage("storing", done))
    with transaction.atomic():
        unfinished = upload.row.exclude(state=State.DONE)
        if unfinished.update(state=State.DONE, claim=None, error="", cause=None, finished_at=timezone.now()):
            _record(upload, destination, reading, changes)


def _read(upload: Upload, choices: Choices) -> Reading[Any]:
    with ExitStack() as stack:
        return KINDS[upload.kind].read(upload.sources(stack), choices)


def _destination(upload: Upload) -> Destination:
    herd = upload.herd or (Herd() if upload.new_herd else None)
    return Destination(upload.kind, upload.producer, upload.summary, upload.name, herd)


def _record(upload: Upload, destination: Destination, reading: Reading[Any], changes: Changes) -> None:
    upload.row.update(findings=findings(reading, changes), summary=destination.summary, herd=destination.herd)
    mappings.remember(upload)
    sent_by = SENT_BY(sender=upload.sender) if upload.sender else ""
    prices = PRICES(details=joined(changes.details, "; ")) if changes.details else ""
    text = joined([IMPORTED(files=upload.file_names, upload=upload.title), prices, sent_by])
    audit.record(audit.Action.UPLOAD, upload.uploader, text, about=upload.producer)
