"""A pedigree as arrays, in layers: every animal's parents are in earlier layers."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]
Floats = NDArray[np.float64]

# As an index it reaches the last row, so arrays over animals keep one spare row there for the unknown parent.
UNKNOWN = -1


def layers(sire: Indices, dam: Indices) -> Indices:
    """Each animal's longest line back to a founder, or -1 if a loop is among its ancestors."""
    count = len(sire)
    parent = np.concatenate([sire, dam])
    links = np.flatnonzero(parent != UNKNOWN)
    child = links[np.argsort(parent[links], kind="stable")] % max(count, 1)
    progeny = np.bincount(parent[links], minlength=count)
    first = np.cumsum(progeny) - progeny
    waiting = np.bincount(child, minlength=count)
    layer = np.full(count, -1, np.intp)
    ready, depth = np.flatnonzero(waiting == 0), 0
    while len(ready):
        layer[ready] = depth
        sizes = progeny[ready]
        places = np.repeat(first[ready] - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
        reached, times = np.unique(child[places], return_counts=True)
        waiting[reached] -= times
        ready, depth = reached[waiting[reached] == 0], depth + 1
    return layer


@dataclass(frozen=True, eq=False)
class PedigreeGraph:
    sire: Indices
    dam: Indices
    layer: Indices  # ascending

    @classmethod
    def ordered(cls, sire: Indices, dam: Indices) -> tuple["PedigreeGraph", Indices]:
        """Sorts animals that have no loop among them. Also returns the old index of each."""
        layer = layers(sire, dam)
        if (layer < 0).any():
            raise ValueError("the pedigree has a loop")
        order = np.argsort(layer, kind="stable")
        return cls(sire, dam, layer).only(order), order

    def __len__(self) -> int:
        return len(self.sire)

    @cached_property
    def spans(self) -> list[slice]:
        starts = np.flatnonzero(np.diff(self.layer, prepend=-1)).tolist()
        return [slice(start, stop) for start, stop in pairwise([*starts, len(self)])]

    @cached_property
    def unknown_parents(self) -> Floats:
        """0, 1 or 2 for each animal."""
        counts: Floats = np.add(self.sire == UNKNOWN, self.dam == UNKNOWN, dtype=np.float64)
        return counts

    def only(self, animals: Indices) -> "PedigreeGraph":
        """These animals, renumbered in the order given."""
        place = np.full(len(self) + 1, UNKNOWN, np.intp)
        place[animals] = np.arange(len(animals))
        return PedigreeGraph(place[self.sire[animals]], place[self.dam[animals]], self.layer[animals])

    def distances(self, animals: Indices, generations: int | None = None) -> NDArray[np.int32]:
        """Generations back from the nearest of these animals, or -1 for no ancestor within reach."""
        distance = np.full(len(self) + 1, -1, np.int32)
        distance[UNKNOWN] = 0
        reached, back = animals, 0
        while len(reached) and (generations is None or back <= generations):
            distance[reached] = back
            parents = np.concatenate([self.sire[reached], self.dam[reached]])
            parents = np.sort(parents[distance[parents] < 0])
            reached, back = parents[np.diff(parents, prepend=UNKNOWN) > 0], back + 1
        return distance[:-1]

    def ancestors(self, animals: Indices, generations: int | None = None) -> Indices:
        """In ascending order, the animals themselves included."""
        return np.flatnonzero(self.distances(animals, generations) >= 0)

    def inherit(self, own: Floats, unknown: float = 0.0) -> Floats:
        """Each animal's own value or, where that is NaN, the mean of its parents'."""
        values = np.append(own, unknown)
        for span in self.spans:
            average = (values[self.sire[span]] + values[self.dam[span]]) / 2
            values[span] = np.where(np.isnan(own[span]), average, own[span])
        return values[:-1]

    def completeness(self, named: NDArray[np.bool_], generations: int) -> Floats:
        """(animals, generations): the share of the parents that is named, of the grandparents, and so on."""
        shares = np.zeros((len(self) + 1, generations + 1))
        shares[:-1, 0] = named
        for span in self.spans[1:]:
            shares[span, 1:] = (shares[self.sire[span], :-1] + shares[self.dam[span], :-1]) / 2
        return shares[:-1, 1:]

    def depth(self, named: NDArray[np.bool_]) -> Floats:
        """Complete-generation equivalents: 1/2 for each named parent, 1/4 for each grandparent, ..."""
        credit = np.append(named, False).astype(np.float64)
        depth = np.zeros(len(self) + 1)
        for span in self.spans:
            sire, dam = self.sire[span], self.dam[span]
            depth[span] = (credit[sire] + depth[sire] + credit[dam] + depth[dam]) / 2
        return depth[:-1]
