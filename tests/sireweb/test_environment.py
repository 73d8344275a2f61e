from pathlib import Path
from urllib.parse import quote

import pytest
from kombu import Connection

from sireweb import environment
from tests.servers import clean_env, sireweb
from tests.support import free_port

KEY = ["shell", "-v0", "-c", "from django.conf import settings as s; print(s.SECRET_KEY, s.DEBUG)"]


def test_each_site_makes_its_own_secret_key_and_keeps_it_private(tmp_path):
    first, again, other = (sireweb(*KEY, env=clean_env(SIREWEB_DATA_DIR=tmp_path / d)).stdout for d in "aab")
    assert first == again != other
    assert first.endswith(" False\n")
    assert (tmp_path / "a/secret-key").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("DATABASE_URL", "mysql://user:hunter2@localhost/db", "must start with postgres://"),
        ("DATABASE_URL", "postgres://user:hunter2/db", "a number for the port"),
        ("DATABASE_URL", "postgres://user:hunter2?a=b@localhost/db", "%3F"),
        ("EMAIL_URL", "smtp://user:hunter2", "a number for the port"),
        ("EMAIL_URL", "smtp://user:hunter2@[localhost", "cannot be read"),
        ("REDIS_URL", "redis://:hunter2@localhost/first", "cannot be read"),
        ("SIREWEB_URL", "https://user:hunter2@example.org", "no password"),
        ("REDIS_URL", "localhost:6379", "must start with redis://"),
        ("SIREWEB_URL", "https://example.org/sires", "with no path"),
        ("SIREWEB_SECRET_KEY", "hunter2", "at least 50 characters"),
        ("SIREWEB_JOB_SILENCE", "soon", "number of seconds"),
        ("SIREWEB_TIME_ZONE", "Vermont", "America/New_York"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_is_shown(tmp_path, name, value, cause):
    error = sireweb("serve", env=clean_env(SIREWEB_DATA_DIR=tmp_path, **{name: value}), code=2).stderr
    assert name in error
    assert cause in error
    assert "hunter2" not in error


def test_a_database_that_is_down_is_named(tmp_path):
    env = clean_env(SIREWEB_DATA_DIR=tmp_path, DATABASE_URL=f"postgres://x@127.0.0.1:{free_port()}/x")
    assert "The database cannot be used" in sireweb("serve", env=env, code=2).stderr


@pytest.mark.parametrize("write", [str, lambda text: quote(text, safe="")], ids=["as it is", "escaped"])
@pytest.mark.parametrize("password", ["a#b", "a/b", "12/34", "a?b", "p@ss/w:rd #1", "[a]", "a+b=", "é$&"])
def test_a_password_may_hold_any_sign(monkeypatch, password, write):
    monkeypatch.setenv("DATABASE_URL", f"postgres://me:{write(password)}@db:5433/name?sslmode=require")
    monkeypatch.setenv("EMAIL_URL", f"smtp+tls://me@example.org:{write(password)}@mail:587")
    monkeypatch.setenv("REDIS_URL", f"redis://:{write(password)}@cache:6380/1")
    database, email = environment.database(Path()), environment.email()
    assert [database[key] for key in ("PASSWORD", "HOST", "PORT", "NAME")] == [password, "db", 5433, "name"]
    assert database["OPTIONS"]["sslmode"] == "require"
    login = [email[f"EMAIL_{key}"] for key in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")]
    assert login == ["me@example.org", password, "mail", 587]
    broker = Connection(environment.redis_url())
    assert (broker.password, broker.hostname, broker.port) == (password, "cache", 6380)


@pytest.mark.parametrize(
    ("address", "host", "name"),
    [
        ("postgres://me:word@db/at@home", "db", "at@home"),
        ("postgres://db:5432/name?user=me@example.org", "db", "name"),
        ("postgres://me:word@//run/postgresql/name", "/run/postgresql", "name"),
        ("postgres://me:word@one:5432,two:5432/name", "one,two", "name"),
        ("sqlite:////srv/a:b@c/site.db", "", "/srv/a:b@c/site.db"),
    ],
)
def test_the_rarer_forms_of_a_database_address_are_read(monkeypatch, address, host, name):
    monkeypatch.setenv("DATABASE_URL", address)
    database = environment.database(Path())
    assert (database["HOST"], database["NAME"]) == (host, name)


@pytest.mark.parametrize(("scheme", "port"), [("smtp", 25), ("smtp+tls", 25), ("smtp+ssl", 465)])
def test_mail_goes_to_the_usual_port(monkeypatch, scheme, port):
    monkeypatch.setenv("EMAIL_URL", f"{scheme}://mail")
    assert environment.email()["EMAIL_PORT"] == port
