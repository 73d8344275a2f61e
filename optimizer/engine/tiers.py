"""Branch and bound over the tiers of volume discounts, since within one case the bill is a sum over columns.

Until its case is decided, a discount's columns are priced at the best tier still open. With U their units and
L their list price, a tier of Q units that takes off a share d splits into three cases:

    below      a lower tier applies, which is decided next
    reached    U >= Q, and the bill is (1 - d) L
    padded     U < Q, and the bill is (1 - d) (L + p (Q - U)), where p is the least price of a column in use

Once every tier is decided, a padded case is split again by whether its cheapest column is used.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from optimizer.engine.clock import Clock, Steps
from optimizer.engine.closing import Explored
from optimizer.engine.duals import Relaxation
from optimizer.engine.knapsack import Knapsacks
from optimizer.engine.orders import bought
from optimizer.engine.problem import Budget, Floats
from optimizer.engine.region import Region, TierCase
from optimizer.engine.relaxation import relax_near
from optimizer.engine.solver import EXACT, Incumbent


def branch_on_tiers(
    root: Relaxation,
    incumbent: Incumbent,
    clock: Clock,
    explore: Callable[[Relaxation], Steps[list[Explored]]],
    *,
    alone: bool,
) -> Steps[list[Explored]]:
    """`explore` takes each node whose cases are all decided. `alone` says that the root holds every plan."""
    order = root.sub.discounted
    assert order
    guess: tuple[tuple[TierCase, ...], _Paused] | None = None
    if not incumbent.settles(root.bound) and not root.sub.region.tiers:
        relaxed = relax_near(root, _as_reached(root, order), incumbent.worth, clock)
        if relaxed.bound < incumbent.worth:
            guess = relaxed.sub.region.tiers, _Paused(explore(relaxed))
            score = incumbent.score
            while guess[1].advance() and incumbent.score == score:  # Only as far as a good plan.
                yield
        yield
    queue, leaves, explored = [(root.bound, root)], list[tuple[float, _Paused]](), list[Explored]()

    def report_bound() -> None:
        if alone:
            open_bounds = [*(own for own, _ in (*queue, *leaves)), *(part.bound for part in explored)]
            incumbent.prove(min([incumbent.worth, *open_bounds]))

    while queue:
        # Until there is a plan to prune by, go deep: the latest nodes first, and the best of them.
        place = min(range(len(queue))[-3 if incumbent.assignment is None else 0 :], key=lambda k: queue[k][0])
        bound, relaxed = queue.pop(place)
        if bound > incumbent.worth + EXACT or bound == math.inf:
            continue
        if incumbent.settles(bound):
            explored.append(Explored(bound, relaxed.sub.region, relaxed))
        elif (regions := _split(relaxed, order, incumbent)) is not None:
            children = (relax_near(relaxed, region, incumbent.worth, clock) for region in regions)
            queue += [(max(bound, _bound(child, root, incumbent)), child) for child in children]
        elif guess and relaxed.sub.region.tiers == guess[0]:
            leaves.append((bound, guess[1]))
        else:
            leaves.append((bound, _Paused(explore(relaxed))))
            for _ in range(1 + relaxed.sub.region.has_choice):
                leaves[-1][1].advance()
        if leaves and root.sub.goal.brief:  # One leaf that is too much work makes the others pointless.
            explored += yield from leaves.pop()[1].finish()
        report_bound()
        yield
    # The proofs come last, since the best plan of all the leaves makes them short.
    leaves.sort(key=lambda leaf: leaf[0])
    while leaves:
        explored += yield from leaves.pop(0)[1].finish()
        report_bound()
    return explored


def _bound(relaxed: Relaxation, root: Relaxation, incumbent: Incumbent) -> float:
    """A node that its split left at the root's bound holds the best plans, so no more work would prune it."""
    may_prune = root.bound + root.sub.goal.gap < relaxed.bound < incumbent.worth
    return Knapsacks(relaxed).bound() if may_prune and relaxed.duals.prices_whole_units else relaxed.bound


class _Paused:
    """A search that is taken up again later."""

    def __init__(self, steps: Steps[list[Explored]]) -> None:
        self._steps = steps
        self._result: list[Explored] | None = None

    def advance(self) -> bool:
        """Says whether there is more to do."""
        if self._result is None:
            try:
                next(self._steps)
            except StopIteration as stop:
                self._result = stop.value
        return self._result is None

    def finish(self) -> Steps[list[Explored]]:
        while self.advance():
            yield
        return self._result or []


def _units(relaxed: Relaxation, order: Budget) -> Floats:
    counts = np.bincount(relaxed.sub.region.columns[relaxed.assignment], minlength=len(order.price))
    return bought(order, np.arange(len(counts)), counts)


def _as_reached(relaxed: Relaxation, order: Budget) -> Region:
    """Each discount at the tier that the relaxed plan reaches."""
    units = _units(relaxed, order)
    tiers = [sum(int(units[own.columns].sum() >= least) for least, _ in own.tiers) for own in order.discounts]
    return replace(relaxed.sub.region, tiers=tuple(TierCase(t, "reached" if t else "at most") for t in tiers))


def _split(relaxed: Relaxation, order: Budget, incumbent: Incumbent) -> list[Region] | None:
    """Split the open discount on which the relaxed plan spends most. None where all are decided."""
    whole, spent = relaxed.sub.region, order.price * _units(relaxed, order)
    region = (
        whole if incumbent.assignment is None else relaxed.narrowed(incumbent.worth - relaxed.bound + EXACT)
    )
    if region is None:
        return []
    cases = region.cases(order)
    columns = [np.flatnonzero(np.isin(region.columns, discount.columns)) for discount in order.discounts]
    by_spending = sorted(range(len(cases)), key=lambda index: -spent[order.discounts[index].columns].sum())
    for index in by_spending:
        if (case := cases[index]).kind == "at most" and case.tier and len(columns[index]):
            parts = (
                TierCase(case.tier - 1, "at most"),
                case._replace(kind="reached"),
                case._replace(kind="padded"),
            )
            return [replace(region, tiers=(*cases[:index], part, *cases[index + 1 :])) for part in parts]
    for index in by_spending:
        if cases[index].kind == "padded" and len(own := columns[index]):
            cheapest = np.arange(len(region.tallies)) == own[order.price[region.columns[own]].argmin()]
            if not region.low[cheapest].any():
                halves = (
                    region.within(cheapest * 1, region.high),
                    region.within(region.low, region.high * ~cheapest),
                )
                return [half for half in halves if half]
    return None
