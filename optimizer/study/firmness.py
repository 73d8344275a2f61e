"""Solves a plan again for each answer moved one step, on the same animals, prices and rules."""

from django.db import transaction

from herds.files.records import InputError
from jobs.models import Lane
from jobs.running import JobFailed, Run
from optimizer import inputs
from optimizer.models import Firmness, Plan
from optimizer.models.study import SireFirmness
from optimizer.planning import ImpossiblePlan, make_report
from optimizer.planning.labels import product_key, product_name
from optimizer.planning.report import SireOrder
from surveys.ahp.firmness import nearby_weights


@transaction.atomic
def start(plan: Plan) -> Firmness:
    """Queue the check, or a stopped one again. It takes many solves, so it never holds up a first plan."""
    firmness, _ = Firmness.objects.get_or_create(plan=plan, defaults={"lane": Lane.HEAVY})
    firmness.enqueue()
    return firmness


def solve(firmness: Firmness, run: Run) -> None:
    plan = firmness.plan
    assert plan.response is not None
    weightings = nearby_weights([spec.key for spec in plan.objective_specs], plan.response.judgments)
    portfolios: list[list[SireOrder]] = [plan.outline["portfolio"]]
    try:
        scenario = inputs.scenario_of(plan)
        payoff = inputs.payoff_of(plan, scenario, run.tick)
        for done, weights in enumerate(weightings):
            run.stage("solving", done / len(weightings))
            portfolios.append(make_report(scenario, weights, payoff=payoff, on_tick=run.tick)["portfolio"])
    except (InputError, ImpossiblePlan) as error:
        raise JobFailed(error.message) from error
    run.finish(sires=_tally(portfolios))


def _tally(portfolios: list[list[SireOrder]]) -> list[SireFirmness]:
    """The first portfolio's bulls in its order, then those that only the others use."""
    orders = {product_key(order): order for portfolio in portfolios for order in portfolio}
    cows = [{product_key(order): order["cows"] for order in portfolio} for portfolio in portfolios]
    tally = []
    for product, order in orders.items():
        counts = [portfolio.get(product, 0) for portfolio in cows]
        name = (
            order["name"]
            if order.get("semen", "conventional") == "conventional"
            else str(product_name(order))
        )
        tally.append(
            SireFirmness(sire=order["sire"], name=name, cows=counts[0], fewest=min(counts), most=max(counts))
        )
    return tally
