from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow
from herds.models import Herd
from herds.views.lookups import visible_herds
from optimizer.models import DiscountUpload, HerdRules, Purpose
from optimizer.rules import discount_uploads, entries
from optimizer.rules.buying_forms import DiscountFileForm
from optimizer.rules.catalogue import Catalogue
from optimizer.rules.forms import LimitsForm
from optimizer.rules.page_parts import PARTS, PagePart
from wording import joined, phrase

ENTRIES_PER_PAGE = 25
UPLOAD_SHOWN = timedelta(minutes=30)
ENTRIES_IN_OVERVIEW = 3
BY_FORM = {part.form.prefix: part for part in PARTS.values() if part.form} | {"discount-file": PARTS["studs"]}


def _herd(request: HttpRequest, herd_id: int) -> Herd:
    return get_object_or_404(visible_herds(request), pk=herd_id)


def _back_to(herd: Herd, part: PagePart | None) -> HttpResponse:
    return redirect(reverse("rules:rules", args=[herd.pk], query={"part": part.key} if part else None))


def _saved(request: HttpRequest, herd: Herd, then: PagePart | None, outcome: str = "") -> HttpResponse:
    messages.success(request, str(joined([phrase("The rules are saved."), outcome])))
    return _back_to(herd, then)


@allow(*EVERYONE)
def rules_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    catalogue, sent = Catalogue(herd), request.POST.get("form", "")
    part = BY_FORM.get(sent) or PARTS.get(request.GET.get("part", ""))
    refused: dict[str, BaseForm] = {}
    if sent == "limits":
        with transaction.atomic():
            limits = LimitsForm(
                request.POST, instance=HerdRules.for_update(herd), section=part.section if part else ""
            )
            if limits.is_valid():
                limits.save()
                return _saved(request, herd, None)
        refused["limits"] = limits
        part = part or PARTS["mating"]  # the whole form, as it was once sent
    elif sent == "discount-file":
        refused["file_form"] = file_form = DiscountFileForm(request.POST, request.FILES)
        if file_form.is_valid():
            discount_uploads.receive(herd, file_form.cleaned_data["file"])
            return _back_to(herd, part)
    elif sent in BY_FORM and part and part.form:
        with transaction.atomic():
            refused["entry_form"] = form = part.form(HerdRules.for_update(herd), catalogue, request.POST)
            if form.is_valid():
                form.save()
                return _saved(request, herd, part, form.outcome)
    context = _context(request, herd, catalogue, part) | refused | {"refused": refused and sent}
    return render(request, f"optimizer/rules/{'part' if part else 'rules'}.html", context)


def _context(request: HttpRequest, herd: Herd, catalogue: Catalogue, part: PagePart | None) -> dict[str, Any]:
    rules, text = HerdRules.of(herd), request.GET.get("q", "").strip().casefold()
    listed = [entry for entry in entries.entries(rules, catalogue) if not part or entry.field in part.fields]
    found = [entry for entry in listed if text in f"{entry.subject!s} {entry.rule!s}".casefold()]
    plan = herd.plans.filter(purpose=Purpose.PORTFOLIO).first()
    recent = timezone.now() - UPLOAD_SHOWN
    context = {
        "herd": herd,
        "plan": plan,
        "is_applied": plan and plan.has_todays_rules,
        "upload": DiscountUpload.objects.filter(herd=herd, created_at__gt=recent).first(),
        "is_long": len(listed) > ENTRIES_PER_PAGE,
        "page": Paginator(found, ENTRIES_PER_PAGE).get_page(request.GET.get("page")),
    }
    if not part:
        held = ((part, [entry for entry in listed if entry.field in part.fields]) for part in PARTS.values())
        cards = [
            (part, part.in_force(rules), own[:ENTRIES_IN_OVERVIEW], len(own[ENTRIES_IN_OVERVIEW:]))
            for part, own in held
        ]
        return context | {"cards": cards}
    return context | {
        "part": part,
        "catalogue": catalogue,
        "limits": part.section and LimitsForm(instance=rules, section=part.section),
        "entry_form": part.form and part.form(rules, catalogue),
        "file_form": DiscountFileForm(),
    }


@allow(*EVERYONE)
@require_POST
def remove(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    field, _, key = request.POST.get("entry", "").partition(":")
    with transaction.atomic():
        entries.remove(HerdRules.for_update(herd), field, key)
    return _saved(request, herd, next((part for part in PARTS.values() if field in part.fields), None))
