import errno
import subprocess
import sys

import pytest
from django.test import Client

from herds.models import Upload
from jobs import sqlite
from sireweb.rest import herd_files
from tests.rest.programs import cause, send


@pytest.mark.parametrize(
    ("method", "path", "expected"),
    [
        ("get", "/api/v2/herds", (404, "no_route")),
        ("post", "/api/v1/herds/1/plan/", (404, "no_route")),
        ("get", "/api/v1/herds/first/plan", (404, "no_route")),
        ("get", f"/api/v1/herds/{10**30}/plan", (404, "no_herd")),
        ("get", "/api/v1/plans/1", (404, "no_plan_job")),
        ("delete", "/api/v1/herds", (405, "wrong_method")),
        ("get", "/api/v1/herds?q=%00", (400, "bad_request")),
    ],
)
def test_a_wrong_request_gets_json_that_names_the_cause(program, method, path, expected):
    assert cause(getattr(program, method)(path)) == expected


def test_a_wrong_value_or_a_broken_form_is_named_as_such(program, plan):
    assert cause(program.post(f"/api/v1/herds/{plan.herd_id}/plan?afresh=perhaps")) == (422, "invalid")
    reply = program.generic(
        "POST", f"/api/v1/herds/{plan.herd_id}/uploads", b"id\n1\n", "multipart/form-data"
    )
    assert cause(reply) == (400, "unreadable")
    assert "boundary" in reply.text


def test_a_full_disk_and_a_crash_are_json_too(plan, program, monkeypatch, caplog):
    def fail(error):
        def failing(*_):
            raise error

        return failing

    program.raise_request_exception = False
    monkeypatch.setattr(sqlite, "need_room", fail(OSError(errno.ENOSPC, "No space left on device")))
    monkeypatch.setattr(sqlite, "empty_log", lambda: False)
    assert cause(send(program, plan.herd, "id\n1\n")) == (507, "jobs.disk_full")
    assert not Upload.objects.exists()
    caplog.clear()
    monkeypatch.setattr(herd_files, "plan_in_force", fail(KeyError("private")))
    assert cause(reply := program.get("/api/v1/herds")) == (500, "unexpected")
    assert "private" not in reply.text
    assert ["private" in record.exc_text for record in caplog.records] == [True]


def test_the_description_is_open_whole_in_itself_and_asks_for_a_token_everywhere(db):
    reply = Client().get("/api/v1/openapi.json")
    assert "://" not in reply.text
    found = reply.json()
    operations = [operation for methods in found["paths"].values() for operation in methods.values()]
    assert "/api/v1/herds/{herd_id}/uploads" in found["paths"]
    assert all(operation["security"] == [{"FarmToken": []}] for operation in operations)
    assert all({"401", "429"} <= operation["responses"].keys() for operation in operations)
    for reference in reply.text.split('"$ref": "')[1:]:
        assert (
            reference.partition('"')[0].removeprefix("#/components/schemas/")
            in found["components"]["schemas"]
        )


def test_the_file_commands_do_not_load_the_library():
    code = "import sys, sireweb.cli, sireweb.commands.plan; sys.exit('ninja' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
