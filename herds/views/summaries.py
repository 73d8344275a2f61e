from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import ProtectedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts import audit
from accounts.access import EVERYONE, STAFF, allow, viewer
from accounts.models import Role
from herds import listings, loading
from herds.breeding.profile import profile
from herds.files.records import SEXED_SUFFIX
from herds.forms import CandidatesForm, PricesForm
from herds.models import SireSummary
from herds.sharing import may_change
from herds.store import store_prices, store_selection
from herds.store.sires import store_default_price
from herds.views.lookups import own_herd, page_of
from wording import Sentence, Severity, joined

CANDIDATES = Sentence(
    "summary.candidates",
    Severity.NOTE,
    "{summary} now has {count:,} candidate.",
    "{summary} now has {count:,} candidates.",
)
SHARED = Sentence(
    "summary.shared",
    Severity.ERROR,
    "Other agents' farms use this sire summary, so only an admin may change it.",
)
IN_USE = Sentence("summary.in_use", Severity.ERROR, "{summary} is kept, because a survey or a plan uses it.")
REMOVED = Sentence("summary.removed", Severity.NOTE, "{summary} is removed.")


@allow(*EVERYONE)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "herds/summaries.html", {"summaries": SireSummary.objects.order_by("-pk")})


@allow(*EVERYONE)
def summary_page(request: HttpRequest, summary_id: int) -> HttpResponse:
    summary = get_object_or_404(SireSummary, pk=summary_id)
    bulls, candidates = listings.bulls_of(summary)
    groups = {"candidates": candidates.sires, **candidates.left_out}
    found = listings.search(groups.get(request.GET.get("show", ""), bulls), request.GET.get("q", ""))
    page = page_of(request, sorted(found, key=lambda bull: (bull.net_merit is None, -(bull.net_merit or 0))))
    herd = own_herd(request)
    on_page = {bull.id for bull in page}
    shown = [bull for bull in bulls if bull.id in on_page]
    reasons = {bull.id: reason for reason, group in candidates.left_out.items() for bull in group}
    form, beef = PricesForm(page), {bull.id for bull in candidates.beef}
    lines = listings.lines(page, shown, listings.overview_of(summary, shown, herd))
    context = {
        "summary": summary,
        "candidates": candidates,
        "groups": groups,
        "beef": beef,
        "may_change": may_change(summary, viewer(request)),
        "mixes_breeds": not summary.breeds
        and listings.mixes_breeds([bull for bull in bulls if bull.id not in beef]),
        "overview": listings.overview_of(summary, candidates.sires, herd),
        "page": page,
        "rows": [
            (line, reasons.get(line.record.id), form[line.record.id], form[line.record.id + SEXED_SUFFIX])
            for line in lines
        ],
    }
    return render(request, "herds/summary.html", context)


def _changeable(request: HttpRequest, summary_id: int) -> SireSummary:
    summary = get_object_or_404(SireSummary, pk=summary_id)
    if not may_change(summary, viewer(request)):
        raise PermissionDenied(str(SHARED()))
    return summary


@allow(*STAFF)
@require_POST
def prices(request: HttpRequest, summary_id: int) -> HttpResponse:
    summary = _changeable(request, summary_id)
    form = PricesForm(listings.bulls_of(summary)[0], request.POST)
    if not form.is_valid():
        return render(request, "herds/prices.html", {"summary": summary, "form": form})
    changes = store_prices(summary, form.typed(), clear=form.cleared())
    if changes.details:
        text = f"Typed prices for {summary}: {'; '.join(changes.details)}."
        audit.record(audit.Action.DATA, viewer(request), text)
    messages.success(request, str(joined(changes.lines)))
    return redirect(f"{summary.get_absolute_url()}?{request.GET.urlencode()}")


@allow(*STAFF)
def pick_candidates(request: HttpRequest, summary_id: int) -> HttpResponse:
    summary = _changeable(request, summary_id)
    posted = request.POST if request.method == "POST" else None
    form = CandidatesForm(listings.bulls_of(summary)[0], summary, posted)
    if not form.is_valid():
        return render(request, "herds/candidates.html", {"summary": summary, "form": form})
    store_selection(summary, form.selection())
    store_default_price(summary, form.cleaned_data["default_price"])
    outcome = CANDIDATES(summary.candidate_count, summary=str(summary))
    if changed := form.old_and_new():
        audit.record(audit.Action.DATA, viewer(request), f"Chose bulls: {'; '.join(changed)}. {outcome}")
    messages.success(request, str(outcome))
    return redirect(summary)


@allow(Role.ADMIN)
def remove(request: HttpRequest, summary_id: int) -> HttpResponse:
    summary = get_object_or_404(SireSummary, pk=summary_id)
    if request.method == "POST":
        try:
            summary.delete()
        except ProtectedError:
            messages.error(request, str(IN_USE(summary=str(summary))))
        else:
            audit.record(audit.Action.DATA, viewer(request), f"Removed the sire summary {summary}.")
            messages.success(request, str(REMOVED(summary=str(summary))))
        return redirect("herds:summaries")
    return render(request, "herds/remove_summary.html", {"summary": summary})


@allow(*EVERYONE)
def bull_page(request: HttpRequest, summary_id: int) -> HttpResponse:
    """A bull of the summary, or an ancestor."""
    summary = get_object_or_404(SireSummary, pk=summary_id)
    bulls, pedigrees = listings.bulls_of(summary)[0], loading.all_sources(own_herd(request), summary)
    found = profile(request.GET.get("id", ""), (), bulls, pedigrees, male=True)
    return render(request, "herds/animal.html", {"source": summary, "profile": found})
