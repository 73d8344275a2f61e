"""Each view but the page serves both entrances: `herd_id` is an account's, and `barn_token` a link's."""

import hashlib
import json
from collections.abc import Callable
from functools import wraps

from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST, require_safe

from accounts.access import EVERYONE, allow, public
from herds.views.lookups import visible_herds
from optimizer.barn_view import entrances, installing, links, taps
from optimizer.barn_view.entrances import Closed, Entrance
from optimizer.barn_view.herd_copy import herd_copy

ANSWER = "Barn-Answer"  # tells the site's word from a proxy's
_with_manifest: Callable[[Callable[..., HttpResponse]], Callable[..., HttpResponse]]
_with_manifest = csp_update({"manifest-src": ["'self'"]})


@allow(*EVERYONE)
@_with_manifest
def herd_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    get_object_or_404(visible_herds(request), pk=herd_id)
    return _page(request, by_account=True)


@public
@_with_manifest
def link_page(request: HttpRequest, barn_token: str) -> HttpResponse:
    """A dead link gets the page too, which clears the phone's copy and shows what it never sent."""
    try:
        entrances.by_link(barn_token)
    except Closed as closed:
        return _page(request, by_account=False, status=closed.status)
    return _page(request, by_account=False)


def _page(request: HttpRequest, *, by_account: bool, status: int = 200) -> HttpResponse:
    return render(
        request, "barn_view/barn.html", installing.page_context(by_account=by_account), status=status
    )


def _entered(view: Callable[[HttpRequest, Entrance], HttpResponse]) -> Callable[..., HttpResponse]:
    """Checks access itself, since a script needs a reason where `allow` would give the sign-in page."""

    @public
    @wraps(view)
    def checked(request: HttpRequest, herd_id: int = 0, barn_token: str = "") -> HttpResponse:
        try:
            entrance = entrances.by_link(barn_token) if barn_token else entrances.by_account(request, herd_id)
        except Closed as closed:
            return JsonResponse({"reason": closed.reason}, status=closed.status, headers={ANSWER: "closed"})
        response = view(request, entrance)
        if response.status_code == 200:
            response[ANSWER] = "open"
        return response

    return checked


@_entered
@require_safe
def manifest(request: HttpRequest, entrance: Entrance) -> HttpResponse:
    return JsonResponse(installing.manifest(entrance), content_type="application/manifest+json")


@_entered
@require_safe
def worker(request: HttpRequest, entrance: Entrance) -> HttpResponse:
    return HttpResponse(installing.worker(), content_type="text/javascript; charset=utf-8")


@_entered
@require_safe
def copy(request: HttpRequest, entrance: Entrance) -> HttpResponse:
    """The herd is left out where the phone says that it has this very copy."""
    if entrance.link:
        links.note_use(entrance.link)
    herd = json.dumps(herd_copy(entrance.herd), separators=(",", ":"))
    tag = hashlib.sha256(herd.encode()).hexdigest()[:32]
    visitor = {
        "herd": entrance.herd_key,
        "who": entrance.who,
        "byAccount": entrance.link is None,
        "language": get_language(),
    }
    herd = "null" if request.headers.get("Barn-Copy") == tag else herd
    return HttpResponse(
        f'{{"visitor":{json.dumps(visitor)},"tag":"{tag}","herd":{herd}}}',
        content_type="application/json",
        headers={"Cache-Control": "no-store"},
    )


@csrf_exempt
@_entered
@require_POST
def records(request: HttpRequest, entrance: Entrance) -> HttpResponse:
    """A worker can get no CSRF token. JSON is the guard: a browser lets no other site send it here."""
    if request.content_type != "application/json":
        return JsonResponse({"error": "Send application/json."}, status=415)
    try:
        body = json.loads(request.body)
        sent, phone_time = body["records"], taps.read_time(body["now"])
    except (ValueError, TypeError, KeyError, RecursionError):
        return JsonResponse(
            {"error": "Send an object with `records`, and `now` with its offset."}, status=400
        )
    if not isinstance(sent, list) or len(sent) > taps.MOST_AT_ONCE:
        return JsonResponse({"error": f"Send a list of at most {taps.MOST_AT_ONCE} records."}, status=400)
    return JsonResponse({"refusals": taps.take(entrance, sent, phone_time)})
