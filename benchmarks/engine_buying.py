"""A problem with everything that a farm may buy: sexed and beef semen, packs, discounts and team risk."""

from dataclasses import replace

import numpy as np

from optimizer.engine import Budget, MeanLimit, OrderCost, Problem, Products, SquaredShares, VolumeDiscount

SEXED, BEEF = 0.3, 0.3  # shares of the cows
STUDS = 5
TIERS = ((100, 0.05), (300, 0.10), (1000, 0.15))  # simulated
BEEF_PRICE = 12.0


def with_buying(problem: Problem, seed: int, *, discounts: bool = True) -> Problem:
    """From one with the three standard objectives at 2 services. Half the bulls are also sold sexed."""
    rng, cows, bulls = np.random.default_rng(seed), len(problem.cows), len(problem.sires)
    merit, inbreeding, cost = problem.objectives
    bull = np.concatenate([np.arange(bulls), np.arange(0, bulls, 2), [bulls]])
    kind = np.repeat([0, 1, 2], [bulls, len(bull) - bulls - 1, 1])
    wants = rng.choice(3, cows, p=[1 - SEXED - BEEF, SEXED, BEEF])
    allowed = np.ones((cows, bulls), dtype=bool) if problem.allowed is None else problem.allowed
    wants[allowed.sum(axis=1) == 1] = 0
    dairy = int(np.count_nonzero(wants < 2))

    def spread(values: np.ndarray, beef: float = 0) -> np.ndarray:
        return np.concatenate([values, np.full((*values.shape[:-1], 1), beef, values.dtype)], -1)[..., bull]

    chance = np.array([0.47, 0.9, 0.0])[kind]
    chance /= np.array([0.47, 0.9, 0.0])[wants].mean()
    most = np.append(np.minimum(problem.most, dairy // 5), cows)
    stock = problem.budget.in_stock if problem.budget else np.zeros(bulls, dtype=np.int64)
    stud = rng.integers(STUDS, size=bulls + 1)[bull]
    order = Budget(
        price=spread(cost.values / 2, BEEF_PRICE) + 20 * (kind == 1),
        in_stock=spread(stock) * (kind == 0),
        services=np.where(kind == 1, 2.35, 2.0),
        limit=problem.budget.limit * 1.1 if problem.budget else np.inf,
        pack=5,
        discounts=tuple(
            VolumeDiscount(np.flatnonzero(stud == own), TIERS) for own in range(STUDS * discounts)
        ),
    )
    return Problem(
        cows=problem.cows,
        sires=tuple(f"{own} {semen}" for own, semen in zip(bull, kind, strict=True)),
        objectives=(
            replace(merit, values=spread(merit.values) * chance),
            replace(inbreeding, values=spread(inbreeding.values) * chance),
            OrderCost(cost.key, cost.label, "min", order.price, order=order),
            SquaredShares("team_risk", "Team risk", "min", np.append(rng.integers(1, 35, bulls), 0.0)),
        ),
        most=most[bull],
        least=None if problem.least is None else spread(problem.least) * (kind == 0),
        allowed=spread(allowed, True) & (wants[:, None] == kind),
        mean_limits=tuple(_of_dairy(limit, bull) for limit in problem.mean_limits),
        budget=order if problem.budget else None,
        max_sires=problem.max_sires and problem.max_sires + 1,
        min_cows=problem.min_cows,
        products=Products(bull, most),
    )


def _of_dairy(limit: MeanLimit, bull: np.ndarray) -> MeanLimit:
    """Beef matings count as exactly at the limit, so that only the dairy ones decide it."""
    values = np.append(limit.values, (limit.high or 0) if limit.low is None else limit.low)
    return replace(limit, values=values[bull])
