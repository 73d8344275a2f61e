"""A new site's first admin is made from a link that only the server's console shows."""

from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.access import PASSWORD_BACKEND, public
from accounts.audit import Action, record
from accounts.forms import FirstAdminForm
from accounts.models import Role, User
from wording import Sentence, Severity

ADDED = Sentence("log.first_admin", Severity.NOTE, "Added {person}: the first admin.")


def setup_path() -> str | None:
    if User.objects.filter(role=Role.ADMIN).exists():
        return None
    return reverse(
        "accounts:setup", args=[salted_hmac("first admin", "", algorithm="sha256").hexdigest()[:32]]
    )


@public
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not constant_time_compare(request.path, setup_path() or ""):
        raise Http404
    form = FirstAdminForm(request.POST or None, instance=User(role=Role.ADMIN))
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    admin = form.save()
    record(Action.PEOPLE, admin, ADDED(person=str(admin)), admin)
    login(request, admin, backend=PASSWORD_BACKEND)
    return redirect("home")
