"""The linear programme over some moves of cows away from their present bulls, solved for its prices.

A cow with one move needs no row of her own, so the programme has little more than a row for each bull.
Limits may be broken at a penalty, so it is always feasible and its prices stay bounded.
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.linear import LinearProgramme
from optimizer.engine.prices import Prices
from optimizer.engine.problem import Floats, Ints
from optimizer.engine.subproblem import Subproblem
from optimizer.engine.troops import Troops


@dataclass(frozen=True, eq=False)
class Step:
    prices: Prices
    flow: Floats  # how much of each move is made
    value: float  # the score, with the penalties
    feasible: bool


def solve_master(sub: Subproblem, home: Ints, moves: Troops, penalty: float, clock: Clock) -> Step | None:
    """None where the solver fails, which costs a sharper bound and nothing else."""
    region, counts = sub.region, np.bincount(home, minlength=sub.sires)
    stocked = np.flatnonzero(sub.stock > 0)
    per_sire = sub.per_sire + sub.per_unit * sub.services * (sub.stock == 0)
    rows = sub.rows / sub.spans[:, None]
    base = rows @ (sub.pair_totals(home) + per_sire @ counts) - sub.limits / sub.spans

    # The moves of a troop to one bull share a column.
    keys, column, size = np.unique(
        moves.leader * sub.sires + moves.sire, return_inverse=True, return_counts=True
    )
    leader, new = np.divmod(keys, sub.sires)
    old = home[leader]
    changes = per_sire[:, new] - per_sire[:, old]
    for k, table in sub.per_pair.items():
        change = table[moves.cow, moves.sire] - table[moves.cow, home[moves.cow]]
        changes[k] = np.bincount(column, change) / size
    effects = rows @ changes

    lp = LinearProgramme()
    alone = int(sub.terms == 1)  # A lone term is the objective itself; several are held under a level.
    side = lp.add_rows(-base[alone:])
    bulls = lp.add_rows(region.high - counts, np.where(region.low > 0, region.low - counts, -np.inf))
    tank, once = np.full(sub.sires, -1), np.full(sub.cows, -1)
    tank[stocked] = lp.add_rows((sub.stock / sub.services - counts)[stocked])
    shared = np.flatnonzero(np.bincount(leader) > 1)
    once[shared] = lp.add_rows(size[leader.searchsorted(shared)])

    counting = ((bulls[new], 1), (bulls[old], -1), (tank[new], 1), (tank[old], -1), (once[leader], 1))
    lp.add_columns(effects[0] * alone, size, *zip(side, effects[alone:], strict=True), *counting)
    buying = rows @ sub.per_unit[:, stocked] * sub.services
    lp.add_columns(buying[0] * alone, np.inf, *zip(side, buying[alone:], strict=True), (tank[stocked], -1))
    if not alone:
        floor = (-sub.limits / sub.spans)[: sub.terms].max() - 1
        lp.add_columns(np.ones(1), np.inf, *((row, -1) for row in side[: sub.terms]), low=floor)
    elastic = lp.columns
    may_overflow = counts + np.bincount(moves.sire, minlength=sub.sires) > region.high
    over, under = np.concatenate([side[sub.terms - alone :], bulls[may_overflow]]), bulls[region.low > 0]
    lp.add_columns(np.full(len(over), penalty), np.inf, (over, -1))
    lp.add_columns(np.full(len(under), penalty), np.inf, (under, 1))

    if (solved := lp.solve(clock)) is None:
        return None
    values, duals, objective = solved
    multipliers = np.concatenate([np.ones(alone), duals[side].clip(min=0)]) * sub.spans[0] / sub.spans
    multipliers[: sub.terms] /= multipliers[: sub.terms].sum()
    scarcity = duals[bulls]
    scarcity[stocked] += duals[tank[stocked]]
    return Step(
        prices=Prices(sub, multipliers, multipliers @ sub.rows @ per_sire + scarcity * sub.spans[0]),
        flow=(values[: len(size)] / size)[column],
        value=(objective + base[0] * alone) * sub.spans[0],
        feasible=values[elastic:].sum() < 1e-7,
    )
