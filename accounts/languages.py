"""A visitor's language: the one chosen on this device, else the account's, else the browser's."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from accounts.access import public
from accounts.models import User
from wording.language import LANGUAGES


class LanguageMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        code = (
            _chosen_here(request)
            or getattr(request.user, "language", "")
            or translation.get_language_from_request(request)
        )
        with translation.override(code):
            response = self.get_response(request)
        response.headers.setdefault("Content-Language", code)
        patch_vary_headers(response, ("Accept-Language", "Cookie"))
        return response


@public
@require_POST
def switch(request: HttpRequest) -> HttpResponse:
    code = request.POST.get("language", "")
    if code not in LANGUAGES:
        return HttpResponse(status=400)
    if request.user.is_authenticated:
        User.objects.filter(pk=request.user.pk).update(language=code)
    return set_language(request)


def switch_context(request: HttpRequest) -> dict[str, Any]:
    """A context processor. The answer to a form may have no address of its own, so it leads to the form."""
    here = request.get_full_path() if request.method == "GET" else request.headers.get("Referer", "/")
    others = [(code, name) for code, name in LANGUAGES.items() if code != translation.get_language()]
    return {"other_languages": others, "after_switching": here}


@receiver(user_logged_in)
def _keep_choice(request: HttpRequest, user: User, **_: object) -> None:
    """One made before signing in goes to the account, for its e-mails and its other devices."""
    if not user.language and (code := _chosen_here(request)):
        user.language = code
        user.save(update_fields=["language"])


def _chosen_here(request: HttpRequest) -> str:
    code = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
    return code if code in LANGUAGES else ""
