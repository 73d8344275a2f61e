import json
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.servers import quick_env, sireweb
from tests.support import wait_until

ADD_UPLOAD = """
from django.core.files.uploadedfile import SimpleUploadedFile
from herds.uploads.workflow import receive
upload = Upload(kind="herd", producer=Herd.objects.earliest("pk").producer)
receive(upload, [SimpleUploadedFile("é.csv", b"id\\n1\\n")])
"""
# Django's own serialiser is the judge, not the code that copies the rows.
EVERYTHING = """
import json
from django.apps import apps
from django.core import serializers
for app in ("accounts", "herds", "surveys", "optimizer"):
    for model in apps.get_app_config(app).get_models():
        rows = json.loads(serializers.serialize("json", model._base_manager.order_by("pk")))
        print(json.dumps(rows, sort_keys=True))
print([file.content.read() for file in UploadFile.objects.all()])
"""
KEEP_ANSWERING = """
import itertools, time
from surveys.responses import submit
first = Response.objects.last()
for n in itertools.count():
    submit(first.survey, first.producer, first.judgments)
    print("answered", flush=True)
    time.sleep(0.02)
"""


def shell(code, env):
    return sireweb("shell", "-v0", "-c", code, env=env).stdout


def dump(env):
    """Every table and row of a site on SQLite."""
    with closing(sqlite3.connect(Path(env["SIREWEB_DATA_DIR"], "sireweb.sqlite3"))) as database:
        return list(database.iterdump())


@pytest.fixture(scope="module")
def backup(new_site, tmp_path_factory):
    """The demo site's backup, and everything that the site held."""
    folder = tmp_path_factory.mktemp("original")
    env = new_site(folder)
    sireweb("demo", "--no-serve", env=env)
    shell(ADD_UPLOAD, env)
    assert "1 uploaded files" in sireweb("backup", folder / "site.zip", env=env).stdout
    return folder / "site.zip", shell(EVERYTHING, env)


@pytest.fixture(scope="module")
def other_site(new_site, tmp_path_factory):
    env = new_site(tmp_path_factory.mktemp("other"))
    sireweb("createsuperuser", "--no-input", "--username", "boss", env=env)
    return env, dump(env)


def test_a_site_moves_from_sqlite_to_postgresql_and_back_whole(backup, postgres_server, tmp_path):
    archive, everything = backup
    postgres = quick_env(SIREWEB_DATA_DIR=tmp_path / "a", DATABASE_URL=postgres_server.url)
    sireweb("restore", archive, env=postgres)
    assert shell(EVERYTHING, postgres) == everything
    sireweb("backup", tmp_path / "again.zip", env=postgres)
    sqlite = quick_env(SIREWEB_DATA_DIR=tmp_path / "b")
    sireweb("restore", tmp_path / "again.zip", env=sqlite)
    assert shell(EVERYTHING, sqlite) == everything
    assert shell("print(User.objects.create_user('new').pk)", postgres) == "16\n"


def test_a_site_with_data_is_overwritten_only_on_request(backup, new_site, tmp_path):
    archive, everything = backup
    env = new_site(tmp_path)
    sireweb("restore", archive, env=env)
    shell(ADD_UPLOAD, env)
    before = shell(EVERYTHING, env)
    assert "add --overwrite" in sireweb("restore", archive, env=env, code=2).stderr
    assert shell(EVERYTHING, env) == before != everything
    sireweb("restore", archive, "--overwrite", env=env)
    assert shell(EVERYTHING, env) == everything


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_backup_taken_while_answers_arrive_is_of_one_moment(
    backup, start, new_site, tmp_path, database, request
):
    url = request.getfixturevalue("postgres_server").url if database == "postgresql" else ""
    env = new_site(tmp_path / "a", DATABASE_URL=url)
    sireweb("restore", backup[0], env=env)
    writer = start("shell", "-v0", "-c", KEEP_ANSWERING, env=env)
    wait_until(lambda: "answered" in writer.output, "the first answer")
    sireweb("backup", tmp_path / "busy.zip", env=env)
    assert writer.popen.poll() is None
    writer.kill()
    copy = new_site(tmp_path / "b")
    sireweb("restore", tmp_path / "busy.zip", env=copy)
    responses, plans = map(int, shell("print(Response.objects.count(), Plan.objects.count())", copy).split())
    assert plans == responses - 9 > 4  # ten of the demo's producers have no herd, and one has two


def rewritten(archive, target, change, *, signed=False):
    with ZipFile(archive) as old:
        members = {name: old.read(name) for name in old.namelist()}
    change(members)
    if signed:
        manifest = json.loads(members["manifest.json"])
        manifest["members"]["site.sqlite3"] = zlib.crc32(members["site.sqlite3"])
        members["manifest.json"] = json.dumps(manifest)
    with ZipFile(target, "w") as new:
        for name, content in members.items():
            new.writestr(name, content)


def with_sql(statement):
    def damage(archive, target):
        def change(members):
            target.write_bytes(members["site.sqlite3"])
            with closing(sqlite3.connect(target)) as database, database:
                database.execute(statement)
            members["site.sqlite3"] = target.read_bytes()

        rewritten(archive, target, change, signed=True)

    return damage


def flip_a_byte(archive, target):
    content = bytearray(archive.read_bytes())
    content[len(content) // 2] ^= 0xFF
    target.write_bytes(content)


DAMAGE = {
    "cut short": (lambda a, t: t.write_bytes(a.read_bytes()[:-500]), "is damaged"),
    "a flipped byte": (flip_a_byte, "is damaged"),
    "the database missing": (lambda a, t: rewritten(a, t, lambda m: m.pop(max(m))), "is missing or altered"),
    "another zip": (lambda a, t: rewritten(a, t, lambda m: m.pop("manifest.json")), "not a Sireweb backup"),
    "a lost row": (with_sql("DELETE FROM herds_herd"), "is damaged"),
    "a lost table": (with_sql("DROP TABLE optimizer_payoff"), "no such table"),
    "a newer schema": (
        with_sql(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('herds', '9999_later', '2030-01-01')"
        ),
        "newer Sireweb",
    ),
    "no such file": (lambda a, t: None, "No such file"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_archive_is_refused_and_nothing_changes(backup, other_site, tmp_path, kind):
    (env, before), (damage, cause) = other_site, DAMAGE[kind]
    damage(backup[0], tmp_path / "bad.zip")
    assert cause in sireweb("restore", tmp_path / "bad.zip", "--overwrite", env=env, code=2).stderr
    assert dump(env) == before


def test_backing_up_where_there_is_no_site_is_an_error(tmp_path):
    error = sireweb("backup", tmp_path / "x.zip", env=quick_env(SIREWEB_DATA_DIR=tmp_path), code=2).stderr
    assert "no up-to-date site here" in error
    assert not (tmp_path / "x.zip").exists()


def test_a_backup_in_format_2_opens_with_its_file(new_site, tmp_path):
    """backup-2.zip is backup-1.zip, restored and backed up again. Like that one, it is never made again."""
    env = new_site(tmp_path)
    sireweb("restore", Path(__file__).with_name("backup-2.zip"), env=env)
    look = """
plan = Plan.objects.get(purpose="portfolio", version=2)
print(len(plan.report["matings"]), Response.objects.count(), UploadFile.objects.get().content.read())
"""
    assert shell(look, env) == "76 12 b'cow,sire,inbreeding\\nSIM-C1,SIM-B1,7.5\\n'\n"
