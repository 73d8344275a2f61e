"""Turning an assignment of bulls to cows into a report."""

from collections.abc import Mapping

import numpy as np

from herds.files.records import InputError
from herds.pedigree.wording import counted, listed
from optimizer import engine
from optimizer.engine.problem import Ints
from optimizer.engine.results import Plan
from optimizer.planning.limits import limits_in_force
from optimizer.planning.report import HIGH_INBREEDING, Mating, ObjectiveResult, Report, SireOrder
from optimizer.planning.scenario import Scenario
from optimizer.planning.second_choices import choose_backups
from optimizer.planning.wording import PRICE_ADVICE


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
        bound=plan.bound,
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
        warnings=[*scenario.warnings, *_plan_notes(scenario, plan.assignment, plan.weights, objectives)],
    )


def assess(scenario: Scenario, report: Report, swaps: Mapping[str, str]) -> Report:
    """`report` with the cows in `swaps` given other bulls, measured against the same ideals."""
    chosen = {mating["cow"]: mating["sire"] for mating in report["matings"]} | dict(swaps)
    if strangers := sorted(chosen.keys() ^ scenario.cow_index.keys()):
        raise InputError(f"Not among this plan's cows: {listed(strangers)}.")
    if strangers := sorted(set(chosen.values()) - scenario.sire_index.keys()):
        raise InputError(f"Not among this plan's candidate bulls: {listed(strangers)}.")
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
        "broken_rules": [f"This plan breaks {name}: {breach}." for name, breach in breaches if breach],
        "warnings": [*scenario.warnings, *_plan_notes(scenario, assignment, report["weights"], objectives)],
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


def _plan_notes(
    scenario: Scenario,
    assignment: Ints,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
) -> list[str]:
    notes = [] if scenario.is_priced else [f"No bull has a price, so the plan has no bill. {PRICE_ADVICE}."]
    ends = objectives["inbreeding"]
    if (
        weights["inbreeding"]
        and scenario.inbreeding_is_floor
        and abs(ends["anti_ideal"] - ends["ideal"]) < 1e-9
    ):
        notes.append(
            "The weight on inbreeding has no effect here, because the files show too little kinship "
            "to set any other goal against it."
        )
    close = np.flatnonzero(
        scenario.known_inbreeding((np.arange(len(assignment)), assignment)) >= HIGH_INBREEDING
    )
    if len(close):
        subject = "Inbreeding" if scenario.before_estimate is None else "Known inbreeding"
        notes.append(
            f"{subject} is {HIGH_INBREEDING}% or more in {counted(len(close), 'mating')}: "
            f"{listed([f'cow {scenario.cows[cow].id}' for cow in close])}."
        )
    if scenario.rules.use_tank:
        counts = scenario.cows_per_sire(assignment)
        left = scenario.in_tank > scenario.straws_for[counts]
        odd = np.flatnonzero(left & (counts >= scenario.tank_cows))
        if bulls := listed([scenario.sires[sire].id for sire in odd]):
            notes.append(
                f"Odd straws of {bulls} stay in the tank: too few for a cow, and no more can be bought."
            )
    return notes
