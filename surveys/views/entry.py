from itertools import combinations

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import STAFF, allow, viewer, visible_producers
from surveys import responses
from surveys.access import visible_surveys
from surveys.ahp.scale import STRONGEST, WORDS
from surveys.forms.entry import PaperForm
from surveys.models import Source
from wording import Sentence, Severity

SAVED = Sentence("paper.saved", Severity.NOTE, "The answers are saved. Check them against the sheet.")


@allow(*STAFF)
def questionnaire(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    context = {
        "survey": survey,
        "pairs": list(combinations(survey.objective_specs, 2)),
        "marks": [*range(STRONGEST, 1, -1), *range(1, STRONGEST + 1)],
        "words": [(number, words) for number, words in WORDS.items() if number % 2],
    }
    return render(request, "surveys/questionnaire.html", context)


@allow(*STAFF)
def paper(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    form = PaperForm(request.POST or None, survey=survey, producers=visible_producers(viewer(request)))
    if not form.is_valid():
        return render(request, "surveys/paper.html", {"survey": survey, "form": form})
    response = responses.submit(
        survey,
        form.cleaned_data["producer"],
        form.judgments,
        ranking=form.ranking,
        source=Source.PAPER,
        entered_by=viewer(request),
        token=form.token,
    )
    messages.success(request, SAVED())
    return redirect("surveys:response", response.pk)
