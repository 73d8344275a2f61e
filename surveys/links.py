"""Personal links: their addresses and QR codes, and the sessions that they open."""

from collections.abc import Callable

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.safestring import SafeString, mark_safe

from accounts.access import sign_in_by_link
from surveys.models import Invitation
from wording import Sentence, Severity

LINK_ENDED = Sentence(
    "invitations.link_ended",
    Severity.WARNING,
    "Your personal link has expired or was withdrawn. Your answers are kept; ask whoever sent it for a "
    "new one.",
)

_TOKEN = "link_token"


def qr_code(address: str) -> SafeString:
    import segno

    # The markup holds only the code's squares, never the address as text.
    return mark_safe(segno.make(address, error="m").svg_inline(omitsize=True, light="#fff"))


def open_session(request: HttpRequest, invitation: Invitation) -> None:
    sign_in_by_link(request, invitation.producer, invitation.survey_id)
    request.session[_TOKEN] = invitation.token


class LinkMiddleware:
    """Ends a link's session as soon as the link expires, is revoked or is replaced."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        token = request.session.get(_TOKEN)
        if token and not Invitation.objects.working().filter(token=token).exists():
            logout(request)
            messages.warning(request, LINK_ENDED())
        return self.get_response(request)
