"""Every error under /api/ is JSON in ICAR's form, whether a view, the library or a middleware refuses."""

from collections.abc import Callable, Iterable, Mapping
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase

from jobs.running import DISK_FULL
from wording import Message, Sentence, Severity

BAD_REQUEST = Sentence(
    "rest.bad_request",
    Severity.ERROR,
    "The address holds a NUL, or names a host that is not this site’s (SIREWEB_URL).",
)
NO_ROUTE = Sentence(
    "rest.no_route", Severity.ERROR, "Nothing has this address. /api/v1/openapi.json lists those that exist."
)
WRONG_METHOD = Sentence("rest.wrong_method", Severity.ERROR, "This address takes only {methods}.")
UNEXPECTED = Sentence(
    "rest.unexpected",
    Severity.ERROR,
    "Something went wrong inside Sireweb. If it happens again, ask your admin to look at the server’s log.",
)

ROOT = "/api/"
BATCHES = "/api/v1/batches/"


def problem(status: int, message: Message, instance: str = "", severity: str = "Error") -> dict[str, Any]:
    return {
        "type": message.code,
        "severity": severity,
        "status": status,
        "title": HTTPStatus(status).phrase,
        "detail": str(message),
        **({"instance": instance} if instance else {}),
    }


class Refusal(Exception):
    """`instance` names the part of the request that is to blame."""

    def __init__(
        self, status: int, message: Message, instance: str = "", headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.status, self.problem, self.headers = status, problem(status, message, instance), headers or {}

    def response(self, request: HttpRequest) -> HttpResponse:
        return error_response(request, self.status, [self.problem], self.headers)


def error_response(
    request: HttpRequest, status: int, problems: Iterable[dict[str, Any]], headers: Mapping[str, str]
) -> HttpResponse:
    """ICAR answers a batch with a list of results, even where it refuses the whole."""
    body = [{"messages": list(problems)}] if request.path.startswith(BATCHES) else {"errors": list(problems)}
    return JsonResponse(body, safe=False, status=status, headers=dict(headers))


class JsonErrorsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        status = response.status_code
        if status < 400 or not request.path.startswith(ROOT) or "json" in response.get("Content-Type", ""):
            return response
        allowed = response.get("Allow", "")
        causes = {400: BAD_REQUEST(), 404: NO_ROUTE(), 405: WRONG_METHOD(methods=allowed), 507: DISK_FULL()}
        headers = {"Allow": allowed} if allowed else {}
        reply = Refusal(status, causes.get(status, UNEXPECTED()), headers=headers).response(request)
        # Django logs a failure once, and knows that it has by this mark.
        vars(reply)["_has_been_logged"] = getattr(response, "_has_been_logged", False)
        return reply
