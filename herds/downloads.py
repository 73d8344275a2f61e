"""Files for the browser to save. Every download on the site goes through here."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def download(content: bytes, title: str, extension: str) -> HttpResponse:
    """`title` may be users' text: only its letters and digits reach the file name."""
    name = f"{slugify(title)[:80] or 'sireweb'}.{extension}"
    response = HttpResponse(content, content_type=CONTENT_TYPES[extension])
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response
