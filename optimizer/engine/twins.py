"""Bulls that nothing tells apart, such as full brothers at one price, are searched as one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from optimizer.engine.criteria import Criterion
from optimizer.engine.problem import Floats, Ints, Mask, Problem

SAMPLE_COWS = 64


def eldest_twins(problem: Problem, criteria: Sequence[Criterion]) -> Ints:
    """For each bull, the first one like him. Limits on the order count bulls singly, and leave no twins."""
    eldest = np.arange(len(problem.sires))
    if problem.budget or problem.max_sires is not None or problem.min_cows > 1:
        return eldest
    tables: list[Floats | Mask] = [np.atleast_2d(criterion.costs) for criterion in criteria]
    tables += [np.ones((1, len(eldest))) if problem.allowed is None else problem.allowed]
    samples = np.vstack([table[:: max(1, len(table) // SAMPLE_COWS)] for table in tables]).T
    alike = defaultdict(list)
    for sire, sample in enumerate(samples):
        alike[sample.tobytes()].append(sire)
    for sires in alike.values():
        if len(sires) > 1:
            first: dict[bytes, int] = {}
            for sire in sires:
                eldest[sire] = first.setdefault(b"".join(table[:, sire].tobytes() for table in tables), sire)
    return eldest


def dealt(cows: int, low: Ints, high: Ints) -> Ints:
    """Counts that give each bull his fewest, and then fill the bulls in order."""
    room = high - low
    counts: Ints = low + (cows - low.sum() - room.cumsum() + room).clip(0, room)
    return counts


def shared_out(assignment: Ints, eldest: Ints, low: Ints, high: Ints) -> Ints:
    """The same plan, with each family's cows dealt among its bulls."""
    families = eldest[assignment]
    plan = assignment.copy()
    for family in np.flatnonzero(np.bincount(eldest) > 1):
        bulls, cows = np.flatnonzero(eldest == family), np.flatnonzero(families == family)
        counts = dealt(len(cows), low[bulls], high[bulls])
        if counts.sum() == len(cows):
            plan[cows] = np.repeat(bulls, counts)
    return plan
