import numpy as np
import pytest

from herds.breeding import assemble
from herds.breeding.simulation import simulate
from herds.files import Source, read_herd, read_pedigree, read_sires
from tests.herds.breeding.support import contents


def assembled(herd):
    return assemble(herd.cows, herd.sires, pedigrees=[herd.pedigree])


@pytest.mark.parametrize(("cows", "sires"), [(76, 49), (2_000, 200), (100, 1_000)])
def test_progeny_inbreeding_is_near_eight_percent_and_price_follows_merit(cows, sires):
    data = assembled(simulate(cows=cows, sires=sires))
    assert (data.kinship.shape, data.warnings) == ((cows, sires), ())
    assert data.kinship.mean() / 10_000 == pytest.approx(8, abs=1)
    assert data.kinship.max() > 250_000
    assert np.corrcoef([(sire.net_merit, sire.price) for sire in data.sires], rowvar=False)[0, 1] > 0.5


def test_a_seed_gives_one_herd_and_without_extras_no_rule_column():
    first, again, other = (simulate(cows=5, sires=5, seed=seed) for seed in (1, 1, 2))
    assert first.cows == again.cows != other.cows
    assert not any(sire.recessives or sire.calving_ease or sire.traits for sire in first.sires)
    assert all(c.lactation is None and c.name.startswith("Simulated") for c in first.cows)


@pytest.mark.parametrize("extras", [False, True])
def test_the_written_files_read_back_as_the_same_herd(tmp_path, extras):
    herd = simulate(cows=30, sires=20, generations=5, extras=extras)
    herd.write(tmp_path)
    readers = {"herd.csv": read_herd, "sires.csv": read_sires, "pedigree.csv": read_pedigree}
    cows, sires, pedigrees = (read([Source(name, tmp_path / name)]).records for name, read in readers.items())
    ours, read = contents(assembled(herd)), contents(assemble(cows, sires, pedigrees=pedigrees))
    for name in ("kinship", "cow_net_merit", "cow_transmits", "sire_transmits"):
        assert read[name] == ours[name]
    for name in ("id", "price", "naab", "stud", "calving_ease", "traits"):
        assert [getattr(sire, name) for sire in sires] == [getattr(sire, name) for sire in herd.sires]
    assert [cow.lactation for cow in cows] == [cow.lactation for cow in herd.cows]
