import gc
import shutil

import pytest
from celery import current_app
from django.apps import apps
from django.core.cache import cache
from django.db import connection
from django.test import Client

from accounts.models import Role, User
from jobs.models import Job, State
from tests.servers import Postgres, Process, Redis, env_of_tests, quick_env
from tests.support import PASSWORD

pytest_plugins = ["tests.selection", "tests.migrated"]


def pytest_collection_finish():
    gc.freeze()  # spares every later collection a walk through Django, NumPy and the tests themselves


@pytest.fixture(autouse=True)
def empty_cache():
    """It is on disk and goes by user IDs, which the next test gives out again."""
    cache.clear()


def person(username, role):
    return User.objects.create_user(username, PASSWORD, name=username.replace("-", " ").title(), role=role)


@pytest.fixture
def admin(db):
    return person("admin", Role.ADMIN)


@pytest.fixture
def agent(db):
    return person("agent", Role.AGENT)


@pytest.fixture
def other_agent(db):
    return person("other-agent", Role.AGENT)


@pytest.fixture
def producer(agent):
    user = person("producer", Role.PRODUCER)
    user.agents.add(agent)
    return user


@pytest.fixture
def other_producer(other_agent):
    user = person("other-producer", Role.PRODUCER)
    user.agents.add(other_agent)
    return user


@pytest.fixture
def run_jobs(db):
    """Call it to run every queued job's real task in this process."""
    current_app.loader.import_default_modules()
    models = [model for model in apps.get_models() if issubclass(model, Job)]
    # One plain query, since a queryset for each kind of job costs as much as a small job does.
    query = " UNION ".join(
        f"SELECT {kind}, id FROM {model._meta.db_table} WHERE state = '{State.QUEUED}'"
        for kind, model in enumerate(models)
    )

    def queued():
        with connection.cursor() as cursor:
            cursor.execute(query)
            return sorted(cursor.fetchall())

    def run():
        while jobs := queued():
            for kind, pk in jobs:
                current_app.tasks[models[kind].task_name](pk)

    return run


@pytest.fixture
def as_user():
    def signed_in(user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return signed_in


@pytest.fixture
def start():
    """Starts a `sireweb` command in the background; all end with the test."""
    started = []

    def start_process(*args, env, command=None, cwd=None):
        started.append(Process(args, env, command, cwd))
        return started[-1]

    yield start_process
    for process in started:
        process.kill()
        print(process.output)
        process.log.close()


@pytest.fixture(scope="session")
def new_site(migrated):
    """Gives the environment of a site in `folder`, with an empty database."""

    def site_in(folder, **variables):
        folder.mkdir(exist_ok=True)
        shutil.copy(migrated, folder / "sireweb.sqlite3")
        return quick_env(SIREWEB_DATA_DIR=folder, **variables)

    return site_in


@pytest.fixture
def worker(transactional_db, start):
    """A real Celery worker on the test database."""
    process = start("worker", "--workers", 1, env=env_of_tests())
    yield process
    process.kill()


@pytest.fixture
def redis_server():
    server = Redis()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def postgres_server():
    server = Postgres()
    server.create()
    yield server
    server.stop()
    shutil.rmtree(server.folder)
