from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts import audit
from accounts.access import allow, viewer
from accounts.models import Role
from herds.models import Pedigree
from herds.store.pedigrees import retire_pedigree
from herds.views.lookups import page_of


@allow(Role.ADMIN)
def index(request: HttpRequest) -> HttpResponse:
    pedigrees = Pedigree.objects.live().select_related("herd").order_by("-pk")
    query = request.GET.get("q", "").strip()
    found = pedigrees.filter(Q(name__icontains=query) | Q(herd__name__icontains=query))
    return render(request, "herds/pedigrees.html", {"page": page_of(request, found)})


@allow(Role.ADMIN)
def remove(request: HttpRequest, pedigree_id: int) -> HttpResponse:
    pedigree = get_object_or_404(Pedigree.objects.live(), pk=pedigree_id)
    if request.method != "POST":
        return render(request, "herds/remove_pedigree.html", {"pedigree": pedigree})
    owner = pedigree.herd.producer if pedigree.herd else None
    audit.record(audit.Action.DATA, viewer(request), f"Removed the pedigree {pedigree}", owner)
    retire_pedigree(pedigree)
    messages.success(request, f"{pedigree} is removed.")
    return redirect("herds:pedigrees")
