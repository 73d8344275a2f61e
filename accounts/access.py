"""Who may open which view, and whose data they may see there."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib.auth import login
from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.http.response import HttpResponseBase
from django.utils.cache import patch_cache_control

from accounts.models import Role, User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])

STAFF = (Role.AGENT, Role.ADMIN)
EVERYONE = (Role.PRODUCER, *STAFF)
PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"
_LINK_SURVEY = "link_survey"


@dataclass(frozen=True)
class Rule:
    roles: tuple[Role, ...] | None  # None lets strangers in
    link: bool
    token: bool = False


def allow(*roles: Role, link: bool = False) -> Callable[[View], View]:
    """Open a view to these roles, and with `link` to a producer who came by a personal link."""

    def declare(view: View) -> View:
        vars(view)["access"] = Rule(roles, link)
        return view

    return declare


def public(view: View) -> View:
    vars(view)["access"] = Rule(None, link=True)
    return view


def by_token(view: View) -> View:
    """For a view of the API, which checks a farm's token itself. A session counts for nothing there."""
    vars(view)["access"] = Rule(None, link=True, token=True)
    return view


class AccessMiddleware:
    """Applies each view's rule. A view that declares none is closed to everyone."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if "Cache-Control" not in response:
            patch_cache_control(response, private=True, no_cache=True)
        return response

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: object) -> HttpResponse | None:
        rule: Rule | None = getattr(view, "access", None)
        if rule is None:
            raise PermissionDenied
        if "%00" in request.get_full_path():  # PostgreSQL cannot even search for a NUL
            return HttpResponseBadRequest()
        if rule.token:
            request.user = AnonymousUser()
        if rule.roles is None:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if viewer(request).role not in rule.roles or (link_survey_id(request) is not None and not rule.link):
            raise PermissionDenied
        return None


def viewer(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def visible_producers(user: User) -> QuerySet[User]:
    producers = User.objects.filter(role=Role.PRODUCER)
    if user.is_admin:
        return producers
    return producers.filter(pk=user.pk) if user.is_producer else producers.filter(agents=user)


def sign_in_by_link(request: HttpRequest, producer: User, survey_id: int) -> None:
    """Start a session that reaches only this survey and its plans."""
    login(request, producer, backend=PASSWORD_BACKEND)
    request.session[_LINK_SURVEY] = survey_id


def link_survey_id(request: HttpRequest) -> int | None:
    survey_id: int | None = request.session.get(_LINK_SURVEY)
    return survey_id
