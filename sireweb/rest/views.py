"""The page on which a farm's tokens are made and revoked."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer, visible_producers
from accounts.addresses import site_address
from accounts.models import User
from sireweb.rest import tokens
from sireweb.rest.links import address
from sireweb.rest.v1 import PREFIX

MOST_TOKENS = 10  # each has a rate limit of its own
SHOWN_FILES = 5


class TokenForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name of the program"),
        max_length=60,
        help_text=gettext_lazy(
            "Such as “Office computer”. The log shows it beside all that the program does."
        ),
    )

    def __init__(self, farm: User, *args: Any) -> None:
        super().__init__(*args)
        self.names = [token.name.casefold() for token in tokens.live(farm)]

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if name.casefold() in self.names:  # as after reloading the page that showed the secret
            raise forms.ValidationError(
                gettext("A token has this name already. If you have lost it, revoke it and make another.")
            )
        if len(self.names) >= MOST_TOKENS:
            raise forms.ValidationError(gettext("This farm has as many tokens as it may. Revoke one first."))
        return name


@allow(*EVERYONE)
@never_cache
def tokens_page(request: HttpRequest, producer_id: int) -> HttpResponse:
    farm = get_object_or_404(visible_producers(viewer(request)), pk=producer_id)
    form = TokenForm(farm, request.POST if request.method == "POST" else None)
    # Shown in this answer, since a redirect would have to store it.
    secret = tokens.make(farm, form.cleaned_data["name"], viewer(request)) if form.is_valid() else ""
    context = {
        "farm": farm,
        "form": form,
        "secret": secret,
        "tokens": tokens.live(farm).select_related("maker"),
        "address": f"{site_address(request)}/{PREFIX}",
        "description": address(request, "description"),
        "herds": farm.herds.order_by("pk"),
        "uploads": farm.uploads.exclude(sender="").select_related("herd")[:SHOWN_FILES],
    }
    return render(request, "rest/tokens.html", context)


@allow(*EVERYONE)
@require_POST
def revoke(request: HttpRequest, producer_id: int, token_id: int) -> HttpResponse:
    farm = get_object_or_404(visible_producers(viewer(request)), pk=producer_id)
    tokens.revoke(get_object_or_404(farm.api_tokens, pk=token_id), viewer(request))
    messages.success(request, gettext("The token is revoked. The program that holds it can do nothing more."))
    return redirect("rest:tokens", farm.pk)
