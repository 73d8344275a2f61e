"""Bulls that nothing tells apart, such as full brothers at one price, are searched as one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from optimizer.engine.problem import Floats, Ints, Mask

SAMPLE_COWS = 64


def eldest_twins(figures: Sequence[Floats | Ints | Mask | None]) -> Ints:
    """For each bull, the first one who equals him in all these per-sire and per-pair figures."""
    tables = [np.atleast_2d(table) for table in figures if table is not None]
    eldest = np.arange(tables[0].shape[1])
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


def in_birth_order(eldest: Ints, used: Mask, unused: Mask) -> tuple[Mask, Mask]:
    """Twins can swap places in any plan, so only plans that use the earlier ones first need searching."""
    place = np.arange(len(eldest))
    last_used, first_unused = np.full(len(eldest), -1), np.full(len(eldest), len(eldest))
    np.maximum.at(last_used, eldest[used], place[used])
    np.minimum.at(first_unused, eldest[unused], place[unused])
    return place <= last_used[eldest], place >= first_unused[eldest]
