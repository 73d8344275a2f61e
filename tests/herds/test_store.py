import random
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from django.apps import apps
from django.utils import timezone

from herds import loading
from herds.breeding import Decision, Selection, assemble
from herds.breeding.simulation import simulate
from herds.files import Source, read_herd, read_pedigree, read_sires
from herds.files.records import InbreedingTable, InputError, PriceRecord
from herds.models import Herd, Pedigree, PedigreeRow, SireSummary
from herds.store import (
    pedigrees,
    remove_pedigree,
    store_herd,
    store_inbreeding,
    store_pedigree,
    store_prices,
    store_selection,
    store_sires,
)
from herds.store.matches import store_decision
from tests.herds.breeding.support import bull, contents, cow, percent
from tests.herds.pedigree.support import records
from tests.shared_data import shared

COWS = [cow("1"), cow("2", sire="7JE1"), cow("3", status="sold")]
BULLS = [bull("7JE1", aliases=("JEUSA9",)), bull("7JE2", 400, price=None)]
TABLE = InbreedingTable("table.csv", ["1", "2"], ["7JE1"], np.array([[1.5], [np.nan]]))


@pytest.fixture
def herd(producer):
    store_herd(producer, COWS)
    return producer.herd


@pytest.fixture
def summary(db):
    store_sires(summary := SireSummary(name="August"), BULLS)
    return summary


def prices(herd, summary):
    return {sire.id: sire.price for sire in loading.breeding_data(herd, summary).sires}


def test_the_reference_herd_loads_exactly_as_the_command_line_assembles_it(producer):
    def read(reader, name):
        return reader([Source(name, shared(name))]).records

    cows, sires = read(read_herd, "reference-herd/herd.csv"), read(read_sires, "reference-herd/sires.csv")
    files = read(read_pedigree, "pedigrees/optisel_PedigWithErrors.csv")
    store_herd(producer, cows)
    store_sires(summary := SireSummary(name="Reference"), sires)
    assert "276000811476506" in store_pedigree("Hinterwald", files).warnings[0]
    direct = assemble(cows, sires, pedigrees=files)
    assert contents(loading.breeding_data(producer.herd, summary)) == contents(direct)


def test_every_choice_reaches_the_plan_as_it_does_on_the_command_line(producer):
    farm = simulate(cows=20, sires=10, generations=5, extras=True)
    own = [
        records("SIM-C1 7JE1; JEUSA5 SIM-B2", "own.csv", [("JEUSA5", "7JE1")]),
        records("SIM-C2 Q", "more.csv"),
    ]
    table = InbreedingTable("table.csv", ["SIM-C3"], ["SIM-B1", "SIM-B2"], np.array([[1.0, 2.0]]))
    offer, selection = [PriceRecord("SIM-B1", 3)], Selection(top=8)
    store_herd(producer, farm.cows)
    store_sires(summary := SireSummary(name="Simulated"), farm.sires)
    store_pedigree("Own", own, producer.herd)
    store_pedigree("National", [farm.pedigree])
    store_inbreeding(producer.herd, table)
    store_prices(summary, offer)
    store_selection(summary, selection)
    Herd.objects.update(generations=3)

    files = [*own, farm.pedigree]
    direct = assemble(
        farm.cows,
        farm.sires,
        pedigrees=files,
        prices=offer,
        inbreeding=table,
        generations=3,
        selection=selection,
    )
    assert contents(loading.breeding_data(producer.herd, summary)) == contents(direct)
    assert (summary.trait_names(), loading.size(producer.herd, summary)) == (
        ["DPR", "SCS", "Reliability"],
        160,
    )


