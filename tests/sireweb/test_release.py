import re
import sys
from importlib.metadata import version
from pathlib import Path

import sireweb
from tests import servers


def test_the_command_names_the_release_without_loading_django():
    command = [sys.executable, "-X", "importtime", "-m", "sireweb"]
    done = servers.sireweb("--version", env=servers.clean_env(), command=command)
    assert done.stdout == f"sireweb {sireweb.__version__}\n"
    assert ("sireweb.cli" in done.stderr, "django" in done.stderr) == (True, False)


def test_the_package_and_the_changelog_name_the_same_release():
    changelog = (Path(__file__).resolve().parents[2] / "CHANGELOG.md").read_text()
    assert re.search(r"^## (\S+)", changelog, re.M)[1] == version("sireweb") == sireweb.__version__
