"""The pages on which a farm hands out and revokes barn links."""

from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer
from accounts.addresses import site_address
from herds.views.lookups import visible_herds
from optimizer.barn_view import links
from optimizer.models import BarnLink
from surveys.links import qr_code
from wording import Sentence, Severity
from wording.language import LANGUAGES

REVOKED = Sentence(
    "barn_links.revoked",
    Severity.NOTE,
    "The link for {name} is revoked. A phone that has it forgets the herd when it next has a signal.",
)


class LinkForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Who is it for?"),
        help_text=gettext_lazy("A person or a shared phone. The breedings that they record bear this name."),
        max_length=60,
    )


@allow(*EVERYONE)
def index(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    form = LinkForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        link = links.make(herd, form.cleaned_data["name"], viewer(request))
        return redirect("barn_view:card", link.pk)
    listed = herd.barn_links.select_related("created_by").order_by(
        F("revoked_at").desc(nulls_first=True), "name"
    )
    return render(request, "barn_view/links.html", {"herd": herd, "form": form, "links": listed})


@allow(*EVERYONE)
def card(request: HttpRequest, barn_link_id: int) -> HttpResponse:
    link = _visible_link(request, barn_link_id)
    if link.revoked_at:
        return redirect("barn_view:links", link.herd_id)
    address = site_address(request) + link.get_absolute_url()
    context: dict[str, Any] = {
        "link": link,
        "herd": link.herd,
        "address": address,
        "code": qr_code(address),
        "languages": list(LANGUAGES),
        "only_local": urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"),
        "is_secure": urlsplit(address).scheme == "https",
    }
    return render(request, "barn_view/card.html", context)


@allow(*EVERYONE)
@require_POST
def revoke(request: HttpRequest, barn_link_id: int) -> HttpResponse:
    link = _visible_link(request, barn_link_id)
    links.revoke(link, viewer(request))
    messages.success(request, REVOKED(name=link.name))
    return redirect("barn_view:links", link.herd_id)


def _visible_link(request: HttpRequest, link_id: int) -> BarnLink:
    return get_object_or_404(BarnLink, pk=link_id, herd__in=visible_herds(request))
