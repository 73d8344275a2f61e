import pytest

from herds.files import Source, read_sires
from optimizer.planning.short_names import LONGEST, short_names
from tests.shared_data import shared


def order(sire, name="", naab="", semen="conventional"):
    return {"sire": sire, "name": name, "naab": naab, "semen": semen}


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("McCutchen", "McCutchen"),
        ("BIG DOLLARS", "Big Dollars"),
        ("PRESLEY {5}", "Presley"),
        ("JX RIVER VALLEY MERCEDES {5}-ET", "Mercedes"),
        ("Denovo 7078 Milwaukee-ET", "Milwaukee"),
        ("PROGENESIS THEHIP ET", "Thehip"),
        ("JX CDF JLS PILGRIM THRASHER {", "Thrasher"),
        ("YOSEMITE IRWIN 10691-E", "Irwin 10691"),
        ("JX YOSEMITE LEGAL BIG RED {4}", "Big Red"),
        ("HILLSIDE LUSTER-PP-ET", "Luster-PP"),
        ("183242", "7JE1"),
        ("-ET", "7JE1"),
        ("", "7JE1"),
    ],
)
def test_a_registered_name_gives_the_bulls_own(name, label):
    assert short_names([order("JEUSA1", name, "7JE1")]) == {("JEUSA1", "conventional"): label}


def test_namesakes_are_told_apart_and_a_bulls_two_products_are_not():
    orders = [
        order("1", "OAKEN LANE MAX-ET"),
        order("2", "ELMERS HILL MAX-ET"),
        order("3", "Ace", "7JE3"),
        order("4", "ACE", "7JE4"),
        order("5", "Bolt", "7JE5"),
        order("5", "Bolt", "507JE5", "sexed"),
        order("6", "", "7JE6"),
        order("6", "", "507JE6", "sexed"),
        order("JE840003200648784"),
        order("JE124000000648784"),
        order("JE840003200000001"),
    ]
    assert list(short_names(orders).values()) == [
        *("Lane Max", "Hill Max", "7JE3", "7JE4", "Bolt", "Bolt", "7JE6", "507JE6"),
        *("JE840003200648784", "JE124000000648784", "…000001"),
    ]


def test_no_two_bulls_of_a_national_list_share_a_label():
    paths = [shared(f"sires/cdcb_JE_young_1904_info{half}.csv") for half in ("ANIM", "EVAL")]
    bulls = read_sires([Source(path.name, path) for path in paths]).records
    labels = short_names(order(bull.id, bull.name, bull.naab) for bull in bulls).values()
    assert len({label.casefold() for label in labels}) == len(bulls) == 1050
    assert max(map(len, labels)) <= LONGEST
