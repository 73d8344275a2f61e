"""Bulls that a goal cannot tell apart, such as full brothers when only inbreeding counts.

Such bulls can swap places in any plan, so only plans that use the earlier ones first need to be searched
(lexicographic symmetry breaking; Margot 2010).
"""

from collections import defaultdict

import numpy as np

from optimizer.engine.problem import Ints, Mask
from optimizer.engine.subproblem import Subproblem

SAMPLE_COWS = 64


def first_equals(sub: Subproblem) -> Ints:
    """For each bull, the first who equals him in every figure of the subproblem."""
    region = sub.region
    first = np.arange(len(region.tallies[region.bulls]))
    if not sub.is_by_bull:
        return first
    curves = [curve.at(region.tallies[:, None], sub.corners).T for _, curve in sub.curves]
    figures: list[np.ndarray] = [region.low[None], region.high[None], sub.linear, *curves, *sub.pair_costs]
    tables = figures if sub.allowed is None else [*figures, sub.allowed]
    samples = np.vstack([table[:: max(1, len(table) // SAMPLE_COWS)] for table in tables]).T
    alike = defaultdict(list)
    for bull, sample in enumerate(samples):
        alike[sample.tobytes()].append(bull)
    for bulls in alike.values():
        if len(bulls) > 1:
            seen: dict[bytes, int] = {}
            for bull in bulls:
                first[bull] = seen.setdefault(b"".join(table[:, bull].tobytes() for table in tables), bull)
    return first


def earlier_first(first: Ints, used: Mask, unused: Mask) -> tuple[Mask, Mask]:
    """Using a bull means using his earlier equals, and leaving him out means leaving out the later ones."""
    place = np.arange(len(first))
    last_used, first_unused = np.full(len(first), -1), np.full(len(first), len(first))
    np.maximum.at(last_used, first[used], place[used])
    np.minimum.at(first_unused, first[unused], place[unused])
    return place <= last_used[first], place >= first_unused[first]
