"""Whole addresses, and what a program is told about any job."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.addresses import site_address
from herds.models import Upload
from jobs.running import DISK_FULL
from optimizer.models import Plan
from sireweb.rest.schemas import Note
from wording import Sentence, Severity

NO_WORKER = Sentence(
    "rest.no_worker", Severity.WARNING, "No worker is running, so this job waits. Tell the site’s admin."
)

POLL_SECONDS = 2  # at the least, which keeps a program that follows two jobs within the rate limit


def address(request: HttpRequest, route: str, *arguments: object) -> str:
    return site_address(request) + reverse(f"rest:{route}", args=arguments)


def job_fields(
    request: HttpRequest, response: HttpResponse, job: Upload | Plan, route: str
) -> dict[str, Any]:
    """Those of `schemas.JobOut`. The response gets the headers for following it."""
    url = address(request, route, job.pk)
    finished = job.is_done or job.is_stopped
    if request.method == "POST":
        response["Location"] = url
    if not finished:
        response["Retry-After"] = max(POLL_SECONDS, job.poll_seconds)
    trouble = job.failure or (job.waits_for_room and DISK_FULL()) or (job.is_unattended and NO_WORKER())
    return {
        "id": job.pk,
        "herd": job.herd_id,
        "finished": finished,
        "url": url,
        "page": site_address(request) + job.get_absolute_url(),
        "error": Note.of(trouble, Severity.ERROR) if trouble else None,
    }
