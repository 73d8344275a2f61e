from django.contrib import messages
from django.db.models import Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds import listings, loading
from herds.breeding.profile import profile
from herds.files.records import InputError
from herds.forms import HerdForm
from herds.models import BreedingStatus, Pedigree, SireSummary, SuppliedInbreeding
from herds.models.cow import NOT_TO_BREED
from herds.uploads import unattended
from herds.views.lookups import chosen_summary, own_herd, page_of, visible_herds
from wording import Sentence, Severity

SETTINGS_CHANGED = Sentence("log.herd_settings", Severity.NOTE, "Changed the settings of {herd}.")


@allow(*EVERYONE)
def index(request: HttpRequest) -> HttpResponse:
    if viewer(request).is_producer and (herd := own_herd(request)):
        return redirect(herd)
    query = request.GET.get("q", "").strip()
    named = (
        Q(name__icontains=query) | Q(producer__name__icontains=query) | Q(producer__username__icontains=query)
    )
    herds = visible_herds(request).filter(named).order_by(Lower("name"), "pk")
    return render(request, "herds/index.html", {"page": page_of(request, herds)})


@allow(*EVERYONE)
def herd_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    summary = chosen_summary(request, herd)
    context = {
        "herd": herd,
        "summary": summary,
        "summaries": SireSummary.objects.usable_by(herd.producer_id),
        "pedigrees": Pedigree.objects.usable_by(herd),
        "table": SuppliedInbreeding.objects.filter(herd=herd).defer("data").first(),
        "form": HerdForm(instance=herd),
        "held": unattended.waiting(herd),
    }
    try:
        cows, overview = listings.cows_of(herd, summary)
    except InputError as error:
        return render(request, "herds/herd.html", context | {"faults": error.faults})
    statuses = dict(herd.cow_rows.filter(left_at=None).values_list("number", "status"))
    status = next((status for status in BreedingStatus if status == request.GET.get("status")), None)
    shown = [cow for cow in cows if statuses.get(cow.id) == status] if status else cows
    page = page_of(request, listings.search(shown, request.GET.get("q", "")))
    rows = {
        row.number: row for row in herd.cow_rows.filter(left_at=None, number__in=[cow.id for cow in page])
    }
    figures = {
        "overview": overview,
        "page": page,
        "lines": [(line, rows.get(line.record.id)) for line in listings.lines(page, cows, overview)],
        "status": status,
        "left_out": len(cows) - herd.cow_count,
        "estimated": sum(cow.net_merit is None for cow in cows if statuses.get(cow.id) not in NOT_TO_BREED),
    }
    return render(request, "herds/herd.html", context | figures)


@allow(*EVERYONE)
def settings(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    form = HerdForm(request.POST if request.method == "POST" else None, instance=herd)
    if not form.is_valid():
        return render(request, "herds/settings.html", {"herd": herd, "form": form})
    if form.has_changed():
        form.save()
        audit.record(audit.Action.DATA, viewer(request), SETTINGS_CHANGED(herd=str(herd)), herd.producer)
    messages.success(request, _("Saved. Plans solved from now on use these settings."))
    return redirect(herd)


@allow(*EVERYONE)
def cow_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    """Any animal that this herd's plans can see: a cow, or an ancestor."""
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    summary = chosen_summary(request, herd)
    bulls = listings.bulls_of(summary, herd.producer_id)[0] if summary else []
    spelling, male = request.GET.get("id", ""), request.GET.get("role") == "sire"
    sources = loading.all_sources(herd, summary)
    found = profile(spelling, herd.cows(), bulls, sources, male=male, decisions=herd.decisions())
    her = found.record.id if found and found.record and found.is_cow else ""
    cow = herd.cow_rows.filter(left_at=None, number=her).first()
    return render(request, "herds/animal.html", {"source": herd, "profile": found, "cow": cow})
