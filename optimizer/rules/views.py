from datetime import timedelta

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow
from herds.models import Herd
from herds.views.lookups import visible_herds
from optimizer.models import DiscountUpload, HerdRules, Purpose
from optimizer.planning.options import SOLVING
from optimizer.rules import discount_uploads, entries
from optimizer.rules.buying_forms import DiscountFileForm, DiscountForm, HeifersForm
from optimizer.rules.catalogue import Catalogue
from optimizer.rules.entry_forms import BullForm, CowForm, EntryForm, TraitLimitForm
from optimizer.rules.forms import LimitsForm

ENTRIES_PER_PAGE = 25
UPLOAD_SHOWN = timedelta(minutes=30)
ENTRY_FORMS = (BullForm, CowForm, TraitLimitForm, DiscountForm, HeifersForm)


def _herd(request: HttpRequest, herd_id: int) -> Herd:
    return get_object_or_404(visible_herds(request), pk=herd_id)


def _saved(request: HttpRequest, herd: Herd, outcome: str = "") -> HttpResponse:
    messages.success(request, f"The rules are saved. {outcome}".strip())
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
                return _saved(request, herd, form.outcome if isinstance(form, EntryForm) else "")
        forms[sent] = form
    file_form = (
        DiscountFileForm(request.POST, request.FILES) if sent == "discount-file" else DiscountFileForm()
    )
    if file_form.is_valid():
        discount_uploads.receive(herd, file_form.cleaned_data["file"])
        return redirect("rules:rules", herd.pk)
    text = request.GET.get("q", "").strip().casefold()
    listed = entries.entries(HerdRules.of(herd), catalogue)
    found = [entry for entry in listed if text in f"{entry.subject} {entry.rule}".casefold()]
    plan = herd.plans.filter(purpose=Purpose.PORTFOLIO).first()
    context = {
        "herd": herd,
        "catalogue": catalogue,
        "limits": forms.pop("limits"),
        "entry_forms": forms.values(),
        "file_form": file_form,
        "upload": DiscountUpload.objects.filter(
            herd=herd, created_at__gt=timezone.now() - UPLOAD_SHOWN
        ).first(),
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
