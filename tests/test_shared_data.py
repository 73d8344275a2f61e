import pytest

from tests import shared_data


@pytest.mark.parametrize(
    ("ci", "folder_exists", "outcome"),
    [("true", True, pytest.fail), ("true", False, pytest.skip), ("", True, pytest.skip)],
)
def test_missing_data_fails_only_in_ci_beside_a_shared_folder(
    monkeypatch, tmp_path, ci, folder_exists, outcome
):
    monkeypatch.setenv("CI", ci)
    monkeypatch.delenv("SIREWEB_TEST_DATA", raising=False)
    monkeypatch.setattr(
        shared_data, "BESIDE_THE_CHECKOUT", tmp_path if folder_exists else tmp_path / "absent"
    )
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception), match="absent") as caught:
        shared_data.shared("pedigree.csv")
    assert caught.type is outcome.Exception
