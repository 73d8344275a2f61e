from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow
from herds.models import Herd
from herds.views.lookups import visible_herds
from optimizer.models import HerdRules, Purpose
from optimizer.planning.options import SOLVING
from optimizer.rules import entries
from optimizer.rules.catalogue import Catalogue
from optimizer.rules.entry_forms import BullForm, CowForm, EntryForm, TraitLimitForm
from optimizer.rules.forms import LimitsForm

ENTRIES_PER_PAGE = 25
ENTRY_FORMS = (BullForm, CowForm, TraitLimitForm)


def _herd(request: HttpRequest, herd_id: int) -> Herd:
    return get_object_or_404(visible_herds(request), pk=herd_id)


def _saved(request: HttpRequest, herd: Herd) -> HttpResponse:
    messages.success(request, "The rules are saved.")
    return redirect("rules:rules", herd.pk)


@allow(*EVERYONE)
def rules_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    catalogue = Catalogue(herd)
    forms: dict[str | None, LimitsForm | EntryForm] = {"limits": LimitsForm(instance=HerdRules.of(herd))}
    forms |= {kind.prefix: kind(HerdRules.of(herd), catalogue) for kind in ENTRY_FORMS}
    if (sent := request.POST.get("form")) in forms:
        with transaction.atomic():
            stored = HerdRules.for_update(herd)
            kind = next((kind for kind in ENTRY_FORMS if kind.prefix == sent), None)
            form = (
                kind(stored, catalogue, request.POST) if kind else LimitsForm(request.POST, instance=stored)
            )
            if form.is_valid():
                form.save()
                return _saved(request, herd)
        forms[sent] = form
    text = request.GET.get("q", "").strip().casefold()
    listed = entries.entries(HerdRules.of(herd), catalogue)
    found = [entry for entry in listed if text in f"{entry.subject} {entry.rule}".casefold()]
    plan = herd.plans.filter(purpose=Purpose.PORTFOLIO).first()
    context = {
        "herd": herd,
        "catalogue": catalogue,
        "limits": forms.pop("limits"),
        "entry_forms": forms.values(),
        "solving": SOLVING,
        "refused": sent,
        "is_long": len(listed) > ENTRIES_PER_PAGE,
        "page": Paginator(found, ENTRIES_PER_PAGE).get_page(request.GET.get("page")),
        "plan": plan,
        "is_applied": plan and plan.has_todays_rules,
    }
    return render(request, "optimizer/rules/rules.html", context)


@allow(*EVERYONE)
@require_POST
def remove(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    field, _, key = request.POST.get("entry", "").partition(":")
    with transaction.atomic():
        entries.remove(HerdRules.for_update(herd), field, key)
    return _saved(request, herd)
