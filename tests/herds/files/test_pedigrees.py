import pytest

from herds.files import Source, read_herd, read_pedigree
from tests.herds.files.support import fault, places
from tests.shared_data import shared

CALF, SIRE, DAM, GRANDSIRE = (f"JEUSA00000000000{n}" for n in range(1, 5))


def line(fields):
    """Puts each text at its position, counted from 1."""
    text = ""
    for position, value in fields.items():
        text = text.ljust(position - 1) + value
    return text + "\n"


def rows(sources):
    (pedigree,) = read_pedigree(sources).records
    return list(zip(pedigree.ids, pedigree.sires, pedigree.dams, strict=True))


@pytest.mark.parametrize(
    ("name", "count"),
    [("optisel_PedigWithErrors", 10_863), ("pedigreemm_pedCows", 6547), ("mrode_table_2_1", 6)],
)
def test_real_pedigrees_are_read_whole(name, count):
    reading = read_pedigree([Source(name, shared(f"pedigrees/{name}.csv"))])
    assert (len(reading.records[0].ids), reading.warnings) == (count, ())


def test_cdcb_format_1_is_read(file):
    content = line({1: "1F", 3: CALF, 20: SIRE, 37: DAM, 71: "20200131"}) + line({1: "1M", 3: SIRE})
    assert rows(file(content)) == [(CALF, SIRE, DAM), (SIRE, "", "")]
    assert read_pedigree(file(content)).records[0].births == [20200131, 0]


def test_cdcb_format_38_is_read_as_a_pedigree_only(file):
    sources = file(
        line({1: "0JE", 4: CALF, 21: SIRE, 38: DAM, 55: GRANDSIRE, 89: "20200131", 99: "MADE, UP"})
    )
    (pedigree,) = read_pedigree(sources).records
    assert rows(sources) == [(CALF, SIRE, DAM)]
    assert (pedigree.mgs, pedigree.births, pedigree.names) == ([GRANDSIRE], [20200131], ["MADE, UP"])
    assert "only as a pedigree" in fault(read_herd, sources).message


def test_interbull_200_is_read(file):
    calf, sire = "JERUSAF000000000001", "JER840M003000000002"
    sources = file(line({1: "200", 5: calf, 25: sire, 45: "U" * 19, 65: "20200000"}))
    assert (rows(sources), read_pedigree(sources).records[0].births) == ([(calf, sire, "")], [20200000])


def test_a_shifted_fixed_width_row_is_refused(file):
    good = line({1: "1F", 3: CALF, 20: SIRE, 37: DAM, 71: "20200131"})
    assert fault(read_pedigree, file(good + "  " + good)).row == 2


@pytest.mark.parametrize("content", ["1 0 0\n2 1 0\n", "1,0,0\n2,1,0\n", "1\t\t\n2\t1\t\n"])
def test_three_bare_columns_are_animal_sire_and_dam(file, content):
    assert rows(file(content)) == [("1", "", ""), ("2", "1", "")]
    assert "no headings" in read_pedigree(file(content)).warnings[0].message


def test_a_sire_stack_needs_no_dam(file):
    reading = read_pedigree(file("id,reg,sire,mgs,mggs\n1,USA7001,S,G,H\n"))
    (pedigree,) = reading.records
    assert (pedigree.mgs, pedigree.mggs, pedigree.aliases) == (["G"], ["H"], [("1", "USA7001")])
    assert reading.warnings == ()


def test_a_missing_parent_column_is_reported(file):
    assert "No column was found for dam" in read_pedigree(file("id,sire,mum\n1,S,D\n")).warnings[0].message
    assert "No column was found for sire" in fault(read_pedigree, file("id,net_merit\n1,5\n")).message


def test_a_repeated_animal_may_add_a_parent_but_not_change_one(file):
    assert rows(file("id,sire,dam\n1,S,\n2,,\n1,,D\n")) == [("1", "S", "D"), ("2", "", "")]
    assert places([fault(read_pedigree, file("id,sire,dam\n1,S,\n1,T,\n"))]) == [(3, "sire", "T")]
