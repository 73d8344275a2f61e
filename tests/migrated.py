"""An empty SQLite database, migrated once and kept in pytest's cache until a migration changes."""

import fcntl
import hashlib
import shutil
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import pytest
from django.apps import apps
from django.db import connection

from tests.servers import quick_env, sireweb


def fingerprint():
    digest = hashlib.sha256(version("django").encode())
    for app in apps.get_app_configs():
        for path in sorted(Path(app.path).glob("migrations/*.py")):
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:16]


@pytest.fixture(scope="session")
def migrated(pytestconfig, tmp_path_factory):
    cache = getattr(pytestconfig, "cache", None)
    folder = cache.mkdir("migrated") if cache else tmp_path_factory.mktemp("migrated")
    path = folder / f"{fingerprint()}.sqlite3"
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # the other test processes wait for the first
        if not path.exists():
            with tempfile.TemporaryDirectory(dir=folder) as site:
                strictly = [sys.executable, "-W", "error", "-m", "sireweb"]
                sireweb("migrate", env=quick_env(SIREWEB_DATA_DIR=site), command=strictly)
                Path(site, "sireweb.sqlite3").rename(path)
    return path


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb, django_db_modify_db_settings, request):
    """On SQLite, pytest-django finds the test database already there."""
    if connection.vendor != "sqlite":
        return django_db_keepdb
    shutil.copy(request.getfixturevalue("migrated"), connection.settings_dict["TEST"]["NAME"])
    return True
