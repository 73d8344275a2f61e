import csv
from collections import Counter

import numpy as np
import pytest

from herds.files import Source, read_pedigree
from herds.pedigree import kinship as module
from herds.pedigree import paths
from herds.pedigree.graph import PedigreeGraph
from herds.pedigree.ids import ParsedIds
from herds.pedigree.kinship import inbreeding, kinship
from herds.pedigree.linking import link_files
from tests.herds.pedigree.support import layered, random_parents, recursive_kinship
from tests.shared_data import shared


def published(name):
    with shared(f"pedigrees/{name}").open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def hinterwald():
    path = shared("pedigrees/optisel_PedigWithErrors.csv")
    return link_files(read_pedigree([Source(path.name, path)]).records, ParsedIds())


def test_inbreeding_agrees_with_the_figures_published_for_optisel(hinterwald):
    ours = dict(zip(hinterwald.ids, inbreeding(hinterwald.pedigree), strict=True))
    rows = published("optisel_published_inbreeding.csv")
    assert [ours[row["id"]] for row in rows] == pytest.approx(
        [float(r["inbreeding"]) for r in rows], abs=1e-9
    )


def test_kinship_agrees_with_the_figures_published_for_optisel(hinterwald):
    rows = published("optisel_published_kinship.csv")
    cows, bulls = (np.array([hinterwald.ids.index(row[key]) for row in rows]) for key in ("cow", "bull"))
    ours = kinship(hinterwald.pedigree, cows, bulls).diagonal()
    assert ours == pytest.approx([float(row["kinship"]) for row in rows], abs=1e-8)


@pytest.mark.parametrize("seed", range(40))
def test_both_agree_with_the_textbook_recursion_however_the_work_is_divided(seed, monkeypatch):
    monkeypatch.setattr(module, "_BLOCK_COLUMNS", (1, 3, 64)[seed % 3])
    monkeypatch.setattr(module, "_SIRES_PER_PRUNING", (2, 7, 256, 256)[seed % 4])
    parents = random_parents(seed, 60)
    pedigree, place = layered(parents)
    kin = recursive_kinship(parents)
    rng = np.random.default_rng(seed)
    left, right = (rng.integers(0, 60, rng.integers(1, 15)) for _ in range(2))

    assert inbreeding(pedigree)[place] == pytest.approx([float(kin(*pair)) for pair in parents], abs=1e-14)
    expected = np.array([[float(kin(a, b)) for b in right.tolist()] for a in left.tolist()])
    assert kinship(pedigree, place[left], place[right]) == pytest.approx(expected, abs=1e-14)


def test_full_sib_mating_follows_wrights_series_through_a_thousand_generations():
    parents = [(-1, -1)] * 2 + [(calf // 2 * 2 - 2, calf // 2 * 2 - 1) for calf in range(2, 2000)]
    pedigree, place = layered(parents)
    found = inbreeding(pedigree)[place][::2]
    assert found[:7].tolist() == [0, 0, 0.25, 0.375, 0.5, 0.59375, 0.671875]
    assert found[-1] == pytest.approx(1)


def test_a_loop_cannot_be_put_in_order():
    with pytest.raises(ValueError, match="loop"):
        PedigreeGraph.ordered(np.array([1, 0]), np.array([-1, -1]))


@pytest.mark.parametrize("seed", range(25))
def test_each_common_ancestor_gets_what_listing_wrights_paths_gives_it(seed, monkeypatch):
    monkeypatch.setattr(paths, "_BLOCK", (2, 128)[seed % 2])
    parents = random_parents(seed, 18)
    pedigree, place = layered(parents)
    kin = recursive_kinship(parents)

    def lines(animal):
        above = (line for parent in parents[animal] if parent >= 0 for line in lines(parent))
        return [(animal,), *((animal, *line) for line in above)]

    expected = Counter()
    for one in lines(16):
        for other in lines(17):
            if one[-1] == other[-1] and len(set(one) & set(other)) == 1:
                expected[place[one[-1]]] += float(1 + kin(*parents[one[-1]])) / 2 ** (
                    len(one) + len(other) - 1
                )

    animals, shares = paths.contributions(pedigree, place[16], place[17])
    assert dict(zip(animals, shares, strict=True)) == pytest.approx(dict(expected))
    assert shares.sum() == pytest.approx(float(kin(16, 17)))
