"""Other people's data, which is read in place and never copied here."""

import os
from pathlib import Path

import pytest

ROOT = Path(os.environ.get("SIREWEB_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def shared(name):
    path = ROOT / name
    if not path.exists():
        pytest.skip(f"the public data file {name} is absent; point SIREWEB_TEST_DATA at its folder")
    return path
