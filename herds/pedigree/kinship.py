"""Kinship and inbreeding by Colleau's (2002) two passes, a layer of animals at a time.

The relationship matrix is A = T D T', where T[i, k] is the share of i's genes that come from k and D holds
the variances of Mendelian sampling. Columns of A take one pass up the pedigree and one down.

An unknown parent is unrelated to all others, unless `levels` gives each animal the breed's mean inbreeding f
in its year of birth. Then, after VanRaden (1992), its unknown parents are one pseudo-parent for that year,
with F = 2f - 1, and two pseudo-parents have the relationship 2f of the later year.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herds.pedigree.graph import UNKNOWN, Floats, Indices, PedigreeGraph

_BLOCK_VALUES = 4_000_000  # bounds the memory of a pass
_BLOCK_COLUMNS = 64
_SIRES_PER_PRUNING = 256


def kinship(pedigree: PedigreeGraph, left: Indices, right: Indices, levels: Floats | None = None) -> Floats:
    """The kinship of each animal on the left with each on the right: the inbreeding of their calf."""
    result = np.empty((len(left), len(right)))
    fill_kinship(result, pedigree, left, right, levels)
    return result


def fill_kinship(
    result: NDArray[Any],
    pedigree: PedigreeGraph,
    left: Indices,
    right: Indices,
    levels: Floats | None = None,
    scale: float = 1.0,
) -> None:
    """Writes `scale` times the kinship into `result`, rounded if that holds whole numbers."""
    if len(right) > len(left):
        result, left, right = result.T, right, left
    # Only an ancestor of the columns passes its Mendelian sampling to them, so only its parents' F matters.
    parents = np.concatenate([pedigree.sire[right], pedigree.dam[right]])
    needed = pedigree.ancestors(parents[parents != UNKNOWN])
    known = _unknown_inbreeding(pedigree)
    known[needed] = inbreeding(pedigree.only(needed), None if levels is None else levels[needed])

    passes = _Passes(pedigree, right, left, levels)
    rows = np.searchsorted(passes.animals, left)
    for block in passes.blocks():
        *_, (_, relationship) = passes.run(right[block], known)
        values = relationship.take(rows, 0)
        values *= scale / 2
        result[:, block] = np.rint(values, out=values) if result.dtype.kind == "i" else values


def summed_kinship(pedigree: PedigreeGraph, group: Indices, weights: Floats) -> Floats:
    """Every animal's kinship with the group's other members, weighted and summed, roughly.

    It takes one column, since it leaves the ancestors' own F out of D. That overstates 10% by half a point.
    """
    shares = np.zeros(len(pedigree) + 1)
    np.add.at(shares, group, weights)
    own = shares[:-1].copy()
    for span in reversed(pedigree.spans[1:]):
        for parent in (pedigree.sire, pedigree.dam):
            np.add.at(shares, parent[span], shares[span] / 2)
    variance = 0.5 + pedigree.unknown_parents / 4
    relationship = np.zeros(len(pedigree) + 1)
    for span in pedigree.spans:
        inherited = (relationship[pedigree.sire[span]] + relationship[pedigree.dam[span]]) / 2
        relationship[span] = inherited + shares[span] * variance[span]
    return (relationship[:-1] - own) / 2


def inbreeding(pedigree: PedigreeGraph, levels: Floats | None = None) -> Floats:
    """Every animal's F, as half the relationship of its dam to its sire, with a column for each sire."""
    known = _unknown_inbreeding(pedigree)
    if levels is not None:
        known[:-1] = levels
    calves = np.flatnonzero((pedigree.sire != UNKNOWN) & (pedigree.dam != UNKNOWN))
    calves = calves[np.argsort(pedigree.sire[calves], kind="stable")]
    sires, first = np.unique(pedigree.sire[calves], return_index=True)
    first = np.append(first, len(calves))
    # Oldest sires first: a sire's column needs the F of his ancestors, whose own sires are older.
    for start in range(0, len(sires), _SIRES_PER_PRUNING):
        group = sires[start : start + _SIRES_PER_PRUNING]
        mates = pedigree.dam[calves[first[start] : first[start + len(group)]]]
        passes = _Passes(pedigree, group, mates, levels)
        for block in passes.blocks():
            theirs = calves[first[start + block.start] : first[start + block.stop]]
            theirs = theirs[np.argsort(pedigree.dam[theirs], kind="stable")]
            dams = np.searchsorted(passes.animals, pedigree.dam[theirs])
            columns = np.searchsorted(group[block], pedigree.sire[theirs])
            for span, relationship in passes.run(group[block], known):
                ready = slice(*dams.searchsorted((span.start, span.stop)))
                known[theirs[ready]] = relationship[dams[ready], columns[ready]] / 2
    return known[:-1]


