"""An upload's way from received through previewed to imported."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from accounts import audit
from herds.files import Choices, InputError, ReadError, Reading
from herds.files.documents import unpacked_size
from herds.files.limits import MEGABYTE
from herds.models import ColumnMapping, Upload, UploadFile
from herds.models.upload import Kind
from herds.store import Changes
from herds.uploads.importing import Destination, findings
from herds.uploads.kinds import KINDS
from jobs.models import ACTIVE, Lane, State
from jobs.running import JobFailed, Run

PREVIEWED_AT_ONCE = MEGABYTE  # anything larger is read by a worker
HEAVY = 5 * MEGABYTE
ABANDONED_AFTER = timedelta(days=7)


def receive(upload: Upload, files: Sequence["UploadedFile[bytes]"]) -> None:
    abandoned = Upload.objects.filter(created_at__lt=timezone.now() - ABANDONED_AFTER)
    abandoned.exclude(confirmed=True, state=State.DONE).exclude(state__in=ACTIVE).delete()
    stored = [UploadFile(name=str(file.name)) for file in files]
    upload.file_names = ", ".join(file.name for file in stored)
    try:
        # Copying takes a while, so it stays outside the transaction.
        for file, content in zip(stored, files, strict=True):
            file.content.save(file.name, content, save=False)
        with transaction.atomic():
            upload.save()
            upload.files.set(stored, bulk=False)
    except BaseException:
        for file in stored:
            file.content.delete(save=False)
        raise
    _start_preview(upload)


def adjust(upload: Upload, choices: dict[str, Any]) -> None:
    """Preview again, with other columns or other answers."""
    if upload.row.filter(confirmed=False, state=State.DONE).update(choices=choices, state=State.NEW):
        upload.refresh_from_db()
        _start_preview(upload)


@transaction.atomic
def confirm(upload: Upload) -> None:
    """Queue the import of a preview that found no faults. A second click does nothing."""
    previewed = upload.row.filter(confirmed=False, state=State.DONE, finished_at=upload.finished_at)
    if not upload.has_faults and previewed.update(confirmed=True):
        upload.enqueue(again=True)


def discard(upload: Upload) -> bool:
    """An import that is under way has to be cancelled first, and one that is done stays on record."""
    return bool(upload.row.exclude(confirmed=True, state__in=(State.DONE, *ACTIVE)).delete()[0])


def process(upload: Upload, run: Run) -> None:
    run.stage("reading")
    if not upload.confirmed:
        _preview(upload, run.finish, on_read=lambda: run.stage("checking"))
        return
    try:
        _import(upload, run)
    except InputError as error:
        raise JobFailed(f"Nothing was imported.\n{error}") from error


def _start_preview(upload: Upload) -> None:
    size = sum(unpacked_size(source.path) for source in upload.sources() if source.path.exists())
    upload.lane = Lane.HEAVY if size > HEAVY else Lane.QUICK
    if size > PREVIEWED_AT_ONCE:
        upload.enqueue()
        return

    def finish(**fields: object) -> None:
        upload.row.filter(state=State.NEW).update(state=State.DONE, finished_at=timezone.now(), **fields)

    _preview(upload, finish)


def _preview(upload: Upload, finish: Callable[..., None], on_read: Callable[[], None] = lambda: None) -> None:
    remembered = dict(ColumnMapping.objects.filter(kind=upload.kind).values_list("signature", "headings"))
    choices = Choices(**upload.choices)
    mappings = remembered | dict(choices.mappings)
    try:
        reading = _read(upload, replace(choices, mappings=mappings))
    except ReadError as error:
        found = findings(error, error)
    else:
        on_read()
        try:
            found = findings(reading, _destination(upload).store(reading.records, dry_run=True))
        except InputError as error:
            found = findings(reading, error)
    # The import goes by the mappings that were shown, whatever is remembered by then.
    shown = {table["signature"] for table in found["tables"]} & mappings.keys()
    finish(findings=found, choices=upload.choices | {"mappings": {key: mappings[key] for key in shown}})
    if not found["tables"]:  # refused: no choice on the page could make these files readable
        upload.files.all().delete()


def _import(upload: Upload, run: Run) -> None:
    reading = _read(upload, Choices(**upload.choices))
    destination = _destination(upload)
    if upload.kind != Kind.PEDIGREE:
        run.stage("storing")
        with run.storing():
            _record(upload, destination, reading, destination.store(reading.records))
        return
    # A pedigree is written in many short transactions. Once it is in, a late cancel must not say otherwise.
    run.stage("checking")
    changes = destination.store(reading.records, on_progress=lambda done: run.stage("storing", done))
    with transaction.atomic():
        unfinished = upload.row.exclude(state=State.DONE)
        if unfinished.update(state=State.DONE, claim=None, error="", finished_at=timezone.now()):
            _record(upload, destination, reading, changes)


def _read(upload: Upload, choices: Choices) -> Reading[Any]:
    return KINDS[upload.kind].read(upload.sources(), choices)


def _destination(upload: Upload) -> Destination:
    return Destination(upload.kind, upload.producer, upload.summary, upload.name)


def _record(upload: Upload, destination: Destination, reading: Reading[Any], changes: Changes) -> None:
    upload.row.update(findings=findings(reading, changes), summary=destination.summary)
    for signature, headings in upload.choices.get("mappings", {}).items():
        ColumnMapping.objects.update_or_create({"headings": headings}, kind=upload.kind, signature=signature)
    text = f"Imported {upload.file_names}. {upload}."
    audit.record(audit.Action.UPLOAD, upload.uploader, text, about=upload.producer)
