"""Files that take too long to make in a request. A worker makes them, and they are kept for a day."""

import io
from datetime import timedelta

from django.core.exceptions import ObjectDoesNotExist
from django.db import IntegrityError
from django.utils import timezone, translation
from django.utils.module_loading import import_string

from jobs import parts, sqlite
from jobs.models import Download, DownloadPart
from jobs.running import JobFailed, Run
from wording import Sentence, Severity

CONTENT_DELETED = Sentence(
    "jobs.content_deleted", Severity.ERROR, "What this file was to hold has been deleted."
)

KEPT = timedelta(days=1)


def make(download: Download, run: Run) -> None:
    run.stage("making")
    try:
        with translation.override(download.language):
            content = import_string(download.maker)(*download.arguments)
    except ObjectDoesNotExist as error:
        raise JobFailed(CONTENT_DELETED()) from error
    run.stage("storing")
    download.parts.exclude(claim=run.claim).delete()  # those of a run that was cut short
    sqlite.need_room(len(content))
    try:
        parts.write(DownloadPart.objects.all(), io.BytesIO(content), download=download, claim=run.claim)
    except IntegrityError:
        return  # deleted meanwhile, by an erasure
    run.finish(made_by=run.claim, size=len(content))


def clear_old() -> None:
    Download.objects.filter(created_at__lt=timezone.now() - KEPT).delete()
