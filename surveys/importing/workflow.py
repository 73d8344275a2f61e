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

from accounts.models import User
from herds import files
from jobs import sqlite
from jobs.models import ACTIVE, Lane, failed
from jobs.running import JobFailed, Run
from surveys.answer_files import AnswerChoices, AnswerFile, AnswersError, Respondent, read_answers
from surveys.importing import storing
from surveys.models import AnswerImport, HeldFile, Survey
from wording import Sentence, Severity

ERASED = Sentence(
    "answer_imports.erased",
    Severity.ERROR,
    "The file was deleted, because a producer was erased and it might have named them.",
)
NOT_ALLOWED = Sentence(
    "answer_imports.not_allowed", Severity.ERROR, "Whoever started this import may no longer import answers."
)
FILE_GONE = Sentence("answer_imports.file_gone", Severity.ERROR, "The file is no longer kept.")
TOO_MANY_RESPONDENTS = Sentence(
    "answer_imports.too_many_respondents",
    Severity.ERROR,
    "The file has {count:,} respondent. Import at most {most:,} at a time.",
    "The file has {count:,} respondents. Import at most {most:,} at a time.",
)

MOST_RESPONDENTS = 2_000  # they are stored in one transaction
HEAVY_BYTES = 100_000
FILE_KEPT = timedelta(days=1)
REPORT_KEPT = timedelta(days=7)
LONGEST_NOTICE = 1000


@transaction.atomic
def receive(survey: Survey, by: User, upload: "UploadedFile[bytes]", *, add_unknown: bool) -> AnswerImport:
    content = upload.read()
    sqlite.need_room(len(content))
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
    AnswerImport.objects.filter(response_ids__isnull=True).update(**failed(ERASED()))
    AnswerImport.objects.update(name="", report={}, choices={}, accepted=[])
    HeldFile.objects.all().delete()


def _bring_in(job: AnswerImport, run: Run) -> bool:
    """False if a fault or a doubt needs the person, which `job.report` then tells."""
    if not job.started_by.is_active or job.started_by.is_producer:
        raise JobFailed(NOT_ALLOWED())
    run.stage("reading")
    try:
        reading = _read(job)
    except AnswersError as error:
        job.report = {
            "columns": list(map(asdict, error.columns)),
            "faults": _messages(job, error.faults),
            "questions": error.questions,
            "open": bool(job.choices),  # a choice may be the fault, and can be taken back
        }
        return False
    found = reading.records
    job.report = {
        "columns": list(map(asdict, found.columns)),
        "warnings": _messages(job, (notice for notice in reading.warnings if notice not in found.doubts)),
        "doubts": _messages(job, found.doubts),
    }
    if (count := len(found.respondents)) > MOST_RESPONDENTS:
        fault = TOO_MANY_RESPONDENTS(count, most=MOST_RESPONDENTS)
        job.report = {"faults": [fault]}
        return False
    if set(job.report["doubts"]) - set(job.accepted):
        return False
    run.stage("storing")
    try:
        storing.store(job, [_named(respondent, job) for respondent in found.respondents], run)
    except files.InputError as error:
        job.report["faults"] = _messages(job, error.faults)
        return False
    return True


def _read(job: AnswerImport) -> files.Reading[AnswerFile]:
    content = HeldFile.objects.filter(job=job).values_list("content", flat=True).first()
    if content is None:
        raise JobFailed(FILE_GONE())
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


def _messages(job: AnswerImport, notices: Iterable[files.Notice]) -> list[str]:
    """Without the file's name, which heads the page."""
    bare = (replace(notice, file="") if notice.file == job.name else notice for notice in notices)
    messages = (notice.with_place for notice in bare)
    return [message if len(message) <= LONGEST_NOTICE else message[:LONGEST_NOTICE] for message in messages]
