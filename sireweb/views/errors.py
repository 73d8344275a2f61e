import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from jobs import disk, sqlite


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception, wherever in a view or a middleware that arose."""
    if not disk.is_to_blame(sys.exception()):
        return defaults.server_error(request)
    sqlite.empty_log()
    return HttpResponse(render_to_string("jobs/disk_full.html"), status=507)
