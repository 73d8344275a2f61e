"""The producer's side: one question a page, each answer saved as it is given."""

from collections.abc import Mapping
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer
from accounts.models import User
from surveys import drafts, judgment_sentences, responses
from surveys.access import answerable_surveys, visible_responses
from surveys.ahp.consistency import worst_triangle
from surveys.ahp.priorities import Pair, ratio_of
from surveys.ahp.scale import STRONGEST, WORDS, strength
from surveys.models import Draft, Survey
from wording import Sentence, Severity

CARRY_ON = Sentence("surveys.carry_on", Severity.NOTE, "Your answers so far are saved. Carry on from here.")

STRENGTHS = {str(number): number for number in WORDS}


@allow(*EVERYONE, link=True)
def answer(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(answerable_surveys(request), pk=survey_id)
    saved = survey.drafts.filter(producer=_respondent(request, survey)).first()
    step = {str(n): n for n in range(1, drafts.review_step(survey) + 1)}.get(request.GET.get("step", ""))
    if survey.is_closed or not (saved or step):
        earlier = visible_responses(request).filter(survey=survey).first()
        if survey.is_closed or earlier:
            return render(request, "surveys/answer/finished.html", {"survey": survey, "response": earlier})

    draft = saved or Draft(survey=survey)
    if step is None or step > drafts.first_open_step(draft):
        if step is not None:
            return redirect("surveys:answer", survey.pk)
        if saved:
            messages.info(request, CARRY_ON())
        return redirect(_step_url(survey, drafts.first_open_step(draft)))
    if step == drafts.review_step(survey):
        return _review_page(request, draft, step)
    try:
        return (_rank_step if step <= drafts.ranking_steps(survey) else _pair_step)(request, draft, step)
    except drafts.OutOfStep:
        return redirect("surveys:answer", survey.pk)


@allow(*EVERYONE, link=True)
@require_POST
def submit(request: HttpRequest, survey_id: int) -> HttpResponse:
    survey = get_object_or_404(answerable_surveys(request), pk=survey_id)
    producer = _respondent(request, survey)
    try:
        token = UUID(request.POST.get("token", ""))
    except ValueError:
        return redirect("surveys:answer", survey.pk)
    # The draft is read first: if a second click finds it gone, the response is already there.
    draft = survey.drafts.filter(producer=producer, token=token).first()
    if draft and not survey.is_closed and drafts.first_open_step(draft) == drafts.review_step(survey):
        responses.submit(
            survey, producer, draft.judgments, ranking=draft.ranking, entered_by=viewer(request), token=token
        )
    if response := survey.responses.filter(producer=producer, token=token).first():
        return redirect("optimizer:for_response", response.pk)
    return redirect("surveys:answer", survey.pk)


def _respondent(request: HttpRequest, survey: Survey) -> User:
    return survey.producer or viewer(request)


def _rank_step(request: HttpRequest, draft: Draft, step: int) -> HttpResponse:
    survey = draft.survey
    if request.method == "POST":
        drafts.rank(survey, _respondent(request, survey), step, request.POST.get("objective", ""))
        return redirect(_step_url(survey, step + 1))
    above = draft.ranking[: step - 1]
    goal = judgment_sentences.goals(survey)
    context = {
        "above": [goal[key] for key in above],
        "choices": [spec for spec in survey.objective_specs if spec.key not in above],
        "chosen": draft.ranking[step - 1 : step],
    }
    return _page(request, "rank", draft, step, context)


def _pair_step(request: HttpRequest, draft: Draft, step: int) -> HttpResponse:
    survey = draft.survey
    on_review = "change" in request.GET
    if request.method == "POST" and (ratio := STRENGTHS.get(request.POST.get("strength", ""))):
        pair = (request.POST.get("more", ""), request.POST.get("less", ""))
        draft = drafts.judge(survey, _respondent(request, survey), pair, ratio, on_review=on_review)
        return redirect(_step_url(survey, drafts.first_open_step(draft) if on_review else step + 1))

    pair = drafts.pair_steps(draft)[step]
    given = ratio_of(draft.judgments, *pair)
    turned = given is not None and given < 1
    swapped = "swap" in request.GET
    specs = {spec.key: spec for spec in survey.objective_specs}
    more, less = pair[::-1] if turned != swapped else pair
    context = {
        "more": specs[more],
        "less": specs[less],
        "scale": [(number, words, number / STRONGEST) for number, words in WORDS.items()],
        "chosen": round(strength(given)) if given and not swapped else None,
        "swapped": swapped,
        "on_review": on_review,
        "unanswered": request.method == "POST",
    }
    if on_review:
        context["back"] = _step_url(survey, drafts.review_step(survey))
    return _page(request, "pair", draft, step, context)


def _review_page(request: HttpRequest, draft: Draft, step: int) -> HttpResponse:
    survey, judgments = draft.survey, draft.judgments
    goal = judgment_sentences.goals(survey)
    steps = {frozenset(pair): number for number, pair in drafts.pair_steps(draft).items()}

    def line(pair: Pair) -> tuple[str, str]:
        said = judgment_sentences.sentence(goal[pair[0]], goal[pair[1]], ratio_of(judgments, *pair) or 1)
        return said, f"{_step_url(survey, steps[frozenset(pair)])}&change=1"

    response = drafts.preview(draft)
    context = {"response": response, "answers": [line(pair) for pair in drafts.pair_steps(draft).values()]}
    if not response.consistent and not draft.helped:
        triangle = worst_triangle(judgments, response.weights)
        first, second, third = triangle.first, triangle.second, triangle.third
        context["triangle"] = [line((first, second)), line((second, third)), line((first, third))]
        context["mismatch"] = judgment_sentences.mismatch(survey, triangle)
    return _page(request, "review", draft, step, context)


def _page(
    request: HttpRequest, name: str, draft: Draft, step: int, context: Mapping[str, object]
) -> HttpResponse:
    survey = draft.survey
    questions = drafts.review_step(survey) - 1
    frame = {
        "survey": survey,
        "draft": draft,
        "step": step,
        "questions": questions,
        "progress": step / (questions + 1),
        "back": _step_url(survey, step - 1) if step > 1 else "",
    }
    return render(request, f"surveys/answer/{name}.html", {**frame, **context})


def _step_url(survey: Survey, step: int) -> str:
    return f"{reverse('surveys:answer', args=[survey.pk])}?step={step}"