def gene_shares(pedigree: PedigreeGraph, animals: Indices) -> Floats:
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


def _unknown_inbreeding(pedigree: PedigreeGraph) -> Floats:
    """With F = -1 for the unknown parent, one formula gives D for two, one or no known parents."""
    return np.append(np.zeros(len(pedigree)), -1.0)


class _Passes:
    """The two passes, pruned to the ancestors of the columns and of the rows that are wanted."""

    def __init__(
        self, pedigree: PedigreeGraph, columns: Indices, rows: Indices, levels: Floats | None
    ) -> None:
        self._pedigree = pedigree
        self._columns = len(columns)
        self.animals = pedigree.ancestors(np.concatenate([columns, rows]))
        self._down = pedigree.only(self.animals)
        self._width = max(1, min(_BLOCK_COLUMNS, _BLOCK_VALUES // (len(self.animals) + 1)))
        self._buffer = np.empty((len(self.animals) + 1) * self._width)
        self._pseudo = None if levels is None else _PseudoParents(self._down, levels[self.animals])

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

        pseudo = self._pseudo
        to_pseudo = pseudo.relationships(places, shares) if pseudo else None

        relationship = self._buffer[: (len(down) + 1) * len(columns)].reshape(-1, len(columns))
        relationship[UNKNOWN] = 0
        for span in down.spans:
            layer = relationship[span]
            np.add(relationship.take(down.sire[span], 0), relationship.take(down.dam[span], 0), out=layer)
            layer *= 0.5
            own = slice(*places.searchsorted((span.start, span.stop)))
            variance = 0.5 - (known[sires[own]] + known[dams[own]]) / 4
            if pseudo and to_pseudo is not None:
                variance -= pseudo.lost_variance[places[own]]
                pseudo.pass_on(to_pseudo, relationship, span)
            relationship[places[own]] += shares[own] * variance[:, None]
            yield span, relationship


class _PseudoParents:
    """One for each distinct level. Levels rise with time, so the later year has the higher one."""

    def __init__(self, pedigree: PedigreeGraph, levels: Floats) -> None:
        self._share = pedigree.unknown_parents / 2
        self._progeny = np.flatnonzero(self._share)
        distinct, self._parent = np.unique(levels, return_inverse=True)
        self._among = 2 * np.maximum.outer(distinct, distinct)
        self.lost_variance = self._share * levels

    def relationships(self, ancestors: Indices, shares: Floats) -> Floats:
        """Of each pseudo-parent to each column, given the columns' gene shares from these ancestors."""
        rows = np.flatnonzero(self._share[ancestors])
        progeny = ancestors[rows]
        result: Floats = (self._among[:, self._parent[progeny]] * self._share[progeny]) @ shares[rows]
        return result

    def pass_on(self, to_pseudo: Floats, relationship: Floats, span: slice) -> None:
        progeny = self._progeny[slice(*self._progeny.searchsorted((span.start, span.stop)))]
        relationship[progeny] += to_pseudo[self._parent[progeny]] * self._share[progeny, None]
