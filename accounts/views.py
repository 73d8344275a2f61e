"""The admin's pages for people and the log."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from accounts.access import allow, viewer
from accounts.addresses import site_address
from accounts.audit import Action, record
from accounts.forms import PersonForm
from accounts.models import LogEntry, Role, User
from accounts.people import save_person
from accounts.sign_in import password_path
from wording import Sentence, Severity

PERSON_SAVED = Sentence("accounts.person_saved", Severity.NOTE, "{person} is saved.")
LINK_MADE = Sentence("log.link_made", Severity.NOTE, "Made a password link for {person}.")

PER_PAGE = 50


@allow(Role.ADMIN)
def people(request: HttpRequest) -> HttpResponse:
    found = User.objects.filter(User.matching(request.GET.get("q", ""))).prefetch_related("agents")
    page = Paginator(found, PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "accounts/people.html", {"page": page})


@allow(Role.ADMIN)
def person(request: HttpRequest, person_id: int | None = None) -> HttpResponse:
    editor = viewer(request)
    instance = get_object_or_404(User, pk=person_id) if person_id is not None else None
    heading = str(instance or gettext("Add a person"))
    form = PersonForm(request.POST or None, instance=instance, editor=editor)
    if not form.is_valid():
        return render(request, "accounts/person.html", {"form": form, "person": instance, "heading": heading})
    saved = save_person(form, editor)
    if saved == editor:
        update_session_auth_hash(request, saved)
    messages.success(request, PERSON_SAVED(person=str(saved)))
    return redirect("accounts:person", saved.pk)


@allow(Role.ADMIN)
@require_POST
def password_link(request: HttpRequest, person_id: int) -> HttpResponse:
    whose = get_object_or_404(User, pk=person_id)
    record(Action.PEOPLE, viewer(request), LINK_MADE(person=str(whose)), whose)
    link = site_address(request) + password_path(whose)
    return render(request, "accounts/password_link.html", {"person": whose, "link": link})


@allow(Role.ADMIN)
def log(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "").strip()
    entries = LogEntry.objects.filter(Q(text__icontains=search) | User.matching(search, "actor__"))
    page = Paginator(entries.select_related("actor"), PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "accounts/log.html", {"page": page})
