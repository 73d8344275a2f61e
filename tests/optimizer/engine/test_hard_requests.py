"""Requests on which an earlier engine ran out of time. An independent programme gave the values expected."""

import pytest

from herds.breeding import assemble
from herds.files import Source, read_herd, read_pedigree, read_sires
from optimizer import engine
from optimizer.engine.measures import broken_limits
from optimizer.planning import Options, Rules, build_scenario
from surveys.ahp.objectives import STANDARD, ObjectiveSpec
from tests.shared_data import shared


def proven_plan(case, weights, **rules):
    folder = shared(f"../cases/slow/{case}")
    herd, sires, pedigree = (
        read([Source(name, folder / name)]).records
        for read, name in [
            (read_herd, "herd.csv"),
            (read_sires, "sires.csv"),
            (read_pedigree, "pedigree.csv"),
        ]
    )
    traits = [ObjectiveSpec(key, key, "min" if key == "SCS" else "max") for key in list(weights)[3:]]
    data = assemble(herd, sires, pedigrees=pedigree)
    problem = build_scenario(data, [*STANDARD, *traits], Rules(**rules), Options(services=2.3)).problem

    plan = engine.solve(problem, weights)

    assert plan.status == plan.payoff.status == "optimal"
    assert broken_limits(problem, plan.assignment) == []
    assert 0 <= plan.score - plan.bound <= max(1e-4, 0.05 / len(problem.cows)) + 1e-9
    assert min(engine.distances(plan.values, plan.payoff).values()) >= 0
    return plan


def test_five_bulls_are_found_within_a_budget_and_two_floors():
    weights = {"net_merit": 0.68, "inbreeding": 0.06, "semen_cost": 0.25}

    plan = proven_plan(
        "no-plan-in-time", weights, max_sires=5, budget=6600, min_average={"PL": 2.5, "DPR": -0.8}
    )

    # Five bulls with 24 cows each take 56 straws each, and such an order is known at $3,080.
    assert plan.payoff.ideal["semen_cost"] / 2.3 * 5 * 56 <= 3080 + 1e-6


def test_the_tie_for_best_merit_goes_to_the_least_inbreeding():
    weights = {"net_merit": 0.71, "inbreeding": 0.2, "semen_cost": 0.09}

    plan = proven_plan(
        "wrong-anti-ideal", weights, max_sires=8, budget=5500, min_average={"DPR": 0.8, "PL": 3.5}
    )

    assert plan.payoff.rows["net_merit"].values["inbreeding"] == pytest.approx(9.17, abs=0.005)


def test_each_of_nine_objectives_reaches_its_ideal():
    weights = {"net_merit": 0.28, "inbreeding": 0.19, "semen_cost": 0.19}
    weights |= {"DPR": 0.04, "PL": 0.02, "SCS": 0.06, "FAT": 0.15, "PRO": 0.03, "PTAT": 0.04}

    plan = proven_plan("nine-objectives", weights, max_sires=8, min_cows=25, max_inbreeding=8)

    assert plan.payoff.ideal["semen_cost"] == pytest.approx(19.32, abs=0.005)
