from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import EVERYONE, STAFF, allow, viewer, visible_producers
from accounts.addresses import site_address
from surveys import charts, invitations, judgment_sentences, study_downloads
from surveys.access import visible_responses, visible_surveys
from surveys.ahp.priorities import RANDOM_INDEX_TABLE
from surveys.ahp.scale import spell
from surveys.study import Study

RANK_GROUPS_SHOWN = 13  # all that three objectives can make, ties included


@allow(*STAFF)
def study_page(request: HttpRequest, survey_id: int) -> HttpResponse:
    study = _study(request, survey_id)
    wanted = request.GET.get("q", "").strip().casefold()
    found = [r for r in study.responses if wanted in f"{r.producer} {r.rank_order}".casefold()]
    page = Paginator(found, 25).get_page(request.GET.get("page"))
    context: dict[str, object] = {
        "survey": study.survey,
        "study": study,
        "random_index": RANDOM_INDEX_TABLE,
        "rank_groups": study.rank_groups[:RANK_GROUPS_SHOWN],
        "page": page,
        "rows": [
            (r, study.weights_of(r), [spell(ratio) if ratio else "–" for ratio in study.ratios_of(r)])
            for r in page
        ],
    }
    if study.responses:
        context["dot_rows"] = charts.dot_plot(study)
        context["triangle"] = charts.triangle_plot(study) if len(study.keys) == 3 else None
    if group := study.group:
        labels = study.survey.labels
        context["group_rows"] = [(labels[key], group.aij[key], group.aip[key]) for key in labels]
    return render(request, "surveys/study.html", context)


@allow(*STAFF)
def table(request: HttpRequest, survey_id: int, table: str, extension: str) -> HttpResponse:
    study = _study(request, survey_id)
    if table == "invitations":
        producers = visible_producers(viewer(request)).filter(is_active=True)
        sheet = study_downloads.invitations(
            invitations.standings(study.survey, producers), site_address(request)
        )
    elif table in study_downloads.STUDY_TABLES:
        sheet = study_downloads.STUDY_TABLES[table](study)
    else:
        raise Http404
    return study_downloads.sheet_download(sheet, study.survey.title, extension)


@allow(*EVERYONE, link=True)
def response_page(request: HttpRequest, response_id: int) -> HttpResponse:
    response = get_object_or_404(visible_responses(request), pk=response_id)
    survey = response.survey
    goal = judgment_sentences.goals(survey)
    context = {
        "response": response,
        "survey": survey,
        "random_index": RANDOM_INDEX_TABLE,
        "answers": [
            judgment_sentences.sentence(goal[left], goal[right], ratio)
            for left, right, ratio in response.pairs
        ],
        "history": list(survey.responses.filter(producer=response.producer_id)),
    }
    return render(request, "surveys/response.html", context)


def _study(request: HttpRequest, survey_id: int) -> Study:
    survey = get_object_or_404(visible_surveys(request), pk=survey_id)
    return Study(survey, visible_responses(request), with_inconsistent="all" in request.GET)
