"""Small pedigrees, and the textbook ways of working them out."""

import random
from fractions import Fraction
from functools import cache

import numpy as np

from herds.files.records import PedigreeRecords
from herds.pedigree.graph import PedigreeGraph


def records(text, file="pedigree.csv", aliases=()):
    """Rows of `id sire dam mgs mggs year`, with `-` for unknown, between semicolons or on lines."""
    rows = [line.split() for line in text.replace(";", "\n").splitlines() if line.strip()]
    rows = [[cell if cell != "-" else "" for cell in row] + [""] * (6 - len(row)) for row in rows]
    *columns, years = map(list, zip(*rows, strict=True))
    births = [int(year or 0) * 10_000 for year in years]
    return PedigreeRecords(file, *columns, births=births, aliases=list(aliases))


def random_parents(seed, size):
    """Parents come before their calves; some are unknown, and generations overlap."""
    rng = random.Random(seed)

    def parent(calf, sex):
        older = range(sex, calf, 2)[-rng.choice((3, 10, size)) :]
        return rng.choice(older) if older and rng.random() < 0.9 else -1

    return [(parent(calf, 0), parent(calf, 1)) for calf in range(size)]


def layered(parents):
    """The pedigree, and each animal's place in it."""
    pedigree, order = PedigreeGraph.ordered(*np.array(parents).T)
    return pedigree, np.argsort(order)


def recursive_kinship(parents):
    """Malécot's recursion, in exact fractions."""

    @cache
    def kin(a, b):
        if min(a, b) < 0:
            return Fraction(0)
        if a == b:
            return (1 + kin(*parents[a])) / 2
        return sum(kin(parent, min(a, b)) for parent in parents[max(a, b)]) / 2

    return kin
