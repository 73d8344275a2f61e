"""Chooses one sire for each cow, with a proven bound. It sees arrays only and imports no Django."""

from optimizer.engine.api import best_alone, cheapest_order, find_plan, payoff_table, solve
from optimizer.engine.measures import check_size, distances, evaluate
from optimizer.engine.orders import Bought, purchase, units_needed
from optimizer.engine.problem import (
    Budget,
    MeanLimit,
    Objective,
    OrderCost,
    Problem,
    Products,
    SquaredShares,
    VolumeDiscount,
)
from optimizer.engine.results import Infeasible, NoPlanInTime, Outcome, PayoffTable, Plan, TooLarge

__all__ = [
    "Bought",
    "Budget",
    "Infeasible",
    "MeanLimit",
    "NoPlanInTime",
    "Objective",
    "OrderCost",
    "Outcome",
    "PayoffTable",
    "Plan",
    "Problem",
    "Products",
    "SquaredShares",
    "TooLarge",
    "VolumeDiscount",
    "best_alone",
    "cheapest_order",
    "check_size",
    "distances",
    "evaluate",
    "find_plan",
    "payoff_table",
    "purchase",
    "solve",
    "units_needed",
]