def test_a_revision_changes_with_its_own_input_and_not_with_a_repeat(
    herd, summary, django_assert_num_queries
):
    def changed_by(action):
        before = loading.revisions(herd, summary)
        action()
        return [key for key, value in loading.revisions(herd, summary).items() if value != before[key]]

    def elsewhere(animals):
        return [replace(a, file="other.csv", row=9) for a in random.sample(animals, len(animals))]

    actions = [
        ("herd", lambda: store_herd(herd.producer, elsewhere([*COWS, cow("4")]))),
        ("sires", lambda: store_sires(summary, elsewhere([*BULLS, bull("7JE3")]))),
        ("sires", lambda: store_selection(summary, Selection(top=1))),
        ("prices", lambda: store_prices(summary, [PriceRecord("7JE2", 9)])),
        ("pedigree", lambda: store_pedigree("P", [records(";".join(random.sample(["1 A", "2 B"], 2)))])),
        ("pedigree", lambda: store_inbreeding(herd, TABLE)),
        ("pedigree", lambda: Herd.objects.update(use_table=False)),
        ("pedigree", lambda: Herd.objects.update(generations=4)),
        ("settings", lambda: Herd.objects.update(base_inbreeding=8)),
        ("settings", lambda: Herd.objects.update(unknown_parents="unrelated")),
        ("matches", lambda: store_decision(herd, Decision("Birch", "7JE1"))),
    ]
    for key, action in actions:
        assert (changed_by(action), changed_by(action)) == ([key], [])
    assert changed_by(lambda: store_herd(herd.producer, [*COWS, cow("4")], "Renamed")) == []
    with django_assert_num_queries(6):
        loading.revisions(herd, summary)


def test_a_new_herd_file_says_what_changed(herd):
    new = [cow("001", 150), cow("2", sire="7JE2", status="dead"), cow("4")]
    assert store_herd(herd.producer, new).lines == [
        "Added: 1 cow (4).",
        "Removed: 1 cow (3).",
        "Changed ID: 1 cow (001).",
        "Changed net merit: 1 cow (001).",
        "Changed parents: 1 cow (2).",
        "Changed status: 1 cow (2).",
    ]
    assert (herd.cows(), Herd.objects.get().cow_count) == (new, 2)
    assert store_herd(herd.producer, new).lines == ["Nothing changes: the same is already on file."]


def test_a_dry_run_says_the_same_and_stores_nothing(herd, summary, other_producer):
    def everything():
        return [list(model.objects.values()) for model in apps.get_app_config("herds").get_models()]

    imports = [
        lambda **how: store_herd(other_producer, COWS, **how),
        lambda **how: store_sires(SireSummary(name="New"), BULLS, **how),
        lambda **how: store_sires(summary, BULLS[1:], **how),
        lambda **how: store_prices(summary, [PriceRecord("7JE2", 9), PriceRecord("X", 1)], **how),
        lambda **how: store_pedigree("P", [records("A - A")], **how),
        lambda **how: store_inbreeding(herd, TABLE, **how),
    ]
    for store in imports:
        before = everything()
        preview = store(dry_run=True)
        assert everything() == before
        assert store() == preview
        assert everything() != before


def test_refused_imports_leave_everything_as_it_was(herd, summary):
    before = loading.revisions(herd, summary)
    with pytest.raises(InputError, match="same animal"):
        store_herd(herd.producer, [cow("JEUSA1"), cow("JEUSA000000000001")])
    with pytest.raises(InputError, match="two prices"):
        store_sires(summary, [bull("7JE1"), bull("007JE00001", price=1)])
    with pytest.raises(InputError, match="two prices"):
        store_prices(summary, [PriceRecord("7JE2", 1), PriceRecord("7J1", 1), PriceRecord("JEUSA9", 2)])
    with pytest.raises(InputError, match="None of the table's cows"):
        store_inbreeding(herd, replace(TABLE, cows=["8", "9"]))
    assert loading.revisions(herd, summary) == before


def test_prices_survive_a_new_summary_even_one_that_spells_the_bulls_differently(herd, summary):
    changes = store_prices(
        summary, [PriceRecord("JEUSA9", 11), PriceRecord("7J2", 12), PriceRecord("7JE3", 13)]
    )
    assert changes.lines == ["Priced: 1 bull (7JE2).", "New price: 1 bull (7JE1)."]
    assert "7JE3" in changes.warnings[0]
    store_sires(summary, [bull(f"007JE0000{n}", price=None) for n in (1, 2, 3)])
    store_prices(summary, [PriceRecord("7JE2", 22)], clear=["7JE1"])
    assert prices(herd, summary) == {"007JE00002": 22, "007JE00003": 13}
    assert (summary.prices.count(), summary.candidate_count) == (2, 2)


