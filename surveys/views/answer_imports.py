from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import STAFF, allow, viewer
from surveys.access import visible_imports, visible_surveys
from surveys.forms.answer_imports import ChoicesForm, ImportForm
from surveys.importing import workflow
from wording import Sentence, Severity

ALREADY_IMPORTED = Sentence(
    "answer_imports.already_imported", Severity.WARNING, "The answers were already imported."
)
DISCARDED = Sentence(
    "answer_imports.discarded", Severity.NOTE, "The file is deleted, and nothing was imported."
)


@allow(*STAFF)
def upload(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        sent = form.cleaned_data
        return redirect(
            workflow.receive(survey, viewer(request), sent["file"], add_unknown=sent["add_unknown"])
        )
    keys = survey.objective_keys
    context = {
        "survey": survey,
        "form": form,
        "recent": visible_imports(request).filter(survey=survey).defer("report")[:10],
        "most": workflow.MOST_RESPONDENTS,
        "example": [
            (f"{keys[0]}_vs_{key}", ratio) for key, ratio in zip(keys[1:], ("3", "1/2"), strict=False)
        ],
    }
    return render(request, "surveys/import.html", context)


@allow(*STAFF)
def detail(request: HttpRequest, import_id: int) -> HttpResponse:
    job = get_object_or_404(visible_imports(request), pk=import_id)
    form = None
    if not job.is_active and job.has_file:
        form = ChoicesForm(request.POST if request.method == "POST" else None, job=job)
        if form.is_valid():
            workflow.read_again(job, form.choices, add_unknown=form.cleaned_data["add_unknown"])
            return redirect(job)
    return render(request, "surveys/imported.html", {"survey": job.survey, "job": job, "form": form})


@allow(*STAFF)
@require_POST
def discard(request: HttpRequest, import_id: int) -> HttpResponse:
    job = get_object_or_404(visible_imports(request), pk=import_id)
    if not workflow.discard(job):
        messages.warning(request, ALREADY_IMPORTED())
        return redirect(job)
    messages.success(request, DISCARDED())
    return redirect("surveys:import", job.survey_id)
