"""Tracing the frontier: one herd solved under a spread of weights."""

from dataclasses import replace

from django.db import transaction

from jobs.models import Lane
from jobs.running import JobFailed, Run
from optimizer import inputs
from optimizer.models import Frontier, Plan
from optimizer.models.frontier import FrontierPoint
from optimizer.planning import ImpossiblePlan
from optimizer.planning.solving import solve_scenario

# Percent on net merit, inbreeding and semen cost. With none on cost, the plans lie on the frontier itself.
SPREAD = (
    *((merit, 100 - merit, 0) for merit in (100, 90, 75, 60, 40, 25, 10, 0)),
    *((merit, 75 - merit, 25) for merit in (65, 45, 30, 10)),
    *((merit, 40 - merit, 60) for merit in (35, 20, 5)),
    (0, 0, 100),
)
SECONDS_PER_PLAN = 60


@transaction.atomic
def request_frontier(plan: Plan) -> None:
    Frontier.objects.get_or_create(plan=plan, defaults={"lane": Lane.HEAVY})[0].enqueue()


def trace(frontier: Frontier, run: Run) -> None:
    run.stage("tracing", 0)
    points: list[FrontierPoint] = []
    try:
        scenario = inputs.scenario_of(frontier.plan)
        payoff = inputs.payoff_of(frontier.plan, scenario, run.tick)
        seconds = min(scenario.options.time_limit, SECONDS_PER_PLAN)
        scenario = replace(scenario, options=replace(scenario.options, time_limit=seconds))
        spread = [shares for shares in SPREAD if scenario.is_priced or not shares[-1]]
        for done, shares in enumerate(spread):
            run.stage("tracing", done / len(spread))
            weights = dict(zip(("net_merit", "inbreeding", "semen_cost"), shares, strict=True))
            plan = solve_scenario(scenario, weights, payoff=payoff, on_tick=run.tick)
            if all(plan.values != point["values"] for point in points):
                points.append(
                    FrontierPoint(weights=weights, values=plan.values, proven=plan.status == "optimal")
                )
    except ImpossiblePlan as error:
        raise JobFailed(error.message) from error
    run.finish(points=points)
