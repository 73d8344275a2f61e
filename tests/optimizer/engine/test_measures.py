import numpy as np
import pytest

from optimizer import engine
from optimizer.engine.measures import broken_limits
from tests.optimizer.engine.herds import problem_of

PLAN = np.array([0, 0, 1])
PRICE, STOCK = np.array([10.0, 20.0, 30.0]), np.array([1, 0, 0])
TRAIT = np.array([0.1, 0.4, 9.0])


@pytest.mark.parametrize(("cows", "services", "units"), [(0, 2, 0), (15, 2, 30), (3, 1.5, 5), (50, 1.1, 55)])
def test_units_are_rounded_up_but_not_for_floating_point_noise(cows, services, units):
    assert engine.units_needed(cows, services) == units


def test_values_are_means_over_the_cows():
    problem = problem_of(3, ("max", [30, 60, 0]), ("min", [[1, 9, 9], [2, 9, 9], [9, 6, 9]]))

    assert engine.evaluate(problem, PLAN) == {"a": 40, "b": 3}


@pytest.mark.parametrize(
    ("name", "just_kept", "just_broken"),
    [
        ("most", 2, 1),
        ("least", np.array([2, 1, 0]), np.array([0, 0, 1])),
        ("allowed", np.eye(3, dtype=bool)[PLAN], np.eye(3, dtype=bool)),
        ("mean_limits", (engine.MeanLimit(TRAIT, low=0.2),), (engine.MeanLimit(TRAIT, low=0.201),)),
        ("mean_limits", (engine.MeanLimit(TRAIT, high=0.2),), (engine.MeanLimit(TRAIT, high=0.199),)),
        ("budget", engine.Budget(PRICE, STOCK, 1.5, 60), engine.Budget(PRICE, STOCK, 1.5, 59.99)),
        ("max_sires", 2, 1),
        ("min_cows", 1, 2),
    ],
)
def test_the_check_names_a_limit_as_soon_as_it_is_broken(name, just_kept, just_broken):
    assert broken_limits(problem_of(3, ("max", TRAIT), **{name: just_kept}), PLAN) == []
    assert broken_limits(problem_of(3, ("max", TRAIT), **{name: just_broken}), PLAN) == [name]


@pytest.mark.parametrize("plan", [[0, 1], [0, 1, 3], [0, 1, -1]])
def test_the_check_wants_one_real_bull_for_each_cow(plan):
    assert broken_limits(problem_of(3, ("max", TRAIT)), np.array(plan)) == ["one sire for each cow"]


def test_a_problem_past_the_size_limit_is_refused_with_the_number_of_bulls_that_would_fit():
    engine.check_size(50_000, 600)
    with pytest.raises(engine.TooLarge, match="Narrow the list to at most 600 bulls"):
        engine.solve(problem_of(50_000, ("max", np.arange(601))), {"a": 1})


@pytest.mark.parametrize(
    ("supply", "units", "cost"),
    [(None, [15, 5, 0], [112.5, 75, 0]), ([10, 5, 99], [10, 5, 0], [100, 100, 0])],
)
def test_a_spare_pack_is_bought_where_it_earns_a_discount_that_pays_for_it(supply, units, cost):
    # 4 cows need 10 straws and 2 cows need 5. At 20 straws they cost a quarter less, so one more pack pays.
    discount = engine.VolumeDiscount(np.arange(3), ((20, 0.25),))
    order = engine.Budget(PRICE, STOCK * 0, 2.3, np.inf, 5, (discount,), supply and np.array(supply))

    bought = engine.purchase(order, np.array([4, 2, 0]))

    assert (bought.units.tolist(), bought.cost.tolist()) == (units, cost)
