"""One cow's record, and changing it by hand."""

from contextlib import suppress

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds.breeding.plain import from_plain
from herds.files.records import CowRecord, InputError
from herds.models import Cow
from herds.tracking import Straw, cancel_breeding, editing, record_breeding, set_pen, set_status
from herds.views.lookups import visible_herds
from optimizer.planning.labels import products_by_type
from optimizer.review.status import plan_in_force
from optimizer.season.forms import BreedingForm, CowDetailsForm, SeveralCowsForm, StatusForm
from optimizer.season.matings import matings_by_cow
from optimizer.season.straw_names import straw_of
from optimizer.season.tank import tank_of
from wording import Sentence, Severity

ADDED = Sentence("log.cow_added", Severity.NOTE, "Added cow {cow} to {herd}.")
CHANGED = Sentence("log.cow_changed", Severity.NOTE, "Changed the details of cow {cow} in {herd}.")
REMOVED = Sentence("log.cow_removed", Severity.NOTE, "Took cow {cow} off the list of {herd}.")


def _cow(request: HttpRequest, herd_id: int, cow_id: int) -> Cow:
    return get_object_or_404(get_object_or_404(visible_herds(request), pk=herd_id).cow_rows, pk=cow_id)


def _record(cow: Cow) -> CowRecord:
    listed = [] if cow.left_at else [record for record in cow.herd.listed_cows() if record.id == cow.number]
    return listed[0] if listed else from_plain(CowRecord, cow.last_record or {"id": cow.number})


def _log(request: HttpRequest, deed: Sentence, cow: Cow) -> None:
    audit.record(
        audit.Action.DATA, viewer(request), deed(cow=cow.number, herd=str(cow.herd)), cow.herd.producer
    )


@allow(*EVERYONE)
def cow_page(request: HttpRequest, herd_id: int, cow_id: int) -> HttpResponse:
    cow = _cow(request, herd_id, cow_id)
    plan = plan_in_force(cow.herd)
    tank, mating = tank_of(cow.herd, plan), matings_by_cow(plan).get(cow.pk) if plan else None
    products = products_by_type(plan.report) if plan else {}
    hers = (
        [products[bull, mating["semen"]] for bull in (mating["sire"], *mating["backups"])] if mating else []
    )
    offered = [*map(straw_of, (*hers, *products.values())), *(s for s, left in tank.straws.items() if left)]
    sent = {
        name: request.POST if request.POST.get("form") == name else None for name in ("status", "breeding")
    }
    status = StatusForm(sent["status"], initial={"status": cow.status, "pen": cow.pen})
    breeding = BreedingForm(tank.names, offered, sent["breeding"])
    if status.is_valid():
        for name in status.changed_data:
            {"status": set_status, "pen": set_pen}[name](cow, status.cleaned_data[name])
        messages.success(request, _("Saved."))
        return redirect(cow)
    if breeding.is_valid():
        data = breeding.cleaned_data
        is_new = record_breeding(cow, data["straw"], data["day"], by=viewer(request))[1]
        messages.success(
            request, _("The breeding is recorded.") if is_new else _("That breeding was on record already.")
        )
        return redirect(cow)
    record = _record(cow)
    history = cow.inseminations.filter(cancelled=False).select_related("recorded_by").reverse()
    context = {
        "herd": cow.herd,
        "cow": cow,
        "record": record,
        "sire": tank.names.bull(record.sire),
        "plan": plan,
        "mating": mating,
        "choices": hers,
        "history": [(row, tank.names.product(tank.names(Straw(row.bull, row.sexed)))) for row in history],
        "status_form": status,
        "breeding_form": breeding,
    }
    return render(request, "cows/cow.html", context)


@allow(*EVERYONE)
@require_POST
def undo(request: HttpRequest, herd_id: int, cow_id: int, insemination_id: int) -> HttpResponse:
    cow = _cow(request, herd_id, cow_id)
    cancel_breeding(get_object_or_404(cow.inseminations, pk=insemination_id))
    messages.success(request, _("The breeding is taken back."))
    return redirect(cow)


@allow(*EVERYONE)
def add(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    form = CowDetailsForm(request.POST or None)
    if form.is_valid():
        try:
            cow = editing.add_cow(herd, CowRecord(**form.cleaned_data))
        except InputError as error:
            form.add_error(None, str(error.message))
        else:
            _log(request, ADDED, cow)
            messages.success(request, _("She is in the herd, and gets a bull when the plan is updated."))
            return redirect(cow)
    return render(request, "cows/details.html", {"herd": herd, "form": form})


@allow(*EVERYONE)
def change(request: HttpRequest, herd_id: int, cow_id: int) -> HttpResponse:
    cow = _cow(request, herd_id, cow_id)
    form = CowDetailsForm(request.POST or None, _record(cow), by_hand=cow.by_hand)
    if form.is_valid():
        try:
            editing.change_cow(cow, form.facts())
        except InputError as error:
            form.add_error(None, str(error.message))
        else:
            _log(request, CHANGED, cow)
            messages.success(request, _("Saved."))
            return redirect(cow)
    return render(request, "cows/details.html", {"herd": cow.herd, "cow": cow, "form": form})


@allow(*EVERYONE)
@require_POST
def remove(request: HttpRequest, herd_id: int, cow_id: int) -> HttpResponse:
    cow = _cow(request, herd_id, cow_id)
    with suppress(InputError):  # a second tap
        editing.remove_cow(cow)
        _log(request, REMOVED, cow)
    messages.success(request, _("Cow %(cow)s is off the list.") % {"cow": cow.number})
    return redirect(cow.herd)


@allow(*EVERYONE)
def several(request: HttpRequest, herd_id: int) -> HttpResponse:
    """As after the vet's pregnancy check."""
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    form = SeveralCowsForm(herd, request.POST or None)
    if not form.is_valid():
        return render(request, "cows/several.html", {"herd": herd, "form": form})
    with transaction.atomic():
        count = sum(set_status(cow, form.cleaned_data["status"]) for cow in form.cleaned_data["cows"])
    words = ngettext("%(count)d cow has her new status.", "%(count)d cows have their new status.", count)
    messages.success(request, words % {"count": count})
    return redirect("season:season", herd.pk)
