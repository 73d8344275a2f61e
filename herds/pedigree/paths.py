"""Splits the kinship of two animals among their common ancestors, as Wright's path method does."""

import numpy as np

from herds.pedigree.graph import Floats, Indices, PedigreeGraph
from herds.pedigree.kinship import gene_shares, inbreeding

_BLOCK = 128
_NEGLIGIBLE = 1e-13  # what rounding leaves of a weight that is really zero


def contributions(pedigree: PedigreeGraph, first: int, second: int) -> tuple[Indices, Floats]:
    """The ancestors in which lines from the two animals first meet, and the kinship that each accounts for.

    Listing the paths takes exponential time. Instead: all pairs of lines that reach an ancestor weigh the
    product of its two gene shares, and those that met earlier, in B, weigh B's own figure times the square of
    the share that B has from the ancestor. Taking these off, youngest first, leaves what meets there.
    """
    pair = np.array([first, second])
    related = pedigree.ancestors(pair)
    weight = gene_shares(pedigree.only(related), np.searchsorted(related, pair)).prod(axis=1)
    common, weight = related[weight > 0], weight[weight > 0]
    above = pedigree.only(common)
    for stop in range(len(common), 0, -_BLOCK):
        block = np.arange(max(0, stop - _BLOCK), stop)
        squares = np.square(gene_shares(above, block)).T
        for animal, square in zip(block[::-1], squares[::-1], strict=True):
            weight[:animal] -= weight[animal] * square[:animal]
    meets = weight > _NEGLIGIBLE
    return common[meets], (weight * (1 + inbreeding(above)) / 2)[meets]
