import itertools
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from optimizer import engine
from optimizer.engine import clock, closing, counts, decomposition, milp
from optimizer.engine.highs import Verdict
from optimizer.engine.measures import broken_limits
from tests.optimizer.engine.herds import problem_of, random_problem

WEIGHTS = {"a": 0.5, "b": 0.3, "c": 0.2}
# With k of 4 cows on the first bull, the distances are (4 - k) / 4 for merit and k / 4 for cost.
TWO_BULLS = problem_of(4, ("max", [300, 100]), ("min", [40, 20]))


@pytest.fixture
def herd():
    return random_problem(np.random.default_rng(5), 60, 12)


def test_minimax_balances_the_weighted_distances():
    plan = engine.solve(TWO_BULLS, {"a": 3, "b": 1})

    assert plan.weights == {"a": 0.75, "b": 0.25}
    assert plan.values == {"a": 250, "b": 35}
    assert plan.score == pytest.approx(0.1875)
    assert engine.distances(plan.values, plan.payoff) == {"a": 0.25, "b": 0.75}


def test_minisum_goes_all_the_way_to_the_heavier_objective():
    plan = engine.solve(TWO_BULLS, {"a": 3, "b": 1}, method="minisum")

    assert (plan.values, plan.score) == ({"a": 300, "b": 40}, pytest.approx(0.25))


def test_an_objective_of_zero_weight_still_breaks_ties():
    problem = problem_of(2, ("max", [300, 300, 100]), ("min", [50, 40, 20]))

    assert engine.solve(problem, {"a": 1}).values == {"a": 300, "b": 40}


def test_an_objective_whose_anti_ideal_is_its_ideal_is_held_there():
    # The third bull would balance the first two objectives perfectly, but he alone is worse on the third.
    problem = problem_of(1, ("max", [10, 0, 9]), ("min", [10, 0, 1]), ("min", [0, 0, 1]))

    plan = engine.solve(problem, {"a": 0.6, "b": 0.4, "c": 0})

    assert plan.assignment.tolist() == [0]
    assert engine.distances(plan.values, plan.payoff) == {"a": 0, "b": 1, "c": 0}


def test_the_cows_own_share_moves_the_value_and_not_the_plan():
    merit, cost = TWO_BULLS.objectives
    plan = engine.solve(replace(TWO_BULLS, objectives=(replace(merit, offset=-400), cost)), {"a": 3, "b": 1})

    assert (plan.values["a"], plan.payoff.ideal["a"]) == (-150, -100)


@pytest.mark.parametrize("scale", [0.1, 1 / 0.35, 2.37])
def test_totals_that_tie_on_paper_tie_in_floating_point(scale):
    # Held to a mean of 2, the pairs 1 + 3 and 2 + 2 tie, and the second objective must decide.
    price = np.array([1, 2, 3]) * scale
    floor = engine.MeanLimit(price, low=2 * scale)
    for merit, expected in [([5, 0, 5], [0, 2]), ([0, 5, 0], [1, 1])]:
        table = engine.payoff_table(problem_of(2, ("min", price), ("max", merit), mean_limits=(floor,)))
        assert sorted(table.rows["a"].assignment) == expected


def test_values_on_no_grid_are_solved_too():
    rng = np.random.default_rng(0)
    merit, inbreeding = rng.normal(size=9), rng.random((40, 9))

    table = engine.payoff_table(problem_of(40, ("max", merit), ("min", inbreeding)))

    assert table.ideal == pytest.approx({"a": merit.max(), "b": inbreeding.min(axis=1).mean()})


def test_the_payoff_table_does_not_depend_on_the_order_of_cows_or_bulls(herd):
    rng = np.random.default_rng(0)
    cows, sires = rng.permutation(60), rng.permutation(12)
    objectives = [
        replace(o, values=(o.values[cows] if o.values.ndim == 2 else o.values)[..., sires])
        for o in herd.objectives
    ]

    shuffled = engine.payoff_table(replace(herd, objectives=tuple(objectives)))

    assert shuffled.anti_ideal == pytest.approx(engine.payoff_table(herd).anti_ideal, abs=1e-9)


def test_solves_in_parallel_threads_give_the_very_same_plan(herd):
    problem = replace(herd, min_cows=3)
    with ThreadPoolExecutor(3) as pool:
        plans = list(pool.map(lambda _: engine.solve(problem, WEIGHTS).assignment.tolist(), range(3)))

    assert plans == [engine.solve(problem, WEIGHTS).assignment.tolist()] * 3


