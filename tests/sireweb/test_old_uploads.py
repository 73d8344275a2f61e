"""Files that the first release kept on disk."""

import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.servers import quick_env, sireweb
from tests.sireweb.test_backup import shell

CONTENT = b"cow,sire,inbreeding\nSIM-C1,SIM-B1,7.5\n"
EXPORT = """
import io, zipfile
from sireweb import producer_data
archive = zipfile.ZipFile(io.BytesIO(producer_data.export(Upload.objects.get().producer_id)))
print(*(archive.read(name) for name in archive.namelist() if name.startswith("uploads/")))
"""
ERASE = "from sireweb import producer_data; producer_data.erase(Upload.objects.get().producer, None)"
# As an upgrade leaves it where there was no room to move the files.
ONLY_THE_SCHEMA = """
from unittest.mock import patch
from django.core.management import call_command
with patch("jobs.parts.write", side_effect=OSError(28, "No space left on device")):
    call_command("migrate", verbosity=0)
"""


@pytest.fixture
def folder(tmp_path):
    """The first release's backup holds its database and its uploads just as its data folder did."""
    with ZipFile(Path(__file__).with_name("backup-1.zip")) as archive:
        archive.extractall(tmp_path / "site")
    (tmp_path / "site/site.sqlite3").rename(tmp_path / "site/sireweb.sqlite3")
    (tmp_path / "site/uploads/files/stray").write_bytes(CONTENT)
    return tmp_path / "site"


def holders(folder):
    return [path.name for path in folder.rglob("*") if path.is_file() and CONTENT in path.read_bytes()]


def test_an_upgrade_moves_them_into_the_database_to_be_exported_and_erased(folder):
    env = quick_env(SIREWEB_DATA_DIR=folder)
    sireweb("migrate", env=env)
    assert holders(folder) == ["sireweb.sqlite3"]
    assert shell(EXPORT, env) == f"{CONTENT}\n"
    shell(ERASE, env)
    assert holders(folder) == []


def test_one_that_could_not_be_moved_is_still_exported_backed_up_and_erased(folder, new_site, tmp_path):
    env, copy = quick_env(SIREWEB_DATA_DIR=folder), new_site(tmp_path / "copy")
    shell(ONLY_THE_SCHEMA, env)
    assert len(holders(folder / "uploads")) == 2
    sireweb("backup", tmp_path / "site.zip", env=env)
    sireweb("restore", tmp_path / "site.zip", env=copy)
    assert shell(EXPORT, env) == shell(EXPORT, copy) == f"{CONTENT}\n"
    shell(ERASE, env)
    assert holders(folder) == []


def test_a_new_database_leaves_the_files_of_the_old_one_alone(folder, migrated, tmp_path):
    shutil.copy(migrated, tmp_path / "new.sqlite3")
    sireweb(
        "migrate", env=quick_env(SIREWEB_DATA_DIR=folder, DATABASE_URL=f"sqlite:///{tmp_path}/new.sqlite3")
    )
    assert len(holders(folder / "uploads")) == 2


def test_a_backup_of_the_first_release_brings_its_files_to_postgresql(postgres_server, tmp_path):
    env = quick_env(SIREWEB_DATA_DIR=tmp_path, DATABASE_URL=postgres_server.url)
    assert "1 uploaded files" in sireweb("restore", Path(__file__).with_name("backup-1.zip"), env=env).stdout
    assert shell(EXPORT, env) == f"{CONTENT}\n"
