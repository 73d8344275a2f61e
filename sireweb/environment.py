"""Reads and checks the settings that come from the environment."""

import os
import re
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, quote, urlsplit
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

MIN_KEY_LENGTH = 50
LOG_BYTES = 16_000_000  # what SQLite's write-ahead log shrinks back to after a large write
OWNERSHIP = "Run Sireweb as the owner of its data folder, or give the folder to this user with chown -R."


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def seconds(name: str, default: float) -> float:
    with suppress(ValueError):
        if (value := float(text(name) or default)) > 0:
            return value
    raise ImproperlyConfigured(f"{name} must be a number of seconds above 0, not {text(name)!r}.")


def count(name: str, default: int) -> int:
    with suppress(ValueError):
        if (value := int(text(name) or default)) > 0:
            return value
    raise ImproperlyConfigured(f"{name} must be a whole number above 0, not {text(name)!r}.")


def url(name: str, *schemes: str) -> str:
    """The value may hold a password, so no message repeats any of it, and no error is chained."""
    if not text(name):
        return ""
    scheme, slashes, rest = text(name).partition("://")
    if scheme.lower() == "sqlite" or text(name).startswith("sqlite:"):
        if "sqlite" in schemes:
            return text(name)
    elif slashes and scheme.lower() in schemes:
        return f"{scheme.lower()}://{_with_password_escaped(rest, needs_path='postgres' in schemes)}"
    raise ImproperlyConfigured(f"{name} must start with {' or '.join(f'{s}://' for s in schemes)}.")


def _with_password_escaped(address: str, *, needs_path: bool) -> str:
    """People paste passwords as they are, and a # or a / in one would be taken for the end of the host."""
    found = re.search(r"\?\w+=", address)
    cut = found.start() if found else len(address)
    login, _, place = address[:cut].rpartition("@")
    if not re.match(r"[^/]*:", login) or (needs_path and "@" in login and "/" not in place):
        return address  # no password, or the last @ is in the name of the database
    return f"{quote(login, safe=':%+')}@{place}{address[cut:]}"


@contextmanager
def _read_as(name: str, example: str) -> Iterator[None]:
    try:
        yield
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} cannot be read. Write it as {example}, with a number for the port. "
            "In the password, write ? as %3F and % as %25."
        ) from None


def _parts(address: str) -> SplitResult:
    parts = urlsplit(address)
    if parts.port == 0 or "@" in parts.path + parts.fragment:
        raise ValueError
    return parts


def site_url() -> SplitResult | None:
    if not (address := url("SIREWEB_URL", "https", "http")):
        return None
    with suppress(ValueError):
        parts = _parts(address)
        if parts.hostname and not parts.path.strip("/") and "@" not in parts.netloc:
            return parts
    raise ImproperlyConfigured(
        "SIREWEB_URL must be an address with no path and no password, as https://sires.example.org."
    )


def redis_url() -> str:
    address = url("REDIS_URL", "redis", "rediss")
    with _read_as("REDIS_URL", "redis://:password@host:6379/0"):
        int(_parts(address).path.strip("/") or 0)
    return address


def time_zone() -> str:
    name = text("SIREWEB_TIME_ZONE") or "UTC"
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError) as error:
        raise ImproperlyConfigured(
            f"SIREWEB_TIME_ZONE must be a name like America/New_York, not {name!r}."
        ) from error
    return name


def data_dir() -> Path:
    folder = Path(text("SIREWEB_DATA_DIR") or "~/.sireweb/site").expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"SIREWEB_DATA_DIR: cannot create {folder}: {error.strerror}.") from error
    for path in (folder, *folder.glob("sireweb.sqlite3*"), folder / "queue"):
        if not os.access(path, os.W_OK) and path.exists():
            raise ImproperlyConfigured(f"SIREWEB_DATA_DIR: this user may not write to {path}. {OWNERSHIP}")
    return folder


def secret_key(folder: Path) -> str:
    if key := text("SIREWEB_SECRET_KEY"):
        if len(key) < MIN_KEY_LENGTH:
            raise ImproperlyConfigured(f"SIREWEB_SECRET_KEY must have at least {MIN_KEY_LENGTH} characters.")
        return key
    path = folder / "secret-key"
    try:
        return _kept_key(path)
    except OSError as error:
        advice = OWNERSHIP if isinstance(error, PermissionError) else ""
        message = f"SIREWEB_DATA_DIR: cannot use {path}: {error.strerror}. {advice}"
        raise ImproperlyConfigured(message.strip()) from error


def _kept_key(path: Path) -> str:
    if not path.exists():
        # Linking fails if the name is taken, so processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(MIN_KEY_LENGTH))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(folder / "sireweb.sqlite3")}
    if address := url("DATABASE_URL", "postgres", "postgresql", "sqlite"):
        with _read_as("DATABASE_URL", "postgres://user:password@host:5432/name"):
            config = environ.Env.db_url_config(address)
    if config["ENGINE"].endswith("sqlite3"):
        # Readers never wait under WAL, and writers queue for the lock instead of failing on an upgrade.
        config["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON; "
            f"PRAGMA journal_size_limit={LOG_BYTES}",
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        }
    else:
        config.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return config | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}


def email() -> dict[str, Any]:
    if not (address := url("EMAIL_URL", "smtp", "smtp+tls", "smtp+ssl")):
        return {}
    with _read_as("EMAIL_URL", "smtp+tls://user:password@host:587"):
        port = _parts(address).port or (465 if address.startswith("smtp+ssl:") else 25)
        config: dict[str, Any] = environ.Env.email_url_config(address)
    return config | {"EMAIL_PORT": port}
