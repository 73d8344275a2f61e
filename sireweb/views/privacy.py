"""A producer's data, taken away or erased, by themselves or an admin."""

from django.contrib import messages
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import allow, viewer, visible_producers
from accounts.audit import Action, record
from accounts.models import Role
from herds.downloads import download
from sireweb import producer_data


@allow(Role.PRODUCER, Role.ADMIN)
def export(request: HttpRequest, producer_id: int) -> HttpResponse:
    owner = get_object_or_404(visible_producers(viewer(request)), pk=producer_id)
    record(Action.DATA, viewer(request), f"Exported the data of {owner}.", owner)
    return download(producer_data.export(owner), f"sireweb {owner}", "zip")


@allow(Role.PRODUCER, Role.ADMIN)
def erase(request: HttpRequest, producer_id: int) -> HttpResponse:
    user = viewer(request)
    owner = get_object_or_404(visible_producers(user), pk=producer_id)
    if request.POST.get("username", "").strip().lower() != owner.username.lower():
        return render(request, "site/erase.html", {"owner": owner, "mistyped": request.method == "POST"})
    if user == owner:
        logout(request)
    producer_data.erase(owner, by=user if user.is_admin else None)
    messages.success(request, "The account and all its data are erased.")
    return redirect("accounts:people" if user.is_admin else "accounts:sign_in")
