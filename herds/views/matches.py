"""The parents that a herd's files name loosely, and what each may be."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds import listings, loading
from herds.breeding import Decision
from herds.breeding.profile import profile
from herds.forms import MatchForm
from herds.models import Herd, SireSummary
from herds.pedigree.ids import parse
from herds.store.matches import store_decision
from herds.views.lookups import chosen_summary, page_of, visible_herds
from wording import Sentence, Severity, joined

LOGGED = Sentence("log.matched_parent", Severity.NOTE, "Matched a parent in {herd}: {outcome}")
NOT_SAVED = Sentence("matches.not_saved", Severity.ERROR, "Nothing was saved.")
WITHDRAWN = Sentence("matches.withdrawn", Severity.NOTE, "The answer on {parent} and {animal} is withdrawn.")
IS = Sentence("matches.is", Severity.NOTE, "{parent} is {animal}.")
IS_NOT = Sentence("matches.is_not", Severity.NOTE, "{parent} is not {animal}.")
FROM_NOW_ON = Sentence("matches.from_now_on", Severity.NOTE, "Plans solved from now on go by this.")
SAME_ID = Sentence(
    "matches.same_id",
    Severity.ERROR,
    "{animal} is the same ID. Give another ID of this animal, such as the registration.",
)
NO_SUCH_ID = Sentence(
    "matches.no_such_id",
    Severity.ERROR,
    "No animal on file has the ID {animal}. Give a NAAB code or a full registration.",
)


@allow(*EVERYONE)
def matches_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = get_object_or_404(visible_herds(request), pk=herd_id)
    summary = chosen_summary(request, herd)
    if request.method == "POST":
        _answer(request, herd, summary)
        return redirect(request.get_full_path())
    links = listings.links_of(herd, summary)
    asked = {parse(question.id).stem for question in (*links.questions, *links.matched)}
    unasked = [parent for parent in links.unmatched if parent.cows and parse(parent.id).stem not in asked]
    context = {
        "herd": herd,
        "questions": links.questions,
        "page": page_of(request, unasked),
        "linked": [parent for parent in links.matched if parent.link and not parent.link.is_confirmed],
        "answers": herd.matches.order_by("-pk"),
    }
    return render(request, "herds/matches.html", context)


def _answer(request: HttpRequest, herd: Herd, summary: SireSummary | None) -> None:
    form = MatchForm(request.POST)
    if not form.is_valid():
        messages.error(request, str(joined([NOT_SAVED(), str(next(iter(form.errors.values()))[0])])))
        return
    text, animal, answer = (form.cleaned_data[name] for name in ("text", "animal", "answer"))
    if answer == "undo":
        herd.matches.filter(text=text, animal=animal).delete()
        outcome = WITHDRAWN(parent=text, animal=animal)
    elif answer == "yes" and (fault := _fault(herd, summary, text, animal)):
        messages.error(request, str(fault))
        return
    else:
        store_decision(herd, Decision(text, animal, answer == "yes"))
        outcome = (IS if answer == "yes" else IS_NOT)(parent=text, animal=animal)
    audit.record(audit.Action.DATA, viewer(request), LOGGED(herd=str(herd), outcome=outcome), herd.producer)
    messages.success(request, str(joined([outcome, FROM_NOW_ON()])))


def _fault(herd: Herd, summary: SireSummary | None, text: str, animal: str) -> str:
    if parse(text).stem == parse(animal).stem:
        return SAME_ID(animal=animal)
    # A registration or a NAAB code may have no row yet and still tie two lines together.
    if parse(animal).kind == "barn":
        bulls = listings.bulls_of(summary, herd.producer_id)[0] if summary else []
        if not profile(animal, herd.cows(), bulls, loading.all_sources(herd, summary)):
            return NO_SUCH_ID(animal=animal)
    return ""
