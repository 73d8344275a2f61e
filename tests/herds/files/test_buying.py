import pytest

from herds.files import read_discounts, read_herd, read_prices, read_sires
from herds.files.standard_traits import standard_trait
from tests.herds.files.support import fault


@pytest.mark.parametrize(
    "text",
    [
        "stud,min_units,discount\nGENEX,100,5\nGENEX,1000,12.5\n",
        'Company;Minimum straws;Discount %\nGENEX;1000;"12,5%"\nGENEX;100;5%\nGENEX;100;5%\n',
    ],
)
def test_discounts_are_read(file, text):
    assert read_discounts(file(text)).records == [("GENEX", 100, 5), ("GENEX", 1000, 12.5)]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("7,50,", "discount"),
        (",50,5", "stud"),
        ("7,2.5,5", "min_units"),
        ("7,50,120", "discount"),
        ("7,10,6", "discount"),
    ],
)
def test_a_bad_tier_is_refused_by_its_place(file, row, column):
    found = fault(read_discounts, file(f"stud,min_units,discount\n7,10,5\n{row}\n"))
    assert (found.row, found.column) == (3, column)


def test_discounts_that_look_like_fractions_get_a_warning(file):
    (warning,) = read_discounts(file("stud,min_units,discount\n7,10,0.05\n")).warnings
    assert "For ten percent, write 10" in warning.message


def test_a_bull_has_a_row_for_each_product(file):
    text = "id,net_merit,price,Semen type\nA,500,20,Conv\nA,500,45,Sexed\nX,,8,Beef\n"
    bulls = read_sires(file(text)).records
    assert [(bull.semen, bull.price) for bull in bulls] == [("conventional", 20), ("sexed", 45), ("beef", 8)]
    assert [(price.id, price.price) for price in read_prices(file(text)).records] == [
        ("A", 20),
        ("A:sexed", 45),
        ("X", 8),
    ]


def test_a_stray_word_among_types_is_refused_and_a_column_of_something_else_is_not(file):
    assert fault(read_herd, file("id,semen\n1,beef\n2,bef\n")).value == "bef"
    reading = read_herd(file("id,nm,semen\n1,0,7HO100\n2,0,7HO200\n"))
    assert [cow.semen for cow in reading.records] == ["", ""]
    assert any("so it is not used" in warning.message for warning in reading.warnings)


@pytest.mark.parametrize(("heading", "cell"), [("reliability", "75"), ("NM$ Rel", "75%"), ("REL", "0.75")])
def test_reliability_is_in_percent_and_stays_a_trait(file, heading, cell):
    (bull,) = read_sires(file(f"id,net_merit,{heading}\nA,1,{cell}\n")).records
    assert (bull.reliability, list(bull.traits)) == (75, [heading])


@pytest.mark.parametrize(
    ("heading", "better"),
    [("SCS", "min"), ("PTA SCS", "min"), ("DPR", "max"), ("PL", "max"), ("RFI", "min"), ("Stature", "")],
)
def test_standard_traits_know_their_direction(heading, better):
    trait = standard_trait(heading)
    assert (trait.better, bool(trait.unit and trait.explanation)) == (better, True)
    assert standard_trait("Horns") is None
