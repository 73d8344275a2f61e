"""The worker's job: from a queued plan to its stored report."""

from herds.files.records import InputError
from jobs.running import JobFailed, Run
from optimizer import inputs
from optimizer.models import Plan
from optimizer.models.plan import report_fields
from optimizer.models.rules import rules_and_options
from optimizer.planning import ImpossiblePlan, make_report
from optimizer.planning.keeping import with_previous


def solve(plan: Plan, run: Run) -> None:
    try:
        run.stage("kinship")
        if plan.snapshot is None:
            plan.snapshot = inputs.current_snapshot(plan.herd, plan.summary)
        if plan.rules is None:
            plan.rules, plan.options = rules_and_options(plan.herd)
        run.stage("ideals")
        scenario = inputs.scenario_of(plan)
        if plan.keeps_matings and plan.parent:
            matings = {mating["cow"]: mating["sire"] for mating in plan.parent.report["matings"]}
            scenario = with_previous(scenario, inputs.data_of(plan), matings)
        payoff = inputs.payoff_of(plan, scenario, run.tick)
        run.stage("balancing")
        report = make_report(scenario, plan.weights, payoff=payoff, on_tick=run.tick)
    except (InputError, ImpossiblePlan) as error:
        raise JobFailed(error.message) from error
    # Saved only with the result, so that a retry after a failure sees the mended herd and rules.
    run.finish(snapshot=plan.snapshot, rules=plan.rules, options=plan.options, **report_fields(report))
