"""A throwaway site for benchmarks. With DATABASE_URL it makes, and later drops, a test_ database there."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import django
from django.db import connection


@contextmanager
def scratch_database() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"SIREWEB_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "sireweb.settings"}
        os.environ.pop("SIREWEB_URL", None)
        django.setup()
        name = connection.settings_dict["NAME"]
        if connection.vendor == "sqlite":
            connection.settings_dict["TEST"]["NAME"] = f"{folder}/benchmark.sqlite3"
        scratch = connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
        os.environ["DATABASE_URL"] = (
            f"sqlite:///{scratch}"
            if connection.vendor == "sqlite"
            else urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{scratch}").geturl()
        )
        try:
            yield
        finally:
            connection.creation.destroy_test_db(name, verbosity=0)


@contextmanager
def serving(workers: int) -> Iterator[str]:
    """Runs `sireweb serve` on loopback, and gives its address."""
    command = [sys.executable, "-m", "sireweb", "serve", "--port", "0", "--workers", str(workers)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server.stdout.readline().split()[-1].rstrip("/")
        finally:
            server.terminate()
            server.communicate()
