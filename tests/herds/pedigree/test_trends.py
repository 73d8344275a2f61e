from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from herds.pedigree.graph import PedigreeGraph
from herds.pedigree.kinship import inbreeding, kinship, summed_kinship
from herds.pedigree.trends import birth_years, levels_by_year
from tests.herds.pedigree.support import layered, random_parents, recursive_kinship


def vanraden(parents, level):
    """The recursion as printed, for animals numbered in order of birth."""

    @cache
    def relationship(a, b):
        older, younger = sorted((a, b))
        if a == b:
            return 1 + (level[a] if -1 in parents[a] else relationship(*parents[a]) / 2)
        return sum(2 * level[younger] if p < 0 else relationship(older, p) for p in parents[younger]) / 2

    return relationship


@pytest.mark.parametrize("seed", range(8))
def test_unknown_parents_count_as_in_vanradens_recursion(seed):
    parents = random_parents(seed, 70)
    level = [Fraction(animal // 6, 120) for animal in range(70)]
    exact = vanraden(parents, level)
    pedigree, place = layered(parents)
    levels = np.array(level, float)[np.argsort(place)]
    cows, bulls = np.arange(1, 70, 2), np.arange(40, 70, 2)
    expected = np.array([[exact(cow, bull) / 2 for bull in bulls] for cow in cows], float)
    assert kinship(pedigree, place[cows], place[bulls], levels) == pytest.approx(expected)
    assert kinship(pedigree, place[bulls], place[cows], levels) == pytest.approx(expected.T)
    assert inbreeding(pedigree, levels)[place] == pytest.approx([float(exact(a, a) - 1) for a in range(70)])


def test_the_rough_sum_is_exact_where_no_ancestor_is_inbred():
    parents = [(-1, -1), (-1, -1), (0, 1), (0, -1), (2, -1), (0, 1), (-1, 3)]
    pedigree, place = layered(parents)
    kin, group, weights = recursive_kinship(parents), [2, 4, 6], [1.0, -2.0, 0.5]
    expected = [sum(w * kin(a, b) for b, w in zip(group, weights, strict=True) if b != a) for a in range(7)]
    assert summed_kinship(pedigree, place[group], np.array(weights))[place] == pytest.approx(expected)


def test_an_undated_animal_is_dated_by_its_calves_then_its_parents():
    #           grandsire  sire     dated cow  her calf  stranger  his sire
    parents = [(-1, -1), (0, -1), (1, -1), (-1, 2), (5, -1), (-1, -1), (-1, -1)]
    pedigree, order = PedigreeGraph.ordered(*np.array(parents).T)
    years = birth_years(pedigree, np.array([0, 0, 2015, 0, 0, 0, 2024])[order])[np.argsort(order)]
    assert years.tolist() == [2007, 2011, 2015, 2019, 2024, 2020, 2024]


def test_a_trend_starts_at_zero_meets_the_published_figures_and_then_holds():
    years = np.array([1950, 1960, 2018, 2023, 2040])
    assert 100 * levels_by_year("HO", years) == pytest.approx([0, 0, 7.7, 9.61, 9.61])
    assert 100 * levels_by_year("JE", years) == pytest.approx([0, 0, 6.65, 7.59, 7.59])
