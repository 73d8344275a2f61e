"""An import from upload to outcome. Only `process`, in the worker, looks inside the file."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from datetime import timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryFile

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.text import capfirst

from accounts.models import User
from herds import files
from jobs.models import ACTIVE, Lane, State
from jobs.running import JobFailed, Run
from surveys.answer_files import AnswerChoices, AnswerFile, AnswersError, Respondent, read_answers
from surveys.importing import storing
from surveys.models import AnswerImport, HeldFile, Survey

MOST_RESPONDENTS = 2_000  # they are stored in one transaction
HEAVY_BYTES = 100_000
FILE_KEPT = timedelta(days=1)
REPORT_KEPT = timedelta(days=7)
ERASED = "The file was deleted, because a producer was erased and it might have named them."


@transaction.atomic
def receive(survey: Survey, by: User, upload: "UploadedFile[bytes]", *, add_unknown: bool) -> AnswerImport:
    content = upload.read()
    job = AnswerImport.objects.create(
        survey=survey,
        started_by=by,
        name=upload.name or "answers",
        add_unknown=add_unknown,
        lane=Lane.HEAVY if len(content) > HEAVY_BYTES else Lane.QUICK,
    )
    HeldFile.objects.create(job=job, content=content)
    job.enqueue()
    return job


@transaction.atomic
def read_again(job: AnswerImport, choices: AnswerChoices, *, add_unknown: bool) -> None:
    """Whoever sends the page has seen its doubts, so those do not hold the import up again."""
    waiting = job.row.exclude(state__in=ACTIVE).filter(response_ids__isnull=True)
    accepted = [*job.accepted, *job.report.get("doubts", [])]
    if waiting.update(choices=asdict(choices), add_unknown=add_unknown, accepted=accepted):
        job.enqueue(again=True)


@transaction.atomic
def discard(job: AnswerImport) -> bool:
    """False if the answers are in already."""
    locked = job.row.select_for_update().filter(response_ids__isnull=True).first()
    return bool(locked and locked.delete())


def process(job: AnswerImport, run: Run) -> None:
    if not job.is_stored and not _bring_in(job, run):
        with run.storing(report=job.report):
            if not job.report.get("columns") and not job.report.get("open"):
                HeldFile.objects.filter(job=job).delete()
        return
    storing.announce(job, run)
    run.finish()


def clear_old() -> None:
    now = timezone.now()
    idle = AnswerImport.objects.exclude(state__in=ACTIVE)
    if (held := HeldFile.objects.filter(job__in=idle.filter(finished_at__lt=now - FILE_KEPT))).exists():
        held.delete()
    if (old := idle.filter(finished_at__lt=now - REPORT_KEPT)).exists():
        old.delete()


def forget_everyone() -> None:
    """A file or a report may name anyone in any spelling, so an erasure takes them all."""
    AnswerImport.objects.filter(response_ids__isnull=True).update(
        state=State.FAILED, claim=None, error=ERASED, finished_at=timezone.now()
    )
    AnswerImport.objects.update(name="", report={}, choices={}, accepted=[])
    HeldFile.objects.all().delete()


def _bring_in(job: AnswerImport, run: Run) -> bool:
    """False if a fault or a doubt needs the person, which `job.report` then tells."""
    if not job.started_by.is_active or job.started_by.is_producer:
        raise JobFailed("Whoever started this import may no longer import answers.")
    run.stage("reading")
    try:
        reading = _read(job)
    except AnswersError as error:
        job.report = {
            "columns": list(map(asdict, error.columns)),
            "faults": _texts(job, error.faults),
            "questions": error.questions,
            "open": bool(job.choices),  # a choice may be the fault, and can be taken back
        }
        return False
    found = reading.records
    job.report = {
        "columns": list(map(asdict, found.columns)),
        "warnings": _texts(job, (notice for notice in reading.warnings if notice not in found.doubts)),
        "doubts": _texts(job, found.doubts),
    }
    if (count := len(found.respondents)) > MOST_RESPONDENTS:
        fault = f"The file has {count:,} respondents. Import at most {MOST_RESPONDENTS:,} at a time."
        job.report = {"faults": [fault]}
        return False
    if set(job.report["doubts"]) - set(job.accepted):
        return False
    run.stage("storing")
    try:
        storing.store(job, [_named(respondent, job) for respondent in found.respondents], run)
    except files.InputError as error:
        job.report["faults"] = _texts(job, error.faults)
        return False
    return True


def _read(job: AnswerImport) -> files.Reading[AnswerFile]:
    content = HeldFile.objects.filter(job=job).values_list("content", flat=True).first()
    if content is None:
        raise JobFailed("The file is no longer kept.")
    with _as_path(content) as path:
        source = files.Source(job.name, path)
        return read_answers(source, job.survey.objective_specs, AnswerChoices(**job.choices))


@contextmanager
def _as_path(content: bytes | memoryview) -> Iterator[Path]:
    """Linux can open a file that has no name, so there a killed worker leaves no copy on its disk."""
    descriptors = Path("/proc/self/fd")
    nameless = descriptors.is_dir()
    with TemporaryFile() if nameless else NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        yield descriptors / str(file.fileno()) if nameless else Path(file.name)


def _named(respondent: Respondent, job: AnswerImport) -> Respondent:
    """Row 1 of one file is not row 1 of another."""
    if not respondent.numbered:
        return respondent
    return replace(respondent, id=f"{Path(job.name).stem[:100]} {respondent.id}")


def _texts(job: AnswerImport, notices: Iterable[files.Notice]) -> list[str]:
    """Without the file's name, which heads the page."""
    bare = (replace(notice, file="") if notice.file == job.name else notice for notice in notices)
    return [capfirst(str(notice).replace("\0", "")[:1000]) for notice in bare]
