import pytest

from herds.files.records import InputError
from herds.tracking import Straw, record_breeding, set_status
from herds.tracking.editing import add_cow, change_cow, remove_cow
from tests.herds.tracking.conftest import cow

TAG = "JE840003123456789"


def test_a_cow_added_by_hand_stays_until_a_file_takes_her_over(farm):
    farm.upload(cow(1))
    before = farm.herd.checksum
    her = add_cow(farm.herd, cow(2, mgs="7JE8", aliases=(TAG,)))
    assert (farm.herd.cow_count, farm.herd.checksum == before) == (2, False)
    assert farm.upload(cow(1)) == ["Nothing changes: the same is already on file."]
    for _ in range(2):
        farm.upload(cow(1), cow(2, sire="7JE3"))
    assert (farm[2], farm.herd.cows()[1]) == (her, cow(2, sire="7JE3", mgs="7JE8", aliases=(TAG,)))
    assert farm.upload(cow(1)) == ["Removed: 1 cow (2)."]


def test_one_who_is_gone_goes_with_the_next_file(farm):
    farm.upload(cow(1))
    set_status(add_cow(farm.herd, cow(2)), "gone")
    farm.upload(cow(1))
    assert list(farm.statuses()) == ["1"]


def test_a_correction_stands_until_the_file_says_something_new(farm):
    farm.upload(cow(1, name="Bess", aliases=("A1",)))
    change_cow(farm[1], {"sire": "7JE2", "name": "", "aliases": (TAG,)})
    change_cow(farm[1], {"sire": "7JE3"})
    farm.upload(cow(1, name="Bess", aliases=("A1",), net_merit=5.0))
    assert farm.herd.cows() == [cow(1, sire="7JE3", aliases=(TAG,), net_merit=5.0)]
    farm.upload(cow(1, name="Bess", aliases=("A1",), sire="7JE4"))
    assert farm.herd.cows() == [cow(1, sire="7JE4", aliases=(TAG,))]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (cow("001"), "Cow 1 already has the ID 001"),
        (cow(5, aliases=("840003123456789",)), "Cow 1 already has the ID 840003123456789"),
        (cow(3), "Take her off the list"),
        (cow(5, dam="5"), "her own ancestor"),
        (cow(9, dam="2"), "her own ancestor"),
    ],
)
def test_a_cow_that_cannot_be_is_refused(farm, record, cause):
    farm.upload(cow(1, aliases=(TAG,), dam="9"), cow(2, dam="1"), cow(3, status="sold"))
    with pytest.raises(InputError, match=cause):
        add_cow(farm.herd, record)
    assert len(farm.herd.cows()) == len(farm.statuses()) == 3


def test_a_removed_cow_frees_her_number_and_keeps_her_breedings(farm):
    farm.upload(cow(1), cow(2))
    record_breeding(her := farm[2], Straw("7JE2"))
    remove_cow(her)
    with pytest.raises(InputError, match="no longer on the list"):
        change_cow(her, {"name": "Bess"})
    heifer = add_cow(farm.herd, cow(2, sire="7JE5"))
    change_cow(heifer, {"id": "20"})
    assert (list(farm.statuses()), her.inseminations.count(), heifer.inseminations.count()) == (
        ["1", "20"],
        1,
        0,
    )
