from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from accounts.access import STAFF, allow, viewer
from herds.models import SireSummary
from surveys import editing
from surveys.access import editable_surveys, visible_responses, visible_surveys
from surveys.forms.survey import SurveyForm, with_another_trait
from surveys.models import Survey
from wording import Sentence, Severity

HAS_RESPONSES = Sentence(
    "surveys.has_responses",
    Severity.ERROR,
    "This survey has responses, so it stays. Give it a closing date instead.",
)
DELETED = Sentence("surveys.deleted", Severity.NOTE, "The survey is deleted.")
JUST_ANSWERED = Sentence(
    "surveys.just_answered",
    Severity.ERROR,
    "Someone has just answered, so the objectives can no longer change.",
)
SAVED = Sentence("surveys.saved", Severity.NOTE, "The survey is saved.")

TITLE = gettext_noop("What matters in your next bulls?")
INTRODUCTION = gettext_noop(
    "Tell us what you care about when you choose bulls, and get a mating plan that fits."
)


@allow(*STAFF)
def index(request: HttpRequest) -> HttpResponse:
    answered = visible_responses(request).filter(survey=OuterRef("pk")).order_by().values("survey")
    surveys = (
        visible_surveys(request)
        .filter(title__icontains=request.GET.get("q", "").strip())
        .select_related("owner", "summary")
        .annotate(answered=Subquery(answered.annotate(n=Count("producer", distinct=True)).values("n")))
    )
    page = Paginator(surveys, 25).get_page(request.GET.get("page"))
    return render(request, "surveys/index.html", {"page": page})


@allow(*STAFF)
def create(request: HttpRequest) -> HttpResponse:
    return _form_page(request, Survey(owner=viewer(request), title=TITLE, introduction=INTRODUCTION))


@allow(*STAFF)
def edit(request: HttpRequest, survey_id: int) -> HttpResponse:
    return _form_page(request, get_object_or_404(editable_surveys(viewer(request)), pk=survey_id))


@allow(*STAFF)
@require_POST
def delete(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(editable_surveys(viewer(request)), pk=survey_id)
    if not editing.delete_unanswered(survey):
        messages.error(request, HAS_RESPONSES())
        return redirect(survey)
    messages.success(request, DELETED())
    return redirect("surveys:index")


def _form_page(request: HttpRequest, survey: Survey) -> HttpResponse:
    adding = "add_trait" in request.POST
    form = SurveyForm(with_another_trait(request.POST) if adding else request.POST or None, survey)
    if not adding and form.is_valid():
        try:
            editing.save(survey)
        except editing.ObjectivesFrozen:
            messages.error(request, JUST_ANSWERED())
            return redirect("surveys:edit", survey.pk)
        messages.success(request, SAVED())
        return redirect(survey)
    context = {"form": form, "survey": survey, "adding": adding, "has_summary": SireSummary.objects.exists()}
    return render(request, "surveys/edit.html", context)
