from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer
from jobs.models import State
from optimizer import inputs
from optimizer.access import solved_plan, solved_portfolio
from optimizer.models import Frontier, Plan, Purpose
from optimizer.planning.simpler import compared, cows_by_bull, sizes_to_try
from optimizer.review.status import Review
from optimizer.tradeoffs import trials
from optimizer.tradeoffs.cow import CowCase
from optimizer.tradeoffs.forms import WeightsForm
from optimizer.tradeoffs.frontier import request_frontier
from optimizer.tradeoffs.plot import Plot
from wording import Sentence, Severity

BULLS_PER_PAGE = 10

KEPT = Sentence("trial.kept", Severity.NOTE, "Kept as version {version}.")
LIMITED = Sentence(
    "trial.limited",
    Severity.NOTE,
    "The farm's rules now allow at most {count:,} dairy bull.",
    "The farm's rules now allow at most {count:,} dairy bulls.",
)


def _trial_id(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 18 else 0


@allow(*EVERYONE, link=True)
def weights(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    trial: Plan | None = trials.trials_of(plan).filter(pk=_trial_id(request.GET.get("trial", ""))).first()
    shown = trial.weights if trial else plan.report["weights"]
    form = WeightsForm(plan.report, shown, request.POST if request.method == "POST" else None)
    if form.is_valid():
        tried = trials.try_weights(plan, form.weights, viewer(request))
        return redirect(
            reverse("tradeoffs:weights", args=[plan.pk], query={"trial": tried.pk}, fragment="trial")
        )
    beside = trials.SideBySide(plan.report, trial.report) if trial and trial.is_done else None
    context = {"plan": plan, "form": form, "trial": trial, "compared": beside}
    return render(request, "optimizer/tradeoffs/weights.html", context)


@allow(*EVERYONE, link=True)
@require_POST
def keep(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    trial = get_object_or_404(
        trials.trials_of(plan), pk=_trial_id(request.POST.get("trial", "")), state=State.DONE
    )
    kept = trials.keep(plan, trial, viewer(request))
    if trial.rules == plan.rules:
        effect = _("The survey answers are as they were.")
    else:
        effect = str(LIMITED(trial.solved_rules.max_sires or 0))
    messages.success(request, f"{KEPT(version=kept.version or 0)!s} {effect}")
    return redirect(kept)


@allow(*EVERYONE, link=True)
def simpler(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    if request.method == "POST":
        trials.try_fewer_bulls(plan, viewer(request))
        return redirect("tradeoffs:simpler", plan.pk)
    rows = [
        (size, trial, compared(plan.report, trial.report, size) if trial.is_done else None)
        for size, trial in trials.with_fewer_bulls(plan).items()
    ]
    context = {
        "plan": plan,
        "rows": rows,
        "waiting": next((trial for _, trial, _ in rows if trial.is_active), None),
        "bulls": len(cows_by_bull(plan.report)),
        "sizes": sizes_to_try(plan.report, plan.solved_options),
    }
    return render(request, "optimizer/tradeoffs/simpler.html", context)


@allow(*EVERYONE, link=True)
def frontier(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    job = Frontier.objects.filter(plan=plan).first()
    if request.method == "POST":
        if job and "cancel" in request.GET:
            job.cancel()
        else:
            request_frontier(plan)
        return redirect("tradeoffs:frontier", plan.pk)
    plot = Plot(job.points, plan.report["means"]) if job and job.is_done else None
    context = {
        "plan": plan,
        "job": job,
        "plot": plot,
        "is_priced": plan.order_cost is not None,
        "traits": range(3, len(plan.report["objectives"])),
    }
    return render(request, "optimizer/tradeoffs/frontier.html", context)


@allow(*EVERYONE, link=True)
def cow(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    if not (cow_id := request.GET.get("cow")):
        return redirect("optimizer:cows", plan.pk)
    scenario = inputs.scenario_of(plan)
    if cow_id not in scenario.cow_index:
        raise Http404
    case = CowCase(inputs.data_of(plan), scenario, plan.report, cow_id)
    alternatives = Paginator(case.alternatives(request.GET.get("q", "")), BULLS_PER_PAGE)
    may_edit = (
        not viewer(request).is_producer and plan.purpose == Purpose.PORTFOLIO and Review(plan).is_newest
    )
    context = {
        "plan": plan,
        "case": case,
        "page": alternatives.get_page(request.GET.get("page")),
        "may_edit": may_edit,
    }
    return render(request, "optimizer/tradeoffs/cow.html", context)
