"""Turning an assignment of bulls to cows into a report."""

from collections.abc import Mapping

import numpy as np

from herds.files.records import InputError
from optimizer import engine
from optimizer.engine.problem import Ints
from optimizer.engine.results import Plan
from optimizer.planning.limits import limits_in_force
from optimizer.planning.plan_notes import plan_notes
from optimizer.planning.report import Mating, ObjectiveResult, Report, SireOrder
from optimizer.planning.scenario import Scenario
from optimizer.planning.second_choices import choose_backups
from wording import Listing, Sentence, Severity

NOT_ITS_COWS = Sentence("edit.unknown_cows", Severity.ERROR, "Not among this plan's cows: {cows}.")
NOT_ITS_BULLS = Sentence(
    "edit.unknown_bulls", Severity.ERROR, "Not among this plan's candidate bulls: {bulls}."
)
BREAKS = Sentence("edit.breaks", Severity.SERIOUS, "This plan breaks {rule}: {breach}.")


def report_plan(scenario: Scenario, plan: Plan) -> Report:
    objectives = {
        objective.key: ObjectiveResult(
            label=objective.label,
            direction=objective.direction,
            value=plan.values[objective.key],
            ideal=plan.payoff.ideal[objective.key],
            anti_ideal=plan.payoff.anti_ideal[objective.key],
        )
        for objective in scenario.objectives
    }
    return Report(
        status=plan.status,
        method=scenario.options.method,
        minimax=max(_weighted_distances(plan.weights, objectives)),
        score=plan.score,
        bound=plan.bound if plan.payoff.status == "optimal" else 0.0,
        ideals_proven=plan.payoff.status == "optimal",
        weights=plan.weights,
        objectives=objectives,
        means=dict(plan.values),
        single_objective={
            key: {"values": row.values, "sires": _cows_by_sire(scenario, row.assignment)}
            for key, row in plan.payoff.rows.items()
        },
        inbreeding_basis=scenario.inbreeding_basis,
        inbreeding_is_floor=scenario.inbreeding_is_floor,
        random_pairing_inbreeding=_random_pairing(scenario, plan.assignment),
        portfolio=_portfolio(scenario, plan.assignment),
        matings=_matings(scenario, plan.assignment, plan.weights, objectives),
        broken_rules=[],
        warnings=[*scenario.warnings, *plan_notes(scenario, plan.assignment, plan.weights, objectives)],
    )


def assess(scenario: Scenario, report: Report, swaps: Mapping[str, str]) -> Report:
    """`report` with the cows in `swaps` given other bulls, measured against the same ideals."""
    chosen = {mating["cow"]: mating["sire"] for mating in report["matings"]} | dict(swaps)
    if strangers := sorted(chosen.keys() ^ scenario.cow_index.keys()):
        raise InputError(NOT_ITS_COWS(cows=Listing(strangers)))
    if strangers := sorted(set(chosen.values()) - scenario.sire_index.keys()):
        raise InputError(NOT_ITS_BULLS(bulls=Listing(strangers)))
    assignment = np.array([scenario.sire_index[chosen[cow.id]] for cow in scenario.cows])
    values = engine.evaluate(scenario.problem, assignment)
    objectives = {key: ends | {"value": values[key]} for key, ends in report["objectives"].items()}
    distances = _weighted_distances(report["weights"], objectives)
    breaches = ((limit.name, limit.breach(assignment)) for limit in limits_in_force(scenario))
    return report | {
        "status": "edited",
        "minimax": max(distances),
        "score": max(distances) if report["method"] == "minimax" else sum(distances),
        "objectives": objectives,
        "means": values,
        "random_pairing_inbreeding": _random_pairing(scenario, assignment),
        "portfolio": _portfolio(scenario, assignment),
        "matings": _matings(scenario, assignment, report["weights"], objectives),
        "broken_rules": [BREAKS(rule=name, breach=breach) for name, breach in breaches if breach],
        "warnings": [*scenario.warnings, *plan_notes(scenario, assignment, report["weights"], objectives)],
    }


def _weighted_distances(
    weights: Mapping[str, float], objectives: Mapping[str, ObjectiveResult]
) -> list[float]:
    return [
        weights[key] * (ends["value"] - ends["ideal"]) / span if abs(span) > 1e-9 else 0.0
        for key, ends in objectives.items()
        for span in [ends["anti_ideal"] - ends["ideal"]]
    ]


def _cows_by_sire(scenario: Scenario, assignment: Ints) -> dict[str, int]:
    counts = scenario.cows_per_sire(assignment)
    order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
    return {scenario.sires[sire].id: int(counts[sire]) for sire in order}


def _random_pairing(scenario: Scenario, assignment: Ints) -> float:
    return float(scenario.inbreeding.mean(axis=0) @ scenario.cows_per_sire(assignment)) / len(assignment)


def _portfolio(scenario: Scenario, assignment: Ints) -> list[SireOrder]:
    counts = scenario.cows_per_sire(assignment)
    needed, units = scenario.straws_for[counts], scenario.units_to_order(counts)
    orders = []
    for sire_id, cows in _cows_by_sire(scenario, assignment).items():
        index = scenario.sire_index[sire_id]
        sire, price = scenario.sires[index], float(scenario.columns["price"][index])
        orders.append(
            SireOrder(
                sire=sire.id,
                name=sire.name,
                naab=sire.naab,
                stud=sire.stud,
                net_merit=float(scenario.columns["net_merit"][index]),
                price=sire.price if sire.price is None else price,
                price_assumed=sire.id in scenario.assumed_prices,
                cows=cows,
                units=int(units[index]),
                from_tank=int(needed[index] - units[index]),
                cost=None if sire.price is None else round(int(units[index]) * price, 6),
            )
        )
    return orders


def _matings(
    scenario: Scenario,
    assignment: Ints,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
) -> list[Mating]:
    merit = ((scenario.cow_net_merit + scenario.columns["net_merit"][assignment]) / 2).tolist()
    inbreeding = scenario.inbreeding[np.arange(len(assignment)), assignment].tolist()
    known = scenario.known_inbreeding((np.arange(len(assignment)), assignment)).tolist()
    estimated = scenario.estimated.tolist()
    backups = choose_backups(scenario, assignment, weights, objectives)
    return [
        Mating(
            cow=cow.id,
            name=cow.name,
            sire=scenario.sires[sire].id,
            net_merit=merit[index],
            inbreeding=inbreeding[index],
            known_inbreeding=known[index],
            estimated=estimated[index],
            locked=scenario.locks.get(index) == sire,
            backups=backups[index],
        )
        for index, (cow, sire) in enumerate(zip(scenario.cows, assignment.tolist(), strict=True))
    ]
