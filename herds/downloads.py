"""Files for the browser to save. Every download on the site goes through here."""

import threading
import time
from collections.abc import Callable

from django.db.models import F
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import get_language, gettext

from jobs import parts
from jobs.models import ACTIVE, Download, DownloadPart, Lane, State

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}
LONGEST_WAIT = 300  # seconds
_waiting = threading.Semaphore(2)  # leaves half of a web process's threads for pages


def download(content: bytes, title: str, extension: str) -> HttpResponse:
    response = HttpResponse(content, content_type=CONTENT_TYPES[extension])
    response["Content-Disposition"] = content_disposition_header(True, _name(title, extension)) or ""
    return response


def large_download(
    request: HttpRequest,
    maker: Callable[..., bytes],
    arguments: list[int | str],
    title: str,
    extension: str,
    *,
    unchanging: bool = False,
) -> HttpResponseBase:
    """A worker calls `maker`. A browser watches a progress page at this address, and a program waits.

    The caller has checked that this visitor may have the file. One that is `unchanging` is made only once.
    """
    recipe = {
        "maker": f"{maker.__module__}.{maker.__name__}",
        "arguments": arguments,
        "language": get_language(),
    }
    same = Download.objects.filter(**recipe)
    asked = request.GET.get("download", "")
    if job := same.filter(pk=int(asked) if asked.isdecimal() and len(asked) < 18 else 0).first():
        if job.is_done and "save" in request.GET:
            return _file(job, title, extension)
        return render(request, "jobs/download.html", {"job": job, "name": _name(title, extension)})
    job = same.filter(state__in=(*ACTIVE, State.DONE) if unchanging else ACTIVE).last()
    if job is None:
        job = Download.objects.create(lane=Lane.HEAVY, **recipe)
        job.enqueue()
    if asked or (job.is_active and "text/html" in request.headers.get("Accept", "")):
        return redirect(f"{request.path}?download={job.pk}")
    job = _awaited(job)
    if job.is_done:
        return _file(job, title, extension)
    cause = job.failure or gettext("The file is still being made. Ask again in a minute.")
    return HttpResponse(str(cause), "text/plain; charset=utf-8", status=503, headers={"Retry-After": "60"})


def _name(title: str, extension: str) -> str:
    """`title` may be users' text: only its letters and digits reach the file name."""
    return f"{slugify(title)[:80] or 'sireweb'}.{extension}"


def _awaited(job: Download) -> Download:
    if _waiting.acquire(blocking=False):
        try:
            give_up = time.monotonic() + LONGEST_WAIT
            while job.is_active and not job.is_unattended and time.monotonic() < give_up:
                time.sleep(0.25)
                job = job.row.first() or Download(
                    error=gettext("What this file was to hold has changed. Ask again.")
                )
        finally:
            _waiting.release()
    return job


def _file(job: Download, title: str, extension: str) -> FileResponse:
    return FileResponse(
        parts.read(DownloadPart.objects.filter(download=job, claim=F("download__made_by"))),
        as_attachment=True,
        filename=_name(title, extension),
        content_type=CONTENT_TYPES[extension],
        headers={"Content-Encoding": "identity"},  # it is compressed already, so GZipMiddleware passes it by
    )
