"""A producer's data, taken away or erased, by themselves or an admin."""

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext

from accounts.access import allow, viewer, visible_producers
from accounts.audit import Action, record
from accounts.models import Role
from herds.downloads import download, large_download
from sireweb import producer_data
from wording import Sentence, Severity

EXPORTED = Sentence("log.exported", Severity.NOTE, "Exported the data of {person}.")


@allow(Role.PRODUCER, Role.ADMIN)
def export(request: HttpRequest, producer_id: int) -> HttpResponseBase:
    owner = get_object_or_404(visible_producers(viewer(request)), pk=producer_id)
    title = f"sireweb {owner}"
    response: HttpResponseBase
    if producer_data.is_large(owner):
        response = large_download(request, producer_data.export, [owner.pk], title, "zip")
    else:
        response = download(producer_data.export(owner.pk), title, "zip")
    if "Content-Disposition" in response:  # the file itself, and not its progress page
        record(Action.DATA, viewer(request), EXPORTED(person=str(owner)), owner)
    return response


@allow(Role.PRODUCER, Role.ADMIN)
def erase(request: HttpRequest, producer_id: int) -> HttpResponse:
    user = viewer(request)
    owner = get_object_or_404(visible_producers(user), pk=producer_id)
    if request.POST.get("username", "").strip().lower() != owner.username.lower():
        return render(request, "site/erase.html", {"owner": owner, "mistyped": request.method == "POST"})
    if user == owner:
        logout(request)
    producer_data.erase(owner, by=user if user.is_admin else None)
    messages.success(request, gettext("The account and all its data are erased."))
    return redirect("accounts:people" if user.is_admin else "accounts:sign_in")
