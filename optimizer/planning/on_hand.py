"""An update serves as many cows as it can from the tank before it buys a straw.

How many that is, is a maximum flow from the cows to the products' straws. Every such flow fills the products
that cannot reach the sink in the residual graph, and keeps the cows that can reach it to the other products
(Dulmage and Mendelsohn 1958). So the plans that use the tank fully are those within a few plain bounds.
"""

from dataclasses import replace

import numpy as np

from optimizer.engine.problem import Ints, Mask, Problem
from optimizer.planning.scenario import Scenario
from wording import Sentence, Severity

TANK_FIRST = Sentence(
    "previous.tank_first",
    Severity.NOTE,
    "The straws in the tank are used first. They are enough for {count:,} cow.",
    "The straws in the tank are used first. They are enough for {count:,} cows.",
)
TANK_NOT_FIRST = Sentence(
    "previous.tank_not_first",
    Severity.WARNING,
    "The straws in the tank could not all be used first within the farm's rules, so some may be left over.",
)


def on_hand_first(scenario: Scenario) -> list[tuple[Problem, int]]:
    """The problems to try in turn, each with the cows that it serves from the tank.

    A bull with too few straws for `min_cows` needs topping up, for which there may be no cows to spare.
    """
    if scenario.previous is None or scenario.rules.use_tank or not scenario.in_tank.any():
        return []
    generous, strict = _room(scenario, top_up=True), _room(scenario, top_up=False)
    rooms = [generous] if np.array_equal(generous, strict) else [generous, strict]
    return [tried for room in rooms if room.any() and (tried := _bounded(scenario, room))[1]]


def _bounded(scenario: Scenario, room: Ints) -> tuple[Problem, int]:
    problem, stocked = scenario.problem, np.flatnonzero(room)
    allowed = (
        np.ones(scenario.inbreeding.shape, np.bool_) if problem.allowed is None else problem.allowed.copy()
    )
    served, has_spare = _flow(allowed[:, stocked], room[stocked])
    spare = np.isin(np.arange(len(room)), stocked[has_spare])
    allowed[np.ix_(allowed[:, spare].any(axis=1), ~spare)] = False
    bounded = replace(
        problem,
        least=np.where(spare, 0, room),
        most=np.where(spare, room, scenario.most_cows),
        allowed=None if allowed.all() else allowed,
    )
    return bounded, served


def _room(scenario: Scenario, *, top_up: bool) -> Ints:
    """The cows that each product's straws serve. Odd straws are no reason to add a bull to the order."""
    rules = scenario.rules
    room = np.minimum(scenario.ordering.cows_within(scenario.in_tank), scenario.most_cows)
    # A bull's two products share his limit, and the first takes its part first.
    second = np.flatnonzero(
        scenario.dairy_columns & (scenario.first_products[scenario.bull_of] != np.arange(len(room)))
    )
    room[second] = np.minimum(room[second], scenario.share_caps[second] - room[second - 1])
    by_bull = np.bincount(scenario.bull_of, room * scenario.dairy_columns)
    kept = np.isin([sire.id for sire in scenario.sires], list((scenario.previous or {}).values()))
    can_top_up = top_up & kept & (scenario.most_cows >= (rules.min_cows or 1))
    wanted = (by_bull[scenario.bull_of] >= (rules.min_cows or 1)) | can_top_up
    if rules.max_sires:
        wanted &= np.isin(scenario.bull_of, np.argsort(-by_bull, kind="stable")[: rules.max_sires])
    return np.where(wanted | ~scenario.dairy_columns, room, 0)


def _flow(allowed: Mask, room: Ints) -> tuple[int, Mask]:
    """The most cows that can be served, and the products that some such flow does not fill."""
    from scipy.sparse import coo_array, csgraph  # slow to import, and only an update needs it

    kinds, cows = np.unique(allowed, axis=0, return_counts=True)
    groups, products = np.nonzero(kinds)
    first, sink = 1 + len(kinds), 1 + len(kinds) + len(room)
    tails = np.r_[np.zeros(len(kinds), int), 1 + groups, first + np.arange(len(room))]
    heads = np.r_[1 + np.arange(len(kinds)), first + products, np.full(len(room), sink)]
    limits = np.r_[cows, np.full(len(groups), len(allowed) + 1), room].astype(np.int32)
    graph = coo_array(
        (limits, (tails.astype(np.int32), heads.astype(np.int32))), shape=(sink + 1,) * 2
    ).tocsr()
    flow = csgraph.maximum_flow(graph, 0, sink)
    reach = csgraph.breadth_first_order((graph - flow.flow > 0).T, sink, return_predecessors=False)
    return int(flow.flow_value), np.isin(first + np.arange(len(room)), reach)
