"""The worker's job: from a queued plan to its stored report."""

from herds.files.records import InputError
from jobs.running import JobFailed, Run
from optimizer import inputs
from optimizer.models import Plan
from optimizer.models.plan import report_fields
from optimizer.planning import ImpossiblePlan, make_report
from optimizer.planning.keeping import with_previous
from optimizer.season.matings import bulls_by_number


def solve(plan: Plan, run: Run) -> None:
    try:
        run.stage("kinship")
        inputs.take_current(plan)
        run.stage("ideals")
        scenario = inputs.scenario_of(plan)
        if plan.keeps_matings and plan.parent:
            scenario = with_previous(scenario, inputs.data_of(plan), bulls_by_number(plan.parent))
        payoff = inputs.payoff_of(plan, scenario, run.tick)
        run.stage("balancing")
        report = make_report(scenario, plan.weights, payoff=payoff, on_tick=run.tick)
    except (InputError, ImpossiblePlan) as error:
        raise JobFailed(error.message) from error
    # Saved only with the result, so that a retry after a failure sees the mended herd and rules.
    run.finish(snapshot=plan.snapshot, rules=plan.rules, options=plan.options, **report_fields(report))
