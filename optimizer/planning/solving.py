"""Solving a scenario, with the payoff table kept apart so that new weights can reuse it."""

import hashlib
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from typing import TypedDict

import numpy as np

from herds.files.records import InputError
from optimizer import engine
from optimizer.engine.results import Status
from optimizer.planning.diagnosis import diagnose
from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.keeping import previous_columns
from optimizer.planning.limits.base import Tick
from optimizer.planning.on_hand import TANK_FIRST, TANK_NOT_FIRST, on_hand_first
from optimizer.planning.report import Report
from optimizer.planning.reporting import report_plan
from optimizer.planning.scenario import Scenario
from wording import Listing, Sentence, Severity, figure

PAYOFF_VERSION = 1

UNKNOWN_WEIGHT = Sentence(
    "weights.unknown", Severity.ERROR, "There is a weight for {unknown}, but the objectives are {objectives}."
)
COST_WITHOUT_PRICES = Sentence(
    "weights.cost_without_prices",
    Severity.ERROR,
    "Semen cost has a weight, but no bull has a price. Add prices or set a default price.",
)
OUT_OF_TIME = Sentence(
    "plan.out_of_time", Severity.ERROR, "No plan was found within the time limit of {seconds} seconds."
)
ALLOW_MORE = Sentence(
    "plan.allow_more_time", Severity.NOTE, "Allow more time, offer fewer bulls, or loosen a rule."
)


class StoredPayoff(TypedDict):
    version: int
    fingerprint: str  # of the problem that it belongs to
    status: Status
    ideal: dict[str, float]
    anti_ideal: dict[str, float]
    rows: dict[str, list[int]]  # objective -> each cow's sire, by position


def make_payoff(scenario: Scenario, on_tick: Tick | None = None) -> StoredPayoff:
    with _explained(scenario, on_tick):
        table = engine.payoff_table(scenario.problem, time_limit=scenario.options.time_limit, on_tick=on_tick)
    return StoredPayoff(
        version=PAYOFF_VERSION,
        fingerprint=_fingerprint(scenario.problem),
        status=table.status,
        ideal=table.ideal,
        anti_ideal=table.anti_ideal,
        rows={key: row.assignment.tolist() for key, row in table.rows.items()},
    )


def make_report(
    scenario: Scenario,
    weights: Mapping[str, float],
    *,
    payoff: StoredPayoff | None = None,
    on_stage: Callable[[str], None] | None = None,
    on_tick: Tick | None = None,
) -> Report:
    """A `payoff` that was made for other inputs, or by another version, is computed afresh."""
    solve = partial(solve_scenario, scenario, weights, on_stage=on_stage, on_tick=on_tick)
    if not (stocked := on_hand_first(scenario)):
        return report_plan(scenario, solve(payoff=payoff))
    # The ideals stay those of the open market, so that the score shows what using the tank gives up.
    if not _restore(scenario.problem, payoff):
        payoff = make_payoff(scenario, on_tick)
    for problem, cows in stocked:
        with suppress(engine.Infeasible, engine.NoPlanInTime):
            plan, note = solve(payoff=payoff, within=problem), TANK_FIRST(cows)
            break
    else:
        plan, note = solve(payoff=payoff), TANK_NOT_FIRST()
    report = report_plan(scenario, plan)
    report["warnings"].append(note)
    return report


def solve_scenario(
    scenario: Scenario,
    weights: Mapping[str, float],
    *,
    payoff: StoredPayoff | None = None,
    on_stage: Callable[[str], None] | None = None,
    on_tick: Tick | None = None,
    within: engine.Problem | None = None,
) -> engine.Plan:
    """`within` is the scenario's problem with tighter bounds. A failure there gets no diagnosis."""
    keys = [objective.key for objective in scenario.objectives]
    if unknown := sorted(weights.keys() - set(keys)):
        raise InputError(UNKNOWN_WEIGHT(unknown=Listing(unknown), objectives=Listing(keys)))
    if weights.get("semen_cost") and not scenario.is_priced:
        raise InputError(COST_WITHOUT_PRICES())
    options = scenario.options
    with nullcontext() if within else _explained(scenario, on_tick):
        return engine.solve(
            within or scenario.problem,
            {key: weights.get(key, 0.0) for key in keys},
            method=options.method,
            gap=options.gap,
            time_limit=options.time_limit,
            payoff=_restore(scenario.problem, payoff),
            on_stage=on_stage,
            on_tick=on_tick,
            previous=previous_columns(scenario),
            keep_within=options.keep_within,
        )


@contextmanager
def _explained(scenario: Scenario, on_tick: Tick | None) -> Iterator[None]:
    try:
        yield
    except engine.Infeasible as error:
        raise diagnose(scenario, on_tick) from error
    except engine.NoPlanInTime as error:
        raise ImpossiblePlan(
            OUT_OF_TIME(seconds=figure(scenario.options.time_limit)), ALLOW_MORE()
        ) from error


def _restore(problem: engine.Problem, stored: StoredPayoff | None) -> engine.PayoffTable | None:
    if not stored or stored["version"] != PAYOFF_VERSION or stored["fingerprint"] != _fingerprint(problem):
        return None
    # Databases reorder the keys of stored JSON, so the problem supplies the order.
    plans = {objective.key: np.array(stored["rows"][objective.key]) for objective in problem.objectives}
    return engine.PayoffTable(
        rows={key: engine.Outcome(plan, engine.evaluate(problem, plan)) for key, plan in plans.items()},
        ideal={key: stored["ideal"][key] for key in plans},
        anti_ideal={key: stored["anti_ideal"][key] for key in plans},
        status=stored["status"],
    )


def _fingerprint(problem: engine.Problem) -> str:
    def checksum(values: np.ndarray | None) -> int | None:
        return None if values is None else zlib.crc32(np.ascontiguousarray(values).data)

    def of_order(terms: engine.Budget) -> object:
        discounts = [(checksum(discount.columns), discount.tiers) for discount in terms.discounts]
        return (
            checksum(np.asarray(terms.services)),
            checksum(terms.in_stock),
            checksum(terms.supply),
            terms.pack,
            discounts,
        )

    budget = problem.budget
    parts = (
        (problem.cows, problem.sires, problem.max_sires, problem.min_cows),
        [checksum(values) for values in (problem.most, problem.least, problem.allowed)],
        [
            (item.key, type(item).__name__, item.direction, checksum(item.values), item.offset)
            for item in problem.objectives
        ],
        [(checksum(limit.values), limit.low, limit.high) for limit in problem.mean_limits],
        budget and (checksum(budget.price), checksum(budget.in_stock), budget.limit),
        [
            of_order(terms)
            for terms in (budget, *(getattr(item, "order", None) for item in problem.objectives))
            if terms
        ],
        problem.products and (checksum(problem.products.bull), checksum(problem.products.most)),
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()
