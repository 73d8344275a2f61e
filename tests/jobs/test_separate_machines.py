"""A worker that has the database and Redis, and a data folder of its own, does every kind of job."""

# ruff: noqa: F811
from itertools import combinations

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import User
from jobs.models import ACTIVE, Download, Job, State
from sireweb import producer_data
from surveys import mail
from surveys.importing import workflow as answers
from surveys.invitations import invite
from tests.admin_client import AdminClient
from tests.farms import RANKING
from tests.mail_server import mail_server  # noqa: F401
from tests.servers import SIREWEB, env_of_tests, quick_env, sireweb
from tests.sireweb.world import build
from tests.support import wait_until


def test_files_reach_a_worker_that_shares_no_folder(start, postgres_server, redis_server, tmp_path):
    shared = {"DATABASE_URL": postgres_server.url, "REDIS_URL": redis_server.url}
    web, far = (quick_env(SIREWEB_DATA_DIR=tmp_path / name, **shared) for name in ("web", "far"))
    admin = AdminClient(start("serve", "--port", 0, "--workers", 0, env=web))
    start("worker", "--workers", 1, env=far)
    rows = "".join(f"A{n},S{n % 9},D{n},{'x' * 100}\n" for n in range(12_000))  # more than one part
    admin.wait_for(admin.confirm(admin.upload("pedigree", f"id,sire,dam,name\n{rows}")), "<h1>Imported")
    assert "12,000 animals" in admin.get("/pedigrees/").text
    assert "1 uploaded files" in sireweb("backup", tmp_path / "site.zip", env=far).stdout
    assert [path.name for path in (tmp_path / "far").rglob("*") if path.is_file()] == ["secret-key"]


@pytest.mark.django_db(transaction=True)
def test_a_far_worker_does_the_jobs_of_a_whole_site(
    start,
    redis_server,
    mail_server,
    tmp_path,
    admin,
    agent,
    producer,
    other_producer,
    as_user,
    monkeypatch,
    settings,
):
    env = env_of_tests(
        REDIS_URL=redis_server.url, EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}", SIREWEB_JOB_SILENCE=10
    ) | {"SIREWEB_DATA_DIR": str(tmp_path)}
    start("worker", "--workers", 1, env=env, command=SIREWEB)  # no fork, so it must import all that it needs
    models = [model for model in apps.get_models() if issubclass(model, Job)]

    def wait():
        # This process has no Redis: the worker sends itself what it finds waiting.
        wait_until(lambda: not any(model.objects.filter(state__in=ACTIVE) for model in models), "every job")

    survey = build(admin, agent, producer, other_producer, wait).survey
    settings.EMAIL_CONFIGURED = True
    newcomer = User.objects.create_user("newcomer", email="new@example.org")
    (invitation,) = invite(survey, [newcomer])
    mail.start(survey, newcomer.invitations.all(), admin, "https://example.org", reminder=False)
    wait()
    assert invitation.get_absolute_url() in mail_server.handler.messages[0][1].get_content()
    rows = "".join(f"newcomer,{left},{right},2\n" for left, right in combinations(RANKING, 2))
    file = SimpleUploadedFile("answers.csv", f"respondent,left,right,ratio\n{rows}".encode())
    answers.receive(survey, admin, file, add_unknown=False)
    wait()
    assert newcomer.responses.count() == 1
    monkeypatch.setattr(producer_data, "LARGE_ROWS", 0)
    reply = as_user(producer).get(f"/producers/{producer.pk}/export/")  # as a program, which waits
    assert b"-secret.csv" in reply.getvalue()
    assert {job.state for model in models for job in model.objects.all()} == {State.DONE}
    assert Download.objects.count() == 1
