from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds.forms import RemoveHerdForm
from herds.views.lookups import farm_address, visible_herds
from wording import Sentence, Severity

REMOVED = Sentence("herd.removed", Severity.NOTE, "{herd} is removed.")
LOGGED = Sentence("log.removed_herd", Severity.NOTE, "Removed the herd {herd}, with its plans.")


@allow(*EVERYONE)
def remove_herd(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    form = RemoveHerdForm(herd, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "herds/remove_herd.html", {"herd": herd, "form": form})
    with transaction.atomic():
        audit.record(audit.Action.DATA, viewer(request), LOGGED(herd=herd.full_name), herd.producer)
        herd.delete()
    messages.success(request, str(REMOVED(herd=herd.name)))
    return redirect(farm_address(request, herd.producer_id))
