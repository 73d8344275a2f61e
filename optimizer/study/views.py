from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, STAFF, allow, viewer, visible_producers
from herds.files.writing import Cell, Sheet
from herds.views.lookups import visible_herds
from jobs.models import State
from optimizer.access import solved_portfolio
from optimizer.models import Comparison, Firmness
from optimizer.study import comparing, firmness
from optimizer.study.comparison_table import ComparisonTable
from optimizer.study.forms import ComparisonForm
from optimizer.study.heat_map import HeatMap, in_groups
from surveys.access import visible_responses, visible_surveys
from surveys.study import Study
from surveys.study_downloads import sheet_download
from wording import phrase

PRODUCERS_PER_PAGE = 120
FIRMNESS_HEADINGS = [
    phrase("Bull"),
    phrase("Name"),
    phrase("Cows"),
    phrase("Fewest"),
    phrase("Most"),
    phrase("Always used"),
]


def visible_comparisons(request: HttpRequest) -> QuerySet[Comparison]:
    """An agent's own, while its herd is still one of theirs: another's would show other producers."""
    user = viewer(request)
    comparisons = Comparison.objects.select_related("survey", "herd__producer", "created_by")
    if user.is_admin:
        return comparisons
    return comparisons.filter(Q(herd=None) | Q(herd__producer__in=visible_producers(user)), created_by=user)


@allow(*STAFF)
def compare(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    herds = visible_herds(request)
    form = ComparisonForm(request.POST if request.method == "POST" else None, herds=herds)
    answered = visible_responses(request).filter(survey=survey).latest_per_producer().count()
    if answered and form.is_valid():
        choices = form.cleaned_data
        study = Study(survey, visible_responses(request), with_inconsistent=choices["with_inconsistent"])
        return redirect(comparing.start(study, choices["herd"], viewer(request)))
    context = {
        "survey": survey,
        "form": form,
        "answered": answered,
        "has_herd": herds.exists(),
        "page": Paginator(visible_comparisons(request).filter(survey=survey), 10).get_page(
            request.GET.get("page")
        ),
    }
    return render(request, "optimizer/study/compare.html", context)


@allow(*STAFF)
def comparison_page(request: HttpRequest, comparison_id: int) -> HttpResponse:
    comparison = get_object_or_404(visible_comparisons(request), pk=comparison_id)
    context: dict[str, object] = {"comparison": comparison, "survey": comparison.survey}
    if comparison.is_done:
        table = ComparisonTable(comparison, visible_producers(viewer(request)), by_name=True)
        wanted = request.GET.get("q", "").strip().casefold()
        found = [column for column in in_groups(table.producers) if wanted in column.title.casefold()]
        only_rankings = "rankings" in request.GET
        page = Paginator(found, len(found) + 1 if only_rankings else PRODUCERS_PER_PAGE).get_page(
            request.GET.get("page")
        )
        later = visible_responses(request).filter(survey=table.survey, created_at__gt=comparison.created_at)
        context |= {
            "table": table,
            "page": page,
            "only_rankings": only_rankings,
            "heat": HeatMap(table, list(page)) if table.producers else None,
            "later": later.count(),
        }
    return render(request, "optimizer/study/comparison.html", context)


@allow(*STAFF)
def comparison_table(request: HttpRequest, comparison_id: int, extension: str) -> HttpResponse:
    comparison = get_object_or_404(visible_comparisons(request), pk=comparison_id, state=State.DONE)
    table = ComparisonTable(comparison, visible_producers(viewer(request)))
    return sheet_download(table.sheet(), comparison.survey.title, extension)


@allow(*STAFF)
@require_POST
def cancel(request: HttpRequest, comparison_id: int) -> HttpResponse:
    comparison = get_object_or_404(visible_comparisons(request), pk=comparison_id)
    comparison.cancel()
    return redirect(comparison)


@allow(*STAFF)
@require_POST
def retry(request: HttpRequest, comparison_id: int) -> HttpResponse:
    comparison = get_object_or_404(visible_comparisons(request), pk=comparison_id)
    comparison.enqueue()
    return redirect(comparison)


@allow(*EVERYONE, link=True)
@require_POST
def check_firmness(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    if plan.response is None or plan.weights != plan.response.weights:
        raise Http404  # weights set by hand have no answers to move
    firmness.start(plan)
    return redirect(reverse("optimizer:reasons", args=[plan.pk], fragment="firmness"))


@allow(*EVERYONE, link=True)
@require_POST
def cancel_firmness(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    if check := Firmness.objects.filter(plan=plan).first():
        check.cancel()
    return redirect(reverse("optimizer:reasons", args=[plan.pk], fragment="firmness"))


@allow(*EVERYONE, link=True)
def firmness_table(request: HttpRequest, plan_id: int, extension: str) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    check = get_object_or_404(Firmness, plan=plan, state=State.DONE)
    yes, no = phrase("yes"), phrase("no")
    rows: list[list[Cell]] = [
        [s["sire"], name, s["cows"], s["fewest"], s["most"], yes if s["fewest"] else no]
        for name, s in check.named_sires
    ]
    sheet = Sheet(phrase("Firmness"), FIRMNESS_HEADINGS, rows)
    return sheet_download(sheet, str(plan.herd), extension)
