import pytest

from herds.files import Source, read_herd


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("status", ["OK/OPEN", "Bred", "PREG", "dry", "milking", ""]), ("RC", ["3", "4", "5", "6", "7", ""])],
)
def test_a_cows_pregnancy_is_read_from_words_and_from_dairycomps_codes(tmp_path, heading, cells):
    path = tmp_path / "herd.csv"
    path.write_text(f"id,{heading}\n" + "".join(f"{n},{cell}\n" for n, cell in enumerate(cells, 1)))
    cows = read_herd([Source("herd.csv", path)]).records
    assert [cow.pregnancy for cow in cows] == ["open", "bred", "pregnant", "dry", "", ""]
