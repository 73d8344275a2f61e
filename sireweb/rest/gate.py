"""Lets a request in by its token, and finds what that token may reach."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from ninja.security import HttpBearer

from accounts.models import User
from herds.models import Herd
from sireweb.rest import rate, tokens
from sireweb.rest.errors import Refusal
from sireweb.rest.icar_schemas import HERD_SCHEME
from sireweb.rest.models import Token
from wording import Sentence, Severity

NO_TOKEN = Sentence(
    "rest.no_token", Severity.ERROR, "Send the farm’s token in the header “Authorization: Bearer”."
)
UNKNOWN_TOKEN = Sentence(
    "rest.unknown_token", Severity.ERROR, "This site knows no such token. Check that all of it was copied."
)
REVOKED_TOKEN = Sentence(
    "rest.revoked_token", Severity.ERROR, "This token was revoked. Make a new one on the site."
)
LAPSED_TOKEN = Sentence(
    "rest.lapsed_token",
    Severity.ERROR,
    "Whoever made this token may no longer open the farm, or the farm’s account is switched off.",
)
TOO_MANY = Sentence(
    "rest.too_many_requests",
    Severity.ERROR,
    "A token may make {count:,} request a minute. Wait, and send this one again.",
    "A token may make {count:,} requests a minute. Wait, and send this one again.",
)
NO_HERD = Sentence("rest.no_herd", Severity.ERROR, "This farm has no herd {id}.")
NO_LOCATION = Sentence(
    "rest.no_location", Severity.ERROR, "This farm has no such location. /api/v1/locations lists its own."
)

CHALLENGE = {"WWW-Authenticate": "Bearer"}


class FarmToken(HttpBearer):
    def __call__(self, request: HttpRequest) -> Token:
        token: Token | None = super().__call__(request)
        if token is None:
            raise Refusal(401, NO_TOKEN(), headers=CHALLENGE)
        if seconds := rate.wait(token):
            raise Refusal(429, TOO_MANY(settings.API_RATE), headers={"Retry-After": str(seconds)})
        # Before the library reads a body, so that none is read for another farm's herd.
        place = request.resolver_match.kwargs if request.resolver_match else {}
        vars(request)["herd"] = _herd_at(place, token.producer)
        return token

    def authenticate(self, request: HttpRequest, token: str) -> Token:
        found = tokens.find(token.strip())
        if found is None:
            raise Refusal(401, UNKNOWN_TOKEN(), headers=CHALLENGE)
        if found.revoked_at or found.has_lapsed:
            raise Refusal(401, REVOKED_TOKEN() if found.revoked_at else LAPSED_TOKEN(), headers=CHALLENGE)
        return found


def token_of(request: HttpRequest) -> Token:
    token: Token = vars(request)["auth"]
    return token


def farm_of(request: HttpRequest) -> User:
    """A token acts as the producer, so one that an admin made can do no more than the farm can."""
    return token_of(request).producer


def herd_of(request: HttpRequest) -> Herd:
    """The one that the address names."""
    herd: Herd = vars(request)["herd"]
    return herd


def _herd_at(place: Mapping[str, Any], farm: User) -> Herd | None:
    if "herd_id" in place:
        if herd := farm.herds.filter(pk=place["herd_id"]).first():
            return herd
        raise Refusal(404, NO_HERD(id=place["herd_id"]))
    if "location_id" in place:
        for herd in farm.herds.all():
            if (place["location_scheme"], place["location_id"]) == (HERD_SCHEME, str(herd.pk)):
                return herd
        raise Refusal(404, NO_LOCATION())
    return None
