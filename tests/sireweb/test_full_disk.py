"""The data folder is a small file system in memory, which only the site's own processes have mounted."""

import errno
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock

import psutil
import pytest
from django.db import OperationalError, connection

from jobs import disk
from tests.admin_client import AdminClient
from tests.farms import queued_plan
from tests.servers import clean_env, quick_env
from tests.sireweb.test_serve import health
from tests.support import wait_until

FULL = "disk is full"


def on_a_disk_of(size, folder):
    mount = ["unshare", "-rm", "sh", "-c", f'mount -t tmpfs -o size={size} tmpfs "$0" && exec "$@"', folder]
    with suppress(FileNotFoundError):
        if subprocess.run([*mount, "true"], capture_output=True, check=False).returncode == 0:
            return [*mount, sys.executable, "-m", "tests.forked"]
    return pytest.skip("this system lets no test mount a file system")


@pytest.fixture
def site(start, tmp_path):
    env = quick_env(SIREWEB_DATA_DIR=tmp_path, SIREWEB_JOB_SILENCE=5)
    site = start("serve", "--port", 0, "--workers", 1, env=env, command=on_a_disk_of("24m", tmp_path))
    wait_until(lambda: health(site.address)[0] == 200, "a healthy site")
    site.filler = Path(f"/proc/{site.popen.pid}/root{tmp_path}/filler")
    assert not list(tmp_path.iterdir())  # the site's files are on the small disk, and so is the filler
    return site


def fill(path, leaving=0):
    with path.open("ab", buffering=0) as file:
        with pytest.raises(OSError, match="No space"):
            file.writelines([bytes(4096)] * 8000)
        file.truncate(path.stat().st_size - leaving)


def pedigree(rows):
    return "id,sire,dam\n" + "".join(f"ANIMAL-{n},SIRE-{n % 50},DAM-{n}\n" for n in range(rows))


def test_an_upload_that_does_not_fit_is_refused_and_leaves_nothing(site):
    admin = AdminClient(site)
    page = admin.upload("pedigree", b"x" * 30_000_000)
    assert (page.status_code, FULL in page.text) == (507, True)
    assert health(site.address)[0] == 200
    assert "Nothing has been uploaded yet" in admin.get("/uploads/").text
    admin.wait_for(admin.confirm(admin.upload("pedigree", pedigree(10))), "<h1>Imported")


def test_an_import_that_runs_out_of_room_says_so_and_works_once_there_is_room(site):
    admin = AdminClient(site)
    page = admin.wait_for(admin.upload("pedigree", pedigree(40_000)), "Check and import")
    fill(site.filler, leaving=2_000_000)
    status, found = health(site.address)
    assert (status, found["disk"]) == (503, False)
    assert FULL in admin.get("/uploads/new/?kind=pedigree").text
    assert FULL in admin.confirm(page).text
    admin.wait_for(page, "ask your admin to make room")
    site.filler.unlink()
    admin.wait_for(admin.post(f"{page.url}retry/", {}), "<h1>Imported")
    assert "40,000 animals" in admin.get("/pedigrees/").text
    assert health(site.address) == (200, {"database": True, "broker": True, "worker": True})


def test_a_job_that_waits_on_a_full_disk_blames_no_worker_and_goes_on_by_itself(site):
    admin = AdminClient(site)
    page = admin.wait_for(admin.upload("pedigree", pedigree(10)), "Check and import")
    site.popen.send_signal(signal.SIGSTOP)  # so that the worker is not replaced yet
    site.workers()[0].kill()
    wait_until(lambda: not health(site.address)[1]["worker"], "the worker's silence")
    assert "No worker" in admin.confirm(page).text
    fill(site.filler)
    text = admin.get(page.url).text
    assert (FULL in text, "No worker" in text) == (True, False)
    refused = admin.upload("pedigree", pedigree(10))
    assert (refused.status_code, FULL in refused.text) == (507, True)
    site.filler.unlink()
    site.popen.send_signal(signal.SIGCONT)
    admin.wait_for(page, "<h1>Imported")


def test_serve_on_a_full_disk_ends_in_words(start, tmp_path):
    site = start("serve", env=clean_env(SIREWEB_DATA_DIR=tmp_path), command=on_a_disk_of("64k", tmp_path))
    assert site.popen.wait(120) == 2
    assert site.output == "error: The disk is full. Make room on it, then run this again.\n"


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="needs Linux")
def test_a_limit_on_the_size_of_files_counts_as_a_full_disk(start, new_site, tmp_path):
    site = start("serve", "--port", 0, "--workers", 0, env=new_site(tmp_path))
    admin = AdminClient(site)
    for process in site.web_processes():
        process.rlimit(psutil.RLIMIT_FSIZE, (100_000, 100_000))
    assert admin.upload("pedigree", pedigree(10)).status_code == 507
    assert health(site.address)[1]["disk"] is False


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.ENOSPC, "The disk is full"), (errno.EACCES, "The broker is down")]
)
def test_the_log_says_why_a_job_was_not_sent(producer, monkeypatch, caplog, code, cause):
    plan = queued_plan(producer)
    monkeypatch.setattr(Path, "write_text", Mock(side_effect=OSError(code, os.strerror(code))))
    assert not plan.send()
    assert [line.partition(" (")[0] for line in caplog.messages] == [cause]


def test_other_failures_are_not_put_down_to_the_disk(db):
    assert not disk.is_to_blame(OSError(errno.EACCES, "Permission denied"))
    assert not disk.is_to_blame(OperationalError("database is locked"))


def test_a_full_disk_under_postgresql_is_known_by_its_code(db):
    if connection.vendor != "postgresql":
        pytest.skip("the tests are on SQLite")
    with pytest.raises(OperationalError) as caught, connection.cursor() as cursor:
        cursor.execute("DO $$ BEGIN RAISE disk_full; END $$")
    assert disk.is_to_blame(caught.value)
