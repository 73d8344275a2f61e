import csv

import pytest

from sireweb.cli import main
from tests.shared_data import shared


@pytest.fixture
def run(capsys):
    def command(*paths):
        code = main(["inbreeding", *(word for path in paths for word in ("--pedigree", str(path)))])
        return code, *capsys.readouterr()

    return command


def figures(output):
    return {row["id"]: float(row["inbreeding"]) for row in csv.DictReader(output.splitlines())}


def test_mrodes_example_is_printed_as_csv_in_percent(run):
    expected = "id,inbreeding\n1,0.000000\n2,0.000000\n3,0.000000\n4,0.000000\n5,12.500000\n6,12.500000\n"
    assert run(shared("pedigrees/mrode_table_2_1.csv")) == (0, expected, "")


def test_pedigreemms_holsteins_have_their_known_inbreeding(run):
    values = list(figures(run(shared("pedigrees/pedigreemm_pedCows.csv"))[1]).values())
    assert (len(values), sum(value > 0 for value in values), max(values)) == (6547, 612, 25.78125)
    assert sum(values) / len(values) == pytest.approx(0.18207066, abs=1e-7)


def test_the_errors_planted_in_the_hinterwald_pedigree_are_named(run):
    code, output, warnings = run(shared("pedigrees/optisel_PedigWithErrors.csv"))
    assert (code, len(figures(output))) == (0, 10_863 + 2)  # two parents have no row
    assert "276000811476506 is recorded as its own dam" in warnings
    assert "(born 2004) cannot be the dam of 276000802875148 (born 1976)" in warnings


def test_several_files_are_one_pedigree_and_ids_keep_their_spelling(run, tmp_path):
    (tmp_path / "a.csv").write_text("id,reg,sire,mgs\n12,JEUSA000000000001,7JE1,507JE1\n")
    (tmp_path / "b.csv").write_text("id,sire,dam\n007JE00001,,\n")
    assert figures(run(tmp_path / "a.csv", tmp_path / "b.csv")[1]) == {"007JE00001": 0, "12": 25}


def test_a_missing_file_is_bad_input(run, tmp_path):
    code, output, error = run(tmp_path / "absent.csv")
    assert (code, output) == (2, "")
    assert "absent.csv" in error
