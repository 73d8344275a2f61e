from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from herds.breeding import assemble, common_ancestors, dump, load, snapshot
from herds.breeding.simulation import simulate
from herds.files.records import InbreedingTable
from tests.herds.breeding.support import bull, contents, cow, percent


def small():
    calf = cow("Zoë 1", None, sire="S", aliases=("JEUSA1",), birth_date=date(2024, 2, 29), locked_sire="B")
    father = bull("B", sire="S", parent_aliases=(("S", "7JE1"),), recessives={"JH1": 1}, traits={"SCS": 2.9})
    return assemble([calf], [father])


def deep():
    herd = simulate(cows=60, sires=40, extras=True)
    return assemble(herd.cows, herd.sires, pedigrees=[herd.pedigree])


def genomic():
    table = InbreedingTable("table.csv", ["1"], ["A", "B"], np.array([[-7.5, 100]]))
    return replace(assemble([cow("1")], [bull("A"), bull("B")], inbreeding=table), lineage=None)


@pytest.mark.parametrize("make", [small, deep, genomic])
def test_everything_survives_a_snapshot_and_gives_the_same_bytes_again(make):
    blob = dump(make())
    assert contents(load(blob)) == contents(make())
    assert dump(load(blob)) == blob


def test_a_snapshot_from_a_later_release_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(snapshot, "VERSION", snapshot.VERSION + 1)
        blob = dump(small())
    with pytest.raises(ValueError, match="newer Sireweb"):
        load(blob)


def test_a_snapshot_written_by_the_first_release_still_loads():
    data = load((Path(__file__).parent / "snapshot-1.zip").read_bytes())
    assert (data.cows[0].id, data.sires[0].traits, data.locked) == ("Zoë 1", {"SCS": 2.9}, {0: 0})
    assert percent(data) == [[12.5]]
    assert [ancestor.id for ancestor in common_ancestors(data, 0, 0)] == ["S"]
