from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import STAFF, allow, viewer, visible_producers
from herds import files
from surveys import responses
from surveys.access import visible_surveys
from surveys.ahp.scale import STRONGEST, WORDS
from surveys.forms.entry import ImportForm, PaperForm
from surveys.importing import MOST_RESPONDENTS, Imported, import_answers
from surveys.models import Source, Survey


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
    messages.success(request, "The answers are saved. Check them against the sheet.")
    return redirect("surveys:response", response.pk)


@allow(*STAFF)
def import_file(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    faults: tuple[files.Notice, ...] = ()
    warnings: tuple[files.Notice, ...] = ()
    if form.is_valid():
        try:
            imported = _import(request, survey, form)
        except files.InputError as error:
            faults = error.faults
        else:
            messages.success(
                request,
                f"Responses imported: {imported.stored:,}. Already here: {imported.repeated:,}. "
                f"New producers: {imported.new_producers:,}.",
            )
            if not imported.warnings:
                return redirect(survey)
            warnings = imported.warnings
    context = {
        "survey": survey,
        "form": form,
        "faults": faults,
        "warnings": warnings,
        "most": MOST_RESPONDENTS,
    }
    return render(request, "surveys/import.html", context)


def _import(request: HttpRequest, survey: Survey, form: ImportForm) -> Imported:
    upload = form.cleaned_data["file"]
    with TemporaryDirectory() as folder:
        path = Path(folder, "answers")
        path.write_bytes(upload.read())
        source = files.Source(upload.name, path)
        return import_answers(survey, source, viewer(request), add_unknown=form.cleaned_data["add_unknown"])
