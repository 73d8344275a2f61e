"""Names the cause where a request cannot be read, or does not fit its schema."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from herds.files import limits
from sireweb.rest.errors import Refusal, error_response, problem
from wording import Sentence, Severity

UNREADABLE = Sentence("rest.unreadable", Severity.ERROR, "The request cannot be read: {reason}")
TOO_LARGE = Sentence(
    "rest.too_large", Severity.ERROR, "The request is over the limit of {megabytes:.1f} MB. Send it in parts."
)
INVALID = Sentence("rest.invalid", Severity.ERROR, "{field}: {reason}")


def invalid(errors: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Pydantic's errors, whose reasons are in English."""
    found = [(".".join(map(str, error["loc"])), error["msg"]) for error in errors][: limits.LISTED_NOTICES]
    return [problem(422, INVALID(field=field or "body", reason=reason), field) for field, reason in found]


def _invalid(request: HttpRequest, error: Any) -> HttpResponse:
    return error_response(request, 422, invalid(map(_as_sent, error.errors)), {})


def _as_sent(error: dict[str, Any]) -> dict[str, Any]:
    """The library starts a place with its source, and for a body with the name of the view's parameter."""
    return error | {"loc": error["loc"][2 if error["loc"][0] == "body" else 1 :]}


def _unreadable(request: HttpRequest, error: Any) -> HttpResponse:
    cause = error.__cause__ if isinstance(error, HttpError) and error.__cause__ else error
    if isinstance(cause, RequestDataTooBig):
        most = (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) / limits.MEGABYTE
        return Refusal(413, TOO_LARGE(megabytes=most)).response(request)
    return Refusal(400, UNREADABLE(reason=str(cause))).response(request)


def _refused(request: HttpRequest, error: Any) -> HttpResponse:
    response: HttpResponse = error.response(request)
    return response


def answer_for(api: NinjaAPI) -> None:
    api.add_exception_handler(Refusal, _refused)
    api.add_exception_handler(ValidationError, _invalid)
    for kind in (HttpError, MultiPartParserError, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent):
        api.add_exception_handler(kind, _unreadable)