def test_a_stored_payoff_table_gives_the_same_plan_and_stages(herd):
    stages = []
    table = engine.payoff_table(herd)

    plan = engine.solve(herd, WEIGHTS, payoff=table, on_stage=stages.append)

    assert plan.payoff is table
    assert plan.assignment.tolist() == engine.solve(herd, WEIGHTS).assignment.tolist()
    assert stages == ["ideals", "balancing"]


@pytest.mark.parametrize("weights", [{}, {"a": 0}, {"a": 2, "b": -1}, {"a": float("nan")}, {"z": 1}])
def test_unusable_weights_are_refused(weights):
    with pytest.raises(ValueError, match=r"Weights must|no objective named z"):
        engine.solve(TWO_BULLS, weights)


def test_a_missing_value_is_refused():
    with pytest.raises(ValueError, match="finite"):
        engine.payoff_table(problem_of(2, ("max", [1, np.nan])))


def test_with_no_time_the_plan_is_within_limits_and_labelled(herd):
    plan = engine.solve(herd, WEIGHTS, time_limit=0)

    assert (plan.status, plan.payoff.status) == ("time_limit", "time_limit")
    assert broken_limits(herd, plan.assignment) == []


def test_wherever_time_runs_out_the_bound_is_true_and_the_label_honest(herd, monkeypatch):
    problem = replace(herd, max_sires=5)
    best = engine.solve(problem, WEIGHTS)
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=itertools.count().__next__))
    statuses = set()
    for readings in (0, 5, 10, 20, 40, 80, 10**6):
        plan = engine.solve(problem, WEIGHTS, payoff=best.payoff, time_limit=readings)
        statuses.add(plan.status)
        assert broken_limits(problem, plan.assignment) == []
        assert 0 <= plan.bound <= best.score + 1e-9
        assert plan.status == "time_limit" or plan.score - plan.bound <= 0.05 / 60 + 1e-9
    assert statuses == {"optimal", "time_limit"}


def test_running_out_of_time_is_not_taken_for_infeasibility():
    problem = problem_of(2, ("max", [1, 2]), most=1, allowed=np.array([[False, True], [True, True]]))

    with pytest.raises(engine.NoPlanInTime):
        engine.find_plan(problem, time_limit=0)


def test_an_unproven_plan_is_not_given_as_the_best_alone(herd):
    with pytest.raises(engine.NoPlanInTime):
        engine.best_alone(herd, herd.objectives[1], time_limit=0)


def test_a_solver_that_returns_a_broken_plan_is_not_believed(monkeypatch):
    def careless(model, *_):
        for variable in model.variables():
            variable.varValue = variable.upBound
        return Verdict(found=True, bound=-np.inf)

    problem = random_problem(np.random.default_rng(5), 30, 8, ["mean_limits"])
    monkeypatch.setattr(milp, "run_highs", careless)
    monkeypatch.setattr(closing, "WORK_ON_COUNTS", 0)
    monkeypatch.setattr(closing, "WORK_WITH_PAIRS", 0)
    monkeypatch.setattr(counts, "BEAMS", 0)

    plan = engine.solve(problem, WEIGHTS, gap=0)

    assert plan.status == "time_limit"
    assert broken_limits(problem, plan.assignment) == []


def test_cancelling_during_the_payoff_table_leaves_no_thread_behind(herd, monkeypatch):
    def endless(solver, incumbent, clock):
        started.set()
        while True:
            clock.tick()

    def tick():
        if started.is_set():
            raise InterruptedError

    started, before = threading.Event(), set(threading.enumerate())
    monkeypatch.setattr(decomposition.Decomposition, "improve", endless)

    with pytest.raises(InterruptedError):
        engine.payoff_table(herd, on_tick=tick)
    assert set(threading.enumerate()) <= before


def test_the_tick_runs_in_the_callers_thread_and_may_cancel(herd):
    threads = []

    def tick():
        threads.append(threading.current_thread())
        if len(threads) == 5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        engine.solve(herd, WEIGHTS, on_tick=tick)
    assert set(threads) == {threading.current_thread()}


