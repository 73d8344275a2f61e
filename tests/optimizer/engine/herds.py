"""Seeded random problems, with few enough distinct values that ties are common."""

import math
from dataclasses import replace

import numpy as np

from optimizer.engine import (
    Budget,
    MeanLimit,
    Objective,
    OrderCost,
    Problem,
    Products,
    SquaredShares,
    VolumeDiscount,
)

LIMITS = ("most", "least", "allowed", "mean_limits", "budget", "max_sires", "min_cows")
BUYING = ("products", "packs", "discounts", "team_risk")


def problem_of(cows, *objectives, most=None, **limits):
    """Objectives are (direction, values), and are named a, b, c and so on."""
    named = tuple(
        Objective(key, key, direction, np.array(values, dtype=float))
        for key, (direction, values) in zip("abcdefghi", objectives, strict=False)
    )
    sires = named[0].values.shape[-1]
    return Problem(
        cows=tuple(f"cow {i}" for i in range(cows)),
        sires=tuple(f"bull {j}" for j in range(sires)),
        objectives=named,
        most=np.full(sires, cows if most is None else most),
        **limits,
    )


def random_problem(rng, cows, sires, limits=(), traits=0):
    levels = int(rng.choice([3, 12, 400]))
    merit = rng.integers(-levels // 3, levels, sires)
    price = rng.integers(10, 10 + min(levels, 40), sires) - rng.choice([0, 0.05, 0.5], sires) * (levels > 12)
    related = rng.random((cows, sires)) < rng.choice([0.3, 1.0])
    steps = 200_000 if rng.random() < 0.5 else 4
    inbreeding = related * rng.integers(0, steps, (cows, sires)) * (200_000 // steps) / 10_000
    services = float(rng.choice([1, 2, 2, 1.5, 2.3]))
    problem = problem_of(
        cows,
        ("max", merit / 2),
        ("min", inbreeding),
        ("min", price * services),
        *((rng.choice(["max", "min"]), rng.integers(-levels, levels, sires) / 10) for _ in range(traits)),
        most=max(math.ceil(cows / sires), int(cows * rng.choice([0.2, 0.4, 0.7]))),
    )
    cap = int(problem.most[0])
    trait = rng.integers(0, 30, sires) / 10
    drawn = {
        "most": rng.integers(cap // 2, cap + 3, sires),
        "least": rng.integers(0, max(2, cap // 2), sires) * (rng.random(sires) < min(0.4, 3 / sires)),
        "allowed": rng.random((cows, sires)) < 0.75,
        "mean_limits": (MeanLimit(trait, *[(1.5, None), (None, 1.4), (1.2, 1.6)][rng.integers(3)]),),
        "budget": Budget(
            price,
            rng.integers(0, cap + 2, sires) * (rng.random(sires) < 0.3),
            services,
            round(float(cows * services * price.mean() * rng.uniform(0.75, 1.05)), 2),
        ),
        "max_sires": math.ceil(cows / cap) + int(rng.integers(0, 1 + sires // 5)),
        "min_cows": int(rng.integers(2, max(3, cap // 2 + 1))),
    }
    return replace(problem, **{name: drawn[name] for name in limits})


def random_weights(rng, problem):
    weights = rng.dirichlet(np.full(len(problem.objectives), rng.choice([0.4, 3.0]))).round(2) + 0.01
    if rng.random() < 0.2:
        weights[rng.integers(len(weights))] = 0
    return {
        objective.key: float(weight) for objective, weight in zip(problem.objectives, weights, strict=True)
    }


def some_limits(rng):
    return [name for name in LIMITS if rng.random() < 0.4]


def with_buying(rng, problem, features):
    """With products, the first columns are pairs: one bull's conventional and sexed semen."""
    cows, columns = len(problem.cows), len(problem.sires)
    merit, inbreeding, cost, *traits = problem.objectives
    services, bulls = np.full(columns, 2.3), columns
    if "products" in features and columns > 2:
        paired = np.arange(columns) < columns // 3 * 2 + (columns == 4) * 2
        sexed, gets_sexed = paired & (np.arange(columns) % 2 == 1), np.arange(cows) < cows * 0.3
        bull = (~sexed).cumsum() - 1
        allowed, bulls = gets_sexed[:, None] == sexed, bull.max() + 1
        chance = np.where(sexed, 0.9, 0.47)
        merit, inbreeding = (replace(o, values=o.values * chance) for o in (merit, inbreeding))
        services[sexed] = 2.7
        most = problem.most.max() + (cows + 1) // 3
        problem = replace(
            problem,
            most=np.full(columns, most),
            allowed=allowed if problem.allowed is None else allowed & (problem.allowed | gets_sexed[:, None]),
            products=Products(bull, np.full(bulls, most), rng.random(bulls) < 0.3),
        )
    if {"packs", "discounts"} & set(features):
        studs = np.array_split(rng.permutation(columns), 2) if "discounts" in features else []
        order = Budget(
            rng.integers(10, 40, columns).astype(float),
            rng.integers(0, 8, columns) * (rng.random(columns) < 0.3),
            services,
            float(cows * rng.integers(60, 100)),
            pack=int(rng.choice([2, 5])) if "packs" in features else 1,
            discounts=tuple(VolumeDiscount(own, ((cows, 0.1), (2 * cows, 0.35))) for own in studs),
            supply=rng.integers(cows, 3 * cows, columns) if rng.random() < 0.5 else None,
        )
        cost = OrderCost("c", "c", "min", order.price, order=order)
        problem = replace(problem, budget=problem.budget and order)
    if "team_risk" in features:
        traits.append(SquaredShares("risk", "risk", "min", rng.integers(1, 40, bulls).astype(float)))
    return replace(problem, objectives=(merit, inbreeding, cost, *traits))
