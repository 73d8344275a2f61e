"""Raising the bulls' bound by a deflected subgradient method. It is valid wherever the bids stop."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.engine.bidding import Bidders, Bids, Choices, Market
from optimizer.engine.clock import Clock
from optimizer.engine.problem import Floats, Mask

ROUNDS = 45
MEMORY = 0.7  # the share of the last direction that is kept in the next
PATIENCE = 7  # rounds without a better bound before the stride is shortened
PACE = 8.0
SHRINK = 0.6
REBOUND = 6.0  # less than an auction without progress shrinks the stride


@dataclass(frozen=True, eq=False)
class Sale:
    """Arrays run over the market's bulls."""

    bids: Bids
    bound: float
    chosen: Mask
    if_used: Floats  # the bound on plans that use the bull
    if_unused: Floats
    share: Floats  # how often he was chosen of late


def auction(
    market: Market, bids: Bids, used: Mask, unused: Mask, target: float, enough: float, clock: Clock
) -> Sale:
    """Step towards a bound of `target`, and stop early above `enough`."""
    sub, alive = market.sub, np.flatnonzero(~unused)
    bidders = Bidders(market, alive, used, np.float32)
    # A multiplier touches every cow, so it moves more slowly than one cow's price.
    pace = PACE / (market.row_spread**2 * sub.cows)
    best, bound, stride, idle = bids, -np.inf, bids.stride, 0
    share, heading, turning = np.zeros(len(alive)), np.zeros(sub.cows), np.zeros(len(sub.rows))
    for turn in range(ROUNDS):
        clock.tick()
        choices = bidders.choose(bids)
        share += (choices.chosen - share) * max(1 / (turn + 1), 0.1)
        idle += 1
        if choices.bound > bound:
            best, bound, idle = bids, choices.bound, 0
        elif idle >= PATIENCE:
            stride, idle = stride * SHRINK, 0
        heading, turning = MEMORY * heading + choices.unplaced, MEMORY * turning + choices.excess
        slope = _open_slope(turning, bids.multipliers, pace, sub.terms)
        length = (heading**2).sum() + slope**2 @ pace
        if bound > enough or length < 1e-12:
            break
        step = stride * (target - choices.bound) / length
        multipliers = np.maximum(bids.multipliers + step * slope * pace, 0.0)
        multipliers[: sub.terms] /= multipliers[: sub.terms].sum()
        bids = Bids(bids.cows + step * heading, multipliers)

    choices = Bidders(market, alive, used, np.float64).choose(best)
    table = np.zeros((4, sub.sires))
    table[:, alive] = (choices.chosen, *_bounds_either_way(choices, used[alive], bidders.places), share)
    return Sale(
        replace(best, stride=min(1.0, stride * REBOUND)),
        choices.bound,
        table[0] > 0,
        table[1],
        table[2],
        table[3],
    )


def _open_slope(slope: Floats, multipliers: Floats, pace: Floats, terms: int) -> Floats:
    """The part of a slope that leaves no multiplier negative, and those of the terms summing to 1."""
    slope = slope.copy()
    free = (multipliers[:terms] > 0) | (slope[:terms] > multipliers[:terms] @ slope[:terms])
    weights = pace[:terms] * free
    slope[:terms] = (slope[:terms] - slope[:terms] @ weights / weights.sum()) * free
    return np.where((multipliers > 0) | (slope > 0), slope, 0.0)


def _bounds_either_way(choices: Choices, must: Mask, places: int) -> tuple[Floats, Floats]:
    """A bull brought in displaces the least keen one; a bull taken out makes room for the runner-up."""
    bound, chosen, worth = choices.bound, choices.chosen, choices.worth
    optional = worth[chosen & ~must]
    displaced = optional.max() if len(optional) == places > 0 else 0.0
    runner_up = worth[~chosen].min(initial=0.0)
    return np.where(chosen, bound, bound + worth - displaced), np.where(
        chosen, bound - worth + runner_up, bound
    )
