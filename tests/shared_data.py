"""Other people's data, which is read in place and never copied here. docs/test-data.md has its sources."""

import os
from pathlib import Path

import pytest

from tests.support import unavailable

BESIDE_THE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared"


def shared(name):
    chosen = os.environ.get("SIREWEB_TEST_DATA")
    path = Path(chosen or BESIDE_THE_CHECKOUT / "data", name)
    if not path.exists():
        lacking = unavailable if chosen or BESIDE_THE_CHECKOUT.exists() else pytest.skip
        lacking(f"the public data file {name} is absent; point SIREWEB_TEST_DATA at its folder")
    return path
