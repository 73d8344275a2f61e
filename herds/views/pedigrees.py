from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds.models import Pedigree
from herds.store.pedigrees import retire_pedigree
from herds.views.lookups import page_of, visible_herds
from wording import Sentence, Severity

REMOVED = Sentence("pedigree.removed", Severity.NOTE, "{pedigree} is removed.")
LOGGED = Sentence("log.removed_pedigree", Severity.NOTE, "Removed the pedigree {pedigree}")


@allow(*EVERYONE)
def index(request: HttpRequest) -> HttpResponse:
    pedigrees = Pedigree.objects.live().filter(Q(herd=None) | Q(herd__in=visible_herds(request)))
    query = request.GET.get("q", "").strip()
    found = pedigrees.filter(Q(name__icontains=query) | Q(herd__name__icontains=query))
    page = page_of(request, found.select_related("herd").order_by("-pk"))
    return render(request, "herds/pedigrees.html", {"page": page})


@allow(*EVERYONE)
def remove(request: HttpRequest, pedigree_id: int) -> HttpResponse:
    pedigrees = Pedigree.objects.live()
    if not viewer(request).is_admin:
        pedigrees = pedigrees.filter(herd__in=visible_herds(request))
    pedigree = get_object_or_404(pedigrees, pk=pedigree_id)
    if request.method != "POST":
        return render(request, "herds/remove_pedigree.html", {"pedigree": pedigree})
    owner = pedigree.herd.producer if pedigree.herd else None
    audit.record(audit.Action.DATA, viewer(request), LOGGED(pedigree=str(pedigree)), owner)
    retire_pedigree(pedigree)
    messages.success(request, str(REMOVED(pedigree=str(pedigree))))
    return redirect("herds:pedigrees")
