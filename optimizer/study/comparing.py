"""Starting a comparison, and the worker's part in it."""

from collections.abc import Sequence
from copy import copy
from itertools import groupby
from typing import Any

from django.db import transaction

from accounts.models import User
from herds.files.records import InputError
from herds.models import Herd
from jobs.models import ACTIVE, Lane
from jobs.running import JobFailed, Run
from optimizer import inputs, versions
from optimizer.models import Comparison, ComparisonEntry, Plan, Purpose
from optimizer.planning import ImpossiblePlan, Report, make_report
from surveys.models import Survey
from surveys.study import Study
from wording import Sentence, Severity

NO_HERD = Sentence("comparison.no_herd", Severity.ERROR, "No herd is on file.")


@transaction.atomic
def start(study: Study, herd: Herd | None, by: User) -> Comparison:
    """Queue every latest response and the group's weights. A double click finds the one under way."""
    survey = Survey.objects.select_for_update(no_key=True).get(pk=study.survey.pk)
    choices = {"herd": herd, "with_inconsistent": study.with_inconsistent, "created_by": by}
    if under_way := survey.comparisons.filter(state__in=ACTIVE, **choices).first():
        return under_way
    comparison = survey.comparisons.create(lane=Lane.HEAVY, **choices)
    # A study gives each producer one column, so of several herds the largest stands for the farm.
    herds = Herd.objects.filter(producer__responses__survey=survey).order_by("cow_count", "-pk")
    own = dict(herds.values_list("producer", "pk"))
    entries = [
        ComparisonEntry(
            comparison=comparison,
            response=response,
            weights=response.weights,
            herd_id=(herd_id := herd.pk if herd else own.get(response.producer_id)),
            **({} if herd_id else _failure(NO_HERD())),
        )
        for response in study.responses
    ]
    if study.group:
        entries += [
            ComparisonEntry(comparison=comparison, weights=study.group.aij, herd_id=herd_id)
            for herd_id in dict.fromkeys(entry.herd_id for entry in entries if entry.herd_id)
        ]
    ComparisonEntry.objects.bulk_create(entries)
    comparison.enqueue()
    return comparison


def _failure(cause: str) -> dict[str, Any]:
    return {"error": cause[:], "failed_with": cause}


def solve(comparison: Comparison, run: Run) -> None:
    """Each plan is stored as it is found, so a run that is cut short goes on where it stopped."""
    waiting = comparison.entries.filter(plan=None, error="").select_related("herd").order_by("herd", "pk")
    for herd, group in groupby(waiting, key=lambda entry: entry.herd):
        entries = list(group)
        assert herd is not None
        try:
            _solve_herd(comparison, herd, entries, run)
        except (InputError, ImpossiblePlan) as error:
            if comparison.herd:
                raise JobFailed(error.message) from error
            # One farm's trouble does not hold up the others.
            comparison.entries.filter(herd=herd, plan=None).update(**_failure(error.message))
    run.finish()


def _solve_herd(comparison: Comparison, herd: Herd, entries: Sequence[ComparisonEntry], run: Run) -> None:
    run.stage("solving", _progress(comparison))
    model = _model_plan(comparison, herd)
    scenario = inputs.scenario_of(model)
    payoff = inputs.payoff_of(model, scenario, run.tick)

    def weighting(entry: ComparisonEntry) -> list[float]:
        return [entry.weights[spec.key] for spec in model.objective_specs]

    # Many people give the same answers, and those need one solve between them.
    for _, group in groupby(sorted(entries, key=weighting), key=weighting):
        alike = list(group)
        report = make_report(scenario, alike[0].weights, payoff=payoff, on_tick=run.tick)
        for entry in alike:
            _store(entry, model, report, run)


def _model_plan(comparison: Comparison, herd: Herd) -> Plan:
    """An unsaved plan with the animals, prices and rules that all of this herd's plans share."""
    by = comparison.created_by
    earlier = comparison.entries.filter(herd=herd).exclude(plan=None).first()
    if earlier and earlier.plan:
        model = versions.draft_from(earlier.plan, Purpose.COMPARISON, by, pinned=True)
        model.parent = None
        return model
    model = versions.draft_plan(herd, comparison.survey, {}, purpose=Purpose.COMPARISON, by=by)
    inputs.take_current(model)
    return model


@transaction.atomic
def _store(entry: ComparisonEntry, model: Plan, report: Report, run: Run) -> None:
    run.stage("solving", _progress(entry.comparison))  # raises unless the job is still ours
    row = ComparisonEntry.objects.select_for_update().filter(pk=entry.pk)
    if not row.first():  # its producer was erased meanwhile
        return
    plan = copy(model)
    plan.response_id, plan.weights = entry.response_id, entry.weights
    ideals = {key: result["ideal"] for key, result in report["objectives"].items()}
    row.update(plan=versions.store(plan, report), ideals=ideals)


def _progress(comparison: Comparison) -> float:
    return 1 - comparison.entries.filter(plan=None, error="").count() / max(comparison.entries.count(), 1)