def test_a_bull_who_is_exempt_from_min_cows_may_have_his_two_cows():
    allowed = (np.arange(8) < 2)[:, None] == np.array([False, False, True])
    products = engine.Products(np.arange(3), np.full(3, 8), exempt=np.array([False, False, True]))
    problem = problem_of(8, ("max", [1, 2, 0]), allowed=allowed, products=products, min_cows=5, max_sires=2)

    assert engine.solve(problem, {"a": 1}).assignment.tolist() == [2, 2, 1, 1, 1, 1, 1, 1]
    with pytest.raises(engine.Infeasible):
        engine.find_plan(replace(problem, products=replace(products, exempt=None)))


def test_one_cow_gets_the_very_best_bull_though_another_is_within_a_twentieth():
    problem = problem_of(1, ("max", [500, 400, 300, 200, 100]), ("min", [30, 20, 15, 10, 5]))

    assert engine.solve(problem, {"a": 1, "b": 1}).assignment.tolist() == [2]


def test_a_cow_may_choose_between_two_products_of_one_bull():
    one_bull = replace(TWO_BULLS, products=engine.Products(np.zeros(2, int), np.array([4])), max_sires=1)

    assert engine.solve(one_bull, {"a": 3, "b": 1}).values == engine.solve(TWO_BULLS, {"a": 3, "b": 1}).values


def test_wherever_the_payoff_table_is_stopped_no_plan_beats_an_ideal_and_no_bound_is_claimed(
    herd, monkeypatch
):
    problem, unproven = replace(herd, max_sires=5), 0
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=itertools.count().__next__))
    for readings in (0, 10, 30, 100, 300):
        plan = engine.solve(problem, WEIGHTS, time_limit=readings)
        assert broken_limits(problem, plan.assignment) == []
        assert plan.values["a"] <= plan.payoff.ideal["a"]
        assert all(plan.values[key] >= plan.payoff.ideal[key] for key in "bc")
        if plan.payoff.status != "optimal":
            unproven += 1
            assert (plan.status, plan.bound) == ("time_limit", 0)
    assert unproven >= 3


def test_a_plan_that_beats_a_stored_unproven_ideal_becomes_that_ideal():
    problem = problem_of(2, ("max", [300, 100, 400]), ("min", [40, 20, 30]))
    rows = {key: engine.Outcome(np.full(2, bull), {}) for key, bull in (("a", 0), ("b", 1))}
    stored = engine.PayoffTable(rows, {"a": 300, "b": 20}, {"a": 100, "b": 40}, "time_limit")

    plan = engine.solve(problem, {"a": 1}, payoff=stored)

    assert plan.values == {"a": 400, "b": 30}
    assert (plan.payoff.ideal, plan.payoff.status, plan.score) == ({"a": 400, "b": 20}, "time_limit", 0)


def test_importing_the_engine_loads_no_solver():
    code = "import sys, optimizer.engine; print({'highspy', 'pulp', 'scipy'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_budget_and_an_objective_must_share_their_discounts():
    discounts = (engine.VolumeDiscount(np.arange(2), ((4, 0.1),)),)
    order = engine.Budget(np.array([20.0, 10.0]), np.zeros(2, int), 2, 500, discounts=discounts)
    cost = engine.OrderCost("b", "b", "min", order.price, order=replace(order, pack=5))

    with pytest.raises(ValueError, match="the same order"):
        engine.payoff_table(replace(TWO_BULLS, objectives=(cost,), budget=order))


@pytest.mark.parametrize(
    "keeping", [{"previous": np.zeros(3, int)}, {"previous": np.full(4, 2)}, {"keep_within": -1}]
)
def test_an_unusable_earlier_plan_or_tolerance_is_refused(keeping):
    with pytest.raises(ValueError, match="earlier plan"):
        engine.solve(TWO_BULLS, {"a": 1}, **keeping)


@pytest.mark.parametrize("tiers", [[((4, 0.2), (8, 0.1))], [((4, 0.1),), ((4, 0.1),)]])
def test_discounts_that_fall_or_overlap_are_refused(tiers):
    discounts = tuple(engine.VolumeDiscount(np.arange(2), own) for own in tiers)
    order = engine.Budget(np.array([20.0, 10.0]), np.zeros(2, int), 2, 500, discounts=discounts)

    with pytest.raises(ValueError, match="tiers must rise"):
        engine.payoff_table(replace(TWO_BULLS, budget=order))
