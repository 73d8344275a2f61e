import pytest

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
