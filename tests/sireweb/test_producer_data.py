import csv
import io
import json
import sqlite3
import subprocess
from contextlib import closing
from zipfile import ZipFile

import pytest
from axes.models import AccessAttempt
from django.conf import settings
from django.core import serializers
from django.db import connection

from accounts.audit import Action, record
from accounts.models import LogEntry, User
from herds.models import UploadFile
from herds.models.upload import UploadPart
from jobs.chores import do_chores
from jobs.models import Erasure
from optimizer.barn_view import links
from optimizer.models import Plan, Purchase, Purpose, Snapshot
from sireweb import producer_data
from sireweb.backup.tables import site_models
from tests.sireweb.world import SECRET


def exported(client, producer):
    with ZipFile(io.BytesIO(client.get(f"/producers/{producer.pk}/export/").content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_the_export_holds_the_producers_herd_answers_plans_and_files(world, as_user, producer):
    files = exported(as_user(producer), producer)
    assert len(json.loads(files["herd.json"])["cows"]) == 5
    assert json.loads(files["answers.json"])["sent"][0]["weights"]["net_merit"] == pytest.approx(0.6)
    plan = json.loads(files[f"plans/{world.plan.pk}.json"])
    assert (plan["report"], plan["review"][0]["kind"]) == (world.plan.report, "comment")
    assert b"GSECRET" in files[f"pedigree-{world.pedigree.pk}.csv"]
    assert files[f"uploads/{UploadFile.objects.get().pk}-secret.csv"].startswith(b"id,name\n1,SECRET")


def test_the_export_holds_the_season_but_no_secret_of_a_link_or_a_token(world, as_user, producer):
    link = links.make(producer.herd, "Night shift", producer)
    token = producer.api_tokens.create(name="Parlour", digest="d" * 64, maker=producer)
    files = exported(as_user(producer), producer)
    her = next(cow for cow in json.loads(files["cow-records.json"]) if cow["number"] == SECRET)
    assert (her["status"], her["pen"]) == ("bred", SECRET)
    [breeding] = csv.DictReader(io.StringIO(files["inseminations.csv"].decode("utf-8-sig")))
    assert (breeding["cow_id"], breeding["bull"], breeding["recorded_by"]) == (
        str(her["id"]),
        f"B{SECRET}",
        "agent",
    )
    tank = json.loads(files["tank.json"])
    assert (sum(tank["straws"].values()), sum(tank["purchases"][0]["straws"].values())) == (13, 10)
    whole = b"".join(files.values()).decode()
    assert [text in whole for text in ("Night shift", "Parlour", link.token, token.digest)] == [
        True,
        True,
        False,
        False,
    ]


def test_an_export_holds_nothing_of_a_neighbour_they_were_compared_with(world, as_user, other_producer):
    files = exported(as_user(other_producer), other_producer)
    assert f"plans/{world.neighbours_plan.pk}.csv" in files
    assert [name for name, content in files.items() if b"SECRET" in content] == []


def test_erasing_needs_the_username_typed(world, as_user, producer):
    page = as_user(producer).post(f"/producers/{producer.pk}/erase/", {"username": "yes"})
    assert "nothing was erased" in page.text
    assert User.objects.filter(pk=producer.pk).exists()


@pytest.mark.parametrize("by", ["producer", "admin"])
def test_erasing_leaves_no_trace_and_spares_the_neighbour(
    world, as_user, producer, other_producer, admin, by, django_capture_on_commit_callbacks
):
    record(Action.UPLOAD, admin, f"Imported the herd of {producer}.", producer)
    with django_capture_on_commit_callbacks(execute=True):
        client = as_user({"producer": producer, "admin": admin}[by])
        page = client.post(f"/producers/{producer.pk}/erase/", {"username": "Producer"}, follow=True)
    assert "all its data are erased" in page.text
    for model in site_models():
        assert "SECRET" not in serializers.serialize("json", model._base_manager.all()), model
    assert not UploadPart.objects.exists()
    assert not Purchase.objects.exists()
    assert {snapshot.herd for snapshot in Snapshot.objects.all()} == {other_producer.herd}
    assert Plan.objects.get(purpose=Purpose.PORTFOLIO) == world.neighbours_plan
    assert LogEntry.objects.first().text == "Erased a producer and all their data."


def test_erasing_forgets_sign_in_attempts_by_name_or_address(client, producer, other_producer):
    producer.email = "Ann@Example.org"
    producer.save()
    for typed in ("PRODUCER", " ann@example.ORG", "other-producer"):
        client.post("/sign-in/", {"username": typed, "password": "wrong"})
    assert AccessAttempt.objects.count() == 3
    producer_data.erase(producer, None)
    assert AccessAttempt.objects.get().username == "other-producer"


def files_that_hold_the_secret():
    """Read by another process: closing a file in this one would drop SQLite's locks on it."""
    command = ["grep", "-rlF", "SECRET", settings.DATA_DIR]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.split()


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL's files are its own")
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("during_a_backup", [False, True])
def test_erasing_leaves_nothing_readable_in_the_databases_files(world, producer, during_a_backup):
    with closing(sqlite3.connect(connection.settings_dict["NAME"], isolation_level=None)) as other:
        other.executescript(
            "PRAGMA secure_delete=OFF; CREATE TABLE x AS SELECT zeroblob(900000) || 'SECRET'; DROP TABLE x"
        )
        assert files_that_hold_the_secret()
        if during_a_backup:
            other.execute("BEGIN")
            other.execute("SELECT count(*) FROM accounts_user").fetchall()
        producer_data.erase(producer, None)
        if during_a_backup:
            assert files_that_hold_the_secret()
            other.execute("ROLLBACK")
            do_chores()
        assert (files_that_hold_the_secret(), Erasure.objects.count()) == ([], 0)
