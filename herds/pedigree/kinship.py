"""Kinship and inbreeding by Colleau's (2002) two passes, a layer of animals at a time.

The relationship matrix is A = T D T', where T[i, k] is the share of i's genes that come from k and D holds
the variances of Mendelian sampling. Columns of A take one pass up the pedigree and one down.
"""

from collections.abc import Iterator

import numpy as np

from herds.pedigree.graph import UNKNOWN, Floats, Indices, Pedigree

_BLOCK_VALUES = 4_000_000  # bounds the memory of a pass
_BLOCK_COLUMNS = 64
_SIRES_PER_PRUNING = 256


def kinship(pedigree: Pedigree, left: Indices, right: Indices) -> Floats:
    """The kinship of each animal on the left with each on the right: the inbreeding of their calf."""
    if len(right) > len(left):
        return kinship(pedigree, right, left).T
    # Only an ancestor of the columns passes its Mendelian sampling to them, so only its parents' F matters.
    parents = np.concatenate([pedigree.sire[right], pedigree.dam[right]])
    needed = pedigree.ancestors(parents[parents != UNKNOWN])
    known = _unknown_inbreeding(pedigree)
    known[needed] = inbreeding(pedigree.only(needed))

    passes = _Passes(pedigree, right, left)
    rows = np.searchsorted(passes.animals, left)
    result = np.empty((len(left), len(right)))
    for block in passes.blocks():
        *_, (_, relationship) = passes.run(right[block], known)
        np.multiply(relationship[rows], 0.5, out=result[:, block])
    return result


def inbreeding(pedigree: Pedigree) -> Floats:
    """Every animal's F, as half the relationship of its dam to its sire, with a column for each sire."""
    known = _unknown_inbreeding(pedigree)
    calves = np.flatnonzero((pedigree.sire != UNKNOWN) & (pedigree.dam != UNKNOWN))
    calves = calves[np.argsort(pedigree.sire[calves], kind="stable")]
    sires, first = np.unique(pedigree.sire[calves], return_index=True)
    first = np.append(first, len(calves))
    # Oldest sires first: a sire's column needs the F of his ancestors, whose own sires are older.
    for start in range(0, len(sires), _SIRES_PER_PRUNING):
        group = sires[start : start + _SIRES_PER_PRUNING]
        passes = _Passes(pedigree, group, pedigree.dam[calves[first[start] : first[start + len(group)]]])
        for block in passes.blocks():
            theirs = calves[first[start + block.start] : first[start + block.stop]]
            theirs = theirs[np.argsort(pedigree.dam[theirs], kind="stable")]
            dams = np.searchsorted(passes.animals, pedigree.dam[theirs])
            columns = np.searchsorted(group[block], pedigree.sire[theirs])
            for span, relationship in passes.run(group[block], known):
                ready = slice(*dams.searchsorted((span.start, span.stop)))
                known[theirs[ready]] = relationship[dams[ready], columns[ready]] / 2
    return known[:-1]


def gene_shares(pedigree: Pedigree, animals: Indices) -> Floats:
    """The share of each of these animals' genes (columns) that comes from every animal (rows)."""
    width = len(animals)
    shares = np.zeros((len(pedigree) + 1, width))
    shares[animals, np.arange(width)] = 1
    flat = shares.reshape(-1)
    for span in reversed(pedigree.spans[1:]):
        # Most shares are zero, and np.add.at is quick only in one dimension.
        layer = shares[span].reshape(-1)
        places = np.flatnonzero(layer != 0)
        rows, columns = np.divmod(places, width)
        halves = layer[places] / 2
        for parent in (pedigree.sire, pedigree.dam):
            np.add.at(flat, (parent[span] * width)[rows] + columns, halves)
    return shares[:-1]


def _unknown_inbreeding(pedigree: Pedigree) -> Floats:
    """With F = -1 for the unknown parent, one formula gives D for two, one or no known parents."""
    return np.append(np.zeros(len(pedigree)), -1.0)


class _Passes:
    """The two passes, pruned to the ancestors of the columns and of the rows that are wanted."""

    def __init__(self, pedigree: Pedigree, columns: Indices, rows: Indices) -> None:
        self._pedigree = pedigree
        self._columns = len(columns)
        self.animals = pedigree.ancestors(np.concatenate([columns, rows]))
        self._down = pedigree.only(self.animals)
        self._width = max(1, min(_BLOCK_COLUMNS, _BLOCK_VALUES // (len(self.animals) + 1)))
        self._buffer = np.empty((len(self.animals) + 1) * self._width)

    def blocks(self) -> Iterator[slice]:
        for start in range(0, self._columns, self._width):
            yield slice(start, min(start + self._width, self._columns))

    def run(self, columns: Indices, known: Floats) -> Iterator[tuple[slice, Floats]]:
        """Yields after each layer, so that the caller can add to the F that later layers read."""
        pedigree, down = self._pedigree, self._down
        above = pedigree.ancestors(columns)
        shares = gene_shares(pedigree.only(above), np.searchsorted(above, columns))
        places = np.searchsorted(self.animals, above)
        sires, dams = pedigree.sire[above], pedigree.dam[above]

        relationship = self._buffer[: (len(down) + 1) * len(columns)].reshape(-1, len(columns))
        relationship[UNKNOWN] = 0
        for span in down.spans:
            layer = relationship[span]
            np.add(relationship.take(down.sire[span], 0), relationship.take(down.dam[span], 0), out=layer)
            layer *= 0.5
            own = slice(*places.searchsorted((span.start, span.stop)))
            variance = 0.5 - (known[sires[own]] + known[dams[own]]) / 4
            relationship[places[own]] += shares[own] * variance[:, None]
            yield span, relationship
