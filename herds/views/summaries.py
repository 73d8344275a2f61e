from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, ProtectedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts import audit
from accounts.access import EVERYONE, allow, viewer, visible_producers
from accounts.models import User
from herds import listings, loading
from herds.breeding.profile import profile
from herds.files.records import SEXED_SUFFIX, SireRecord
from herds.forms import CandidatesForm, PricesForm
from herds.models import SireSummary
from herds.store import store_prices, store_selection
from herds.store.sires import forget_farm_prices, store_default_price, store_farm_candidates
from herds.views.lookups import page_of, visible_summaries
from herds.views.offers import Offer, asked_farm, asked_offer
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
SHARED_PRICES = Sentence("summary.shared_prices", Severity.NOTE, "Back to the shared prices of {summary}.")
SHARED_CHOICE = Sentence("summary.shared_choice", Severity.NOTE, "Back to the shared choice of bulls.")
TYPED_PRICES = Sentence("log.typed_prices", Severity.NOTE, "Typed prices for {summary}: {details}.")
CHOSE_BULLS = Sentence("log.chose_bulls", Severity.NOTE, "Chose bulls: {details}.")
FOR_FARM = Sentence("log.for_farm", Severity.NOTE, "For {farm} alone.")
REMOVED_SUMMARY = Sentence("log.removed_summary", Severity.NOTE, "Removed the sire summary {summary}.")


@allow(*EVERYONE)
def index(request: HttpRequest) -> HttpResponse:
    farm = asked_farm(request)
    every = visible_summaries(request).order_by(F("producer").asc(nulls_first=True), "-pk")
    summaries = SireSummary.objects.usable_by(farm) if farm else every
    page = page_of(request, summaries.select_related("producer"))
    offers = [Offer(summary, summary.producer or farm) for summary in page]
    return render(request, "herds/summaries.html", {"page": page, "offers": offers, "farm": farm})


@allow(*EVERYONE)
def summary_page(request: HttpRequest, summary_id: int) -> HttpResponse:
    offer, user = asked_offer(request, summary_id), viewer(request)
    summary, herd = offer.summary, offer.herd
    bulls, candidates = offer.bulls()
    groups = {"candidates": candidates.sires, **candidates.left_out}
    group = next((name for name in groups if name == request.GET.get("show")), "")
    found = listings.search(groups.get(group, bulls), request.GET.get("q", ""))
    page = page_of(request, sorted(found, key=lambda bull: (bull.net_merit is None, -(bull.net_merit or 0))))
    on_page = {bull.id for bull in page}
    shown = [bull for bull in bulls if bull.id in on_page]
    reasons = {bull.id: reason for reason, group in candidates.left_out.items() for bull in group}
    form, beef = PricesForm(page), {bull.id for bull in candidates.beef}
    lines = listings.lines(page, shown, listings.overview_of(summary, shown, herd))
    shared = _shared_otherwise(offer, bulls)
    context = {
        "summary": summary,
        "offer": offer,
        "farms": [] if user.is_producer or summary.producer_id else visible_producers(user),
        "candidates": candidates,
        "shown_group": group,
        "beef": beef,
        "may_change": offer.may_be_changed_by(user),
        "mixes_breeds": not offer.choice.selection.breeds
        and listings.mixes_breeds([bull for bull in bulls if bull.id not in beef]),
        "overview": listings.overview_of(summary, candidates.sires, herd),
        "page": page,
        "rows": [
            (line, reasons.get(bull.id), form[bull.id], form[bull.id + SEXED_SUFFIX], shared.get(bull.id))
            for line, bull in zip(lines, page, strict=True)
        ],
    }
    return render(request, "herds/summary.html", context)


def _shared_otherwise(offer: Offer, bulls: list[SireRecord]) -> dict[str, SireRecord]:
    """The bulls that the farm prices differently, as other farms have them."""
    if not offer.choice.prices:
        return {}
    pairs = zip(bulls, listings.bulls_of(offer.summary)[0], strict=True)
    return {
        own.id: bull for own, bull in pairs if (own.price, own.sexed_price) != (bull.price, bull.sexed_price)
    }


