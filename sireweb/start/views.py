from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from accounts import audit
from accounts.access import EVERYONE, allow, viewer, visible_producers
from accounts.models import User
from herds.breeding.candidates import NO_PRICE
from herds.models import SireSummary, Upload
from herds.models.upload import Kind
from herds.uploads import workflow
from herds.uploads.importing import default_name, summary_named
from herds.views.lookups import farm_address, row_or_none, visible_uploads
from herds.views.offers import Offer, asked_farm
from sireweb.start.forms import PriceForm, StartForm
from sireweb.start.planning import plan_with
from surveys import ready_made
from surveys.invitations import add_producer
from wording import Message, Sentence, Severity, phrase

ASSUMED = Sentence("log.assumed_price", Severity.NOTE, "Assumed {price} for the unpriced bulls of {summary}.")
NO_BULLS = phrase("That bull list is no longer on file. Choose another, or upload one.")


@allow(*EVERYONE)
def new(request: HttpRequest) -> HttpResponse:
    user = viewer(request)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = StartForm(user, asked_farm(request), *posted)
    if not form.is_valid():
        return render(request, "site/start.html", {"form": form})
    data = form.cleaned_data
    farm = form.farm or add_producer(user, data["farm_name"])
    if files := data["bull_files"]:
        name = default_name(Kind.SIRES, files[0].name)
        summary = summary_named(name, farm)
        bulls = Upload(kind=Kind.SIRES, uploader=user, producer=farm, name=name, summary=summary)
        workflow.receive(bulls, files)
        query = {"bulls": bulls.pk}
    else:
        query = {"summary": data["summary"].pk}
    cows = Upload(kind=Kind.HERD, uploader=user, producer=farm, new_herd=True)
    workflow.receive(cows, data["herd_files"])
    return redirect(reverse("start:check", args=[cows.pk], query=query))


@allow(*EVERYONE)
def check(request: HttpRequest, upload_id: int) -> HttpResponse:
    """Both previews on one page, with one button to import them."""
    cows = get_object_or_404(visible_uploads(request), pk=upload_id, kind=Kind.HERD)
    farm = get_object_or_404(User, pk=cows.producer_id)
    bulls = row_or_none(farm.uploads.filter(kind=Kind.SIRES), request.GET.get("bulls"))
    uploads = [bulls, cows] if bulls else [cows]
    if "discard" in request.POST:
        for upload in uploads:
            upload.cancel()
            workflow.discard(upload)
        return redirect(reverse("start:new", query={"producer": farm.pk}))
    ready = all(upload.is_done and not upload.has_faults for upload in uploads)
    if request.method == "POST":
        for upload in uploads if ready else ():
            workflow.confirm(upload)
        return redirect(request.get_full_path())
    if all(upload.is_imported for upload in uploads):
        asked = bulls.summary_id if bulls else request.GET.get("summary")
        return _onward(request, farm, row_or_none(SireSummary.objects.usable_by(farm), asked))
    if bulls and cows.findings:
        # The cows were traced without these bulls, so the plan says which sires were found.
        cows.findings["warnings"] = [one for one in cows.findings["warnings"] if not _is_about_links(one)]
    if bulls and bulls.findings:
        # Where most lack a price, the next page asks for one. Otherwise the plan names those left out.
        bulls.findings["warnings"] = [
            one for one in bulls.findings["warnings"] if not _is_about_no_price(one)
        ]
    busy = next((upload for upload in uploads if upload.is_active), None)
    return render(
        request, "site/check.html", {"farm": farm, "uploads": uploads, "busy": busy, "ready": ready}
    )


def _is_about_links(warning: str) -> bool:
    return isinstance(warning, Message) and warning.code.startswith("links.")


def _is_about_no_price(warning: str) -> bool:
    return isinstance(warning, Message) and warning.parameters.get("reason") == NO_PRICE()


def _onward(request: HttpRequest, farm: User, summary: SireSummary | None) -> HttpResponse:
    """Once the farm has answered, coming back to this address changes nothing."""
    if summary is None or farm.responses.exists():
        address = farm_address(request, farm.pk)
    elif (offer := Offer(summary, farm)).lacks_prices:
        return render(request, "site/price.html", {"offer": offer, "form": PriceForm()})
    else:
        address = reverse("surveys:answer", args=[ready_made.survey_on(summary, farm).pk])
    return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)


@allow(*EVERYONE)
@require_POST
def survey(request: HttpRequest, producer_id: int) -> HttpResponse:
    """Plans with the chosen bulls, by way of the ready-made survey if the farm has not answered yet."""
    farm = get_object_or_404(visible_producers(viewer(request)), pk=producer_id)
    summary = row_or_none(SireSummary.objects.usable_by(farm), request.POST.get("summary"))
    if summary is None:
        messages.error(request, str(NO_BULLS))
        return redirect(farm_address(request, farm.pk))
    herds = list(farm.herds.order_by("pk"))
    if asked := request.POST.get("herd"):
        herds = [herd for herd in herds if str(herd.pk) == asked]
    offer = Offer(summary, farm)
    settled = "priced_only" in request.POST or (herds and all(herd.settings.default_price for herd in herds))
    if not settled and offer.lacks_prices:
        form = PriceForm(request.POST if "price" in request.POST else None)
        if not form.is_valid():
            return render(request, "site/price.html", {"offer": offer, "form": form})
        offer.assume_price(price := form.cleaned_data["price"])
        deed = ASSUMED(price=f"${price:g}", summary=str(summary))
        audit.record(audit.Action.DATA, viewer(request), deed, farm)
    own, plans = plan_with(summary, farm, herds, viewer(request))
    if plans is None:
        return redirect("surveys:answer", own.pk)
    return redirect(plans[0] if len(plans) == 1 else farm_address(request, farm.pk))