def test_when_two_priced_ids_turn_out_to_be_one_bull_the_later_price_stands(herd, summary):
    store_prices(summary, [PriceRecord("JEUSA8", 11)])
    store_prices(summary, [PriceRecord("7JE2", 12)])
    store_sires(summary, [bull("7JE2", aliases=("JEUSA8",))])
    assert prices(herd, summary) == {"7JE2": 12}


def test_a_private_pedigree_serves_only_its_herd_and_is_erased_with_its_producer(
    herd, summary, other_producer
):
    store_herd(other_producer, COWS)
    untouched = loading.revisions(other_producer.herd, summary)
    store_pedigree("Own", [records("1 7JE1; SECRET - SECRET")], herd)
    store_inbreeding(herd, replace(TABLE, cows=["2", "3"]))
    theirs = loading.breeding_data(other_producer.herd, summary)
    assert (percent(loading.breeding_data(herd, summary)), percent(theirs)) == ([[25], [1.5]], [[0], [25]])
    assert "SECRET" not in str(theirs.warnings)
    assert loading.revisions(other_producer.herd, summary) == untouched
    herd.producer.delete()
    assert (Herd.objects.count(), Pedigree.objects.count(), PedigreeRow.objects.count()) == (1, 0, 0)


def test_a_pedigree_replaces_its_namesake_and_is_not_stored_twice(db):
    store_pedigree("P", [records("A; B; C")])
    [line] = store_pedigree("P", [records("A; B A")]).lines
    assert line == 'Replaces "P" (3 animals) with 2 animals, for every herd to use.'
    assert 'already on file as "P"' in store_pedigree("Q", [records("B A; A", "copy.csv")]).lines[0]
    assert (Pedigree.objects.count(), PedigreeRow.objects.count()) == (1, 2)
    remove_pedigree(Pedigree.objects.get())
    assert (Pedigree.objects.count(), PedigreeRow.objects.count()) == (0, 0)


def test_sharing_a_pedigree_of_barn_numbers_gets_a_warning(herd):
    assert "look like barn numbers" in store_pedigree("P", [records("412")]).warnings[0]
    assert store_pedigree("P", [records("412")], herd).warnings == []


def test_plans_see_the_old_pedigree_until_the_last_batch_and_keep_it_if_the_import_fails(
    herd, summary, monkeypatch
):
    monkeypatch.setattr(pedigrees, "BATCH", 2)
    store_pedigree("P", [records("1 - - 7JE1")])
    new, seen = [records("1 7JE1; A; B; C; D")], []

    def look(done):
        seen.append((done, percent(loading.breeding_data(herd, summary))[0]))

    def fail(done):
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        store_pedigree("P", new, on_progress=fail)
    assert PedigreeRow.objects.count() == 1
    store_pedigree("P", new, on_progress=look)
    assert seen == [(0.4, [12.5]), (0.8, [12.5]), (1, [12.5])]
    assert (percent(loading.breeding_data(herd, summary))[0], PedigreeRow.objects.count()) == ([25], 5)


def test_rows_left_by_killed_imports_are_cleared_but_a_running_imports_are_not(db):
    for name, minutes in (("Retried", 0), ("Abandoned", 60), ("Running", 0)):
        store_pedigree(name, [records(name)])
        then = timezone.now() - timedelta(minutes=minutes)
        Pedigree.objects.filter(name=name).update(state="staged", updated_at=then)
    store_pedigree("Retried", [records("Retried")])
    assert sorted(Pedigree.objects.values_list("name", "state")) == [
        ("Retried", "live"),
        ("Running", "staged"),
    ]
    assert PedigreeRow.objects.count() == 2


def test_of_two_imports_of_one_name_at_once_the_later_stands(db):
    with pytest.raises(InputError, match="Another upload"):
        store_pedigree("P", [records("A")], on_progress=lambda done: store_pedigree("P", [records("B")]))
    assert list(PedigreeRow.objects.values_list("animal", "pedigree__state")) == [("B", "live")]