def _changeable(request: HttpRequest, summary_id: int) -> Offer:
    offer = asked_offer(request, summary_id)
    if not offer.may_be_changed_by(viewer(request)):
        raise PermissionDenied(str(SHARED()))
    return offer


def _log(request: HttpRequest, farm: User | None, *deeds: str) -> None:
    text = joined([*deeds, FOR_FARM(farm=str(farm)) if farm else ""])
    audit.record(audit.Action.DATA, viewer(request), text, farm)


@allow(*EVERYONE)
@require_POST
def prices(request: HttpRequest, summary_id: int) -> HttpResponse:
    offer = _changeable(request, summary_id)
    summary = offer.summary
    if "reset" in request.POST and offer.overlay_for:
        forget_farm_prices(summary, offer.overlay_for)
        _log(request, offer.farm, outcome := SHARED_PRICES(summary=str(summary)))
        messages.success(request, str(outcome))
        return redirect(offer.address)
    form = PricesForm(offer.bulls()[0], request.POST)
    if not form.is_valid():
        return render(request, "herds/prices.html", {"summary": summary, "offer": offer, "form": form})
    changes = store_prices(summary, form.typed(), clear=form.cleared(), producer=offer.overlay_for)
    if changes.details:
        _log(request, offer.farm, TYPED_PRICES(summary=str(summary), details=joined(changes.details, "; ")))
    messages.success(request, str(joined(changes.lines)))
    return redirect(f"{summary.get_absolute_url()}?{request.GET.urlencode()}")


@allow(*EVERYONE)
def pick_candidates(request: HttpRequest, summary_id: int) -> HttpResponse:
    offer = _changeable(request, summary_id)
    summary, (bulls, candidates) = offer.summary, offer.bulls()
    form = CandidatesForm(bulls, offer.choice, request.POST if request.method == "POST" else None)
    if "reset" in request.POST and offer.overlay_for:
        store_farm_candidates(summary, offer.overlay_for, None, None)
        deed = SHARED_CHOICE()
    elif form.is_valid():
        if offer.overlay_for:
            store_farm_candidates(summary, offer.overlay_for, form.selection(), form.default_price())
        else:
            store_selection(summary, form.selection())
            store_default_price(summary, form.default_price())
        deed = CHOSE_BULLS(details=joined(form.old_and_new(), "; "))
    else:
        context = {"summary": summary, "offer": offer, "candidates": candidates, "form": form}
        return render(request, "herds/candidates.html", context)
    outcome = CANDIDATES(len(offer.bulls()[1].sires), summary=str(summary))
    if "reset" in request.POST or form.has_changed():
        _log(request, offer.farm, deed, outcome)
    messages.success(request, str(outcome))
    return redirect(offer.address)


@allow(*EVERYONE)
def remove(request: HttpRequest, summary_id: int) -> HttpResponse:
    summary = get_object_or_404(visible_summaries(request), pk=summary_id)
    if not summary.producer_id and not viewer(request).is_admin:
        raise PermissionDenied
    if request.method != "POST":
        return render(request, "herds/remove_summary.html", {"summary": summary})
    try:
        with transaction.atomic():
            # A ready-made survey that was opened and never sent is no reason to keep it.
            summary.surveys.exclude(producer=None).filter(responses=None).delete()
            summary.delete()
    except ProtectedError:
        messages.error(request, str(IN_USE(summary=str(summary))))
    else:
        _log(request, summary.producer, REMOVED_SUMMARY(summary=str(summary)))
        messages.success(request, str(REMOVED(summary=str(summary))))
    return redirect("herds:summaries")


@allow(*EVERYONE)
def bull_page(request: HttpRequest, summary_id: int) -> HttpResponse:
    """A bull of the summary, or an ancestor."""
    offer = asked_offer(request, summary_id)
    pedigrees = loading.all_sources(offer.herd, offer.summary)
    found = profile(request.GET.get("id", ""), (), offer.bulls()[0], pedigrees, male=True)
    return render(request, "herds/animal.html", {"source": offer.summary, "profile": found})
