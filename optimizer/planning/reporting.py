"""Turning an assignment of bulls to cows into a report."""

from collections.abc import Mapping

import numpy as np

from herds.files.records import InputError
from optimizer import engine
from optimizer.engine.problem import Ints
from optimizer.engine.results import Plan
from optimizer.planning.keeping import cows_changed
from optimizer.planning.labels import product_key
from optimizer.planning.limits import limits_in_force
from optimizer.planning.objectives import heifer_weights
from optimizer.planning.order_report import most_used_first, order_fields
from optimizer.planning.plan_notes import plan_notes
from optimizer.planning.report import Mating, ObjectiveResult, Report
from optimizer.planning.scenario import Scenario
from optimizer.planning.second_choices import choose_backups
from optimizer.planning.semen_types import BEEF
from wording import Listing, Sentence, Severity

NOT_ITS_COWS = Sentence("edit.unknown_cows", Severity.ERROR, "Not among this plan's cows: {cows}.")
NOT_ITS_BULLS = Sentence(
    "edit.unknown_bulls", Severity.ERROR, "Not among this plan's candidate bulls: {bulls}."
)
NOT_HER_TYPE = Sentence(
    "edit.not_her_type", Severity.ERROR, "The bull has no semen of the type that these cows get: {cows}."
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
    for key, target in scenario.targets.items():
        objectives[key]["target"] = target
    return Report(
        status=plan.status,
        method=scenario.options.method,
        minimax=max(_weighted_distances(plan.weights, objectives)),
        score=plan.score,
        bound=plan.bound if plan.payoff.status == "optimal" else 0.0,
        optimum=plan.optimum,
        changed=cows_changed(scenario, plan.assignment),
        pregnant_cows=sum(cow.is_pregnant for cow in scenario.cows),
        ideals_proven=plan.payoff.status == "optimal",
        no_waste_proven=plan.no_waste_proven,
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
        **order_fields(scenario, plan.assignment),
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
    products = [scenario.product_for(at, chosen[cow.id]) for at, cow in enumerate(scenario.cows)]
    if cows := [cow.id for cow, product in zip(scenario.cows, products, strict=True) if product is None]:
        raise InputError(NOT_HER_TYPE(cows=Listing(cows)))
    assignment = np.array(products)
    values = engine.evaluate(scenario.problem, assignment)
    objectives = {key: ends | {"value": values[key]} for key, ends in report["objectives"].items()}
    distances = _weighted_distances(report["weights"], objectives)
    breaches = ((limit.name, limit.breach(assignment)) for limit in limits_in_force(scenario))
    edited: Report = {**report, **order_fields(scenario, assignment)}
    return edited | {
        "status": "edited",
        "no_waste_proven": False,
        "changed": cows_changed(scenario, assignment),
        "minimax": max(distances),
        "score": max(distances) if report["method"] == "minimax" else sum(distances),
        "objectives": objectives,
        "means": values,
        "random_pairing_inbreeding": _random_pairing(scenario, assignment),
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
    return {
        product_key({"sire": scenario.sires[column].id, "semen": scenario.column_semen[column]}): int(
            counts[column]
        )
        for column in most_used_first(counts)
    }


def _random_pairing(scenario: Scenario, assignment: Ints) -> float:
    """Each product goes to the cows of its type at random."""
    counts = scenario.cows_per_sire(assignment)
    if not scenario.semen:
        return float(scenario.inbreeding.mean(axis=0) @ counts) / len(assignment)
    own = scenario.own_type
    means = scenario.inbreeding.sum(axis=0, where=own) / own.sum(axis=0).clip(min=1)
    return float(means * heifer_weights(scenario)[1] @ counts) / len(assignment)


def _matings(
    scenario: Scenario,
    assignment: Ints,
    weights: Mapping[str, float],
    objectives: Mapping[str, ObjectiveResult],
) -> list[Mating]:
    merit = ((scenario.cow_net_merit + scenario.columns["net_merit"][assignment]) / 2).tolist()
    inbreeding = scenario.inbreeding[np.arange(len(assignment)), assignment].tolist()
    known = scenario.known_inbreeding((np.arange(len(assignment)), assignment)).tolist()
    estimated, types = (scenario.estimated & scenario.dairy_cows).tolist(), scenario.cow_semen.tolist()
    backups = choose_backups(scenario, assignment, weights, objectives)
    return [
        Mating(
            cow=cow.id,
            name=cow.name,
            sire=scenario.sires[sire].id,
            semen=types[index],
            net_merit=None if types[index] == BEEF else merit[index],
            inbreeding=inbreeding[index],
            known_inbreeding=known[index],
            estimated=estimated[index],
            locked=scenario.locks.get(index) == sire,
            backups=backups[index],
        )
        for index, (cow, sire) in enumerate(zip(scenario.cows, assignment.tolist(), strict=True))
    ]
