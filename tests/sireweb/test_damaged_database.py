import shutil
import subprocess
from pathlib import Path

import pytest

from tests.servers import SIREWEB, quick_env, sireweb
from tests.sireweb.test_backup import EVERYTHING, shell

BACKUP = Path(__file__).with_name("backup-1.zip")
PAGE = 4096


def zeroed(content, start, pages):
    return content[: start * PAGE] + bytes(pages * PAGE) + content[(start + pages) * PAGE :]


DAMAGE = {
    "the header": lambda content: zeroed(content, 0, 1),
    "the first tables": lambda content: zeroed(content, 1, 60),
    "the last pages": lambda content: zeroed(content, len(content) // PAGE - 20, 20),
    "cut short": lambda content: content[: len(content) // 2],
}


@pytest.fixture(scope="module")
def whole(new_site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    env = new_site(folder)
    sireweb("restore", BACKUP, env=env)
    sireweb("backup", folder / "latest.zip", env=env)
    return folder / "sireweb.sqlite3", shell(EVERYTHING, env), folder / "latest.zip"


@pytest.mark.parametrize("kind", DAMAGE)
def test_serve_says_what_to_do_and_doing_it_works(whole, tmp_path, kind):
    env, damaged = quick_env(SIREWEB_DATA_DIR=tmp_path), DAMAGE[kind](whole[0].read_bytes())
    (tmp_path / "sireweb.sqlite3").write_bytes(damaged)
    assert "sireweb restore FILE.zip --overwrite" in sireweb("serve", "--port", 0, env=env, code=2).stderr
    said = sireweb("restore", whole[2], "--overwrite", env=env).stdout
    (aside,) = tmp_path.glob("damaged-*")
    assert str(aside) in said
    assert (aside / "sireweb.sqlite3").read_bytes() == damaged
    assert shell(EVERYTHING, env) == whole[1]


def test_a_damaged_database_stays_where_it_is_until_a_good_backup_may_replace_it(whole, tmp_path):
    env, damaged = quick_env(SIREWEB_DATA_DIR=tmp_path), DAMAGE["the first tables"](whole[0].read_bytes())
    (tmp_path / "sireweb.sqlite3").write_bytes(damaged)
    (tmp_path / "bad.zip").write_bytes(BACKUP.read_bytes()[:-500])
    assert "add --overwrite" in sireweb("restore", whole[2], env=env, code=2).stderr
    assert (
        "bad.zip is damaged"
        in sireweb("restore", tmp_path / "bad.zip", "--overwrite", env=env, code=2).stderr
    )
    assert "sqlite3 is damaged" in sireweb("backup", tmp_path / "new.zip", env=env, code=2).stderr
    assert (tmp_path / "sireweb.sqlite3").read_bytes() == damaged
    assert not list(tmp_path.glob("damaged-*"))


def test_a_backup_can_be_piped_from_one_site_into_another(whole, new_site, tmp_path):
    shutil.copy(whole[0], tmp_path)
    env, copy = quick_env(SIREWEB_DATA_DIR=tmp_path), new_site(tmp_path / "copy")
    made = subprocess.run([*SIREWEB, "backup", "-"], env=env, capture_output=True, check=True)
    subprocess.run([*SIREWEB, "restore", "-"], env=copy, input=made.stdout, check=True)
    assert shell(EVERYTHING, copy) == whole[1]
