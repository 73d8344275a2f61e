"""Reads and checks the settings that come from the environment."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

import environ
from django.core.exceptions import ImproperlyConfigured

MIN_KEY_LENGTH = 50


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def seconds(name: str, default: float) -> float:
    with suppress(ValueError):
        if (value := float(text(name) or default)) > 0:
            return value
    raise ImproperlyConfigured(f"{name} must be a number of seconds above 0, not {text(name)!r}.")


def url(name: str, *schemes: str) -> SplitResult | None:
    if not text(name):
        return None
    with suppress(ValueError):
        if (parts := urlsplit(text(name))).scheme in schemes:
            return parts
    # The value may hold a password, so it is not repeated.
    raise ImproperlyConfigured(f"{name} must start with {' or '.join(f'{s}://' for s in schemes)}.")


def site_url() -> SplitResult | None:
    parts = url("SIREWEB_URL", "https", "http")
    if parts and (not parts.hostname or parts.path.strip("/")):
        raise ImproperlyConfigured(
            "SIREWEB_URL must be an address with no path, as https://sires.example.org."
        )
    return parts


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
    if not os.access(folder, os.W_OK):
        raise ImproperlyConfigured(f"SIREWEB_DATA_DIR: this user may not write to {folder}.")
    return folder


def secret_key(folder: Path) -> str:
    if key := text("SIREWEB_SECRET_KEY"):
        if len(key) < MIN_KEY_LENGTH:
            raise ImproperlyConfigured(f"SIREWEB_SECRET_KEY must have at least {MIN_KEY_LENGTH} characters.")
        return key
    path = folder / "secret-key"
    if not path.exists():
        # Linking fails if the name is taken, so processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(MIN_KEY_LENGTH))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(folder / "sireweb.sqlite3")}
    if url("DATABASE_URL", "postgres", "postgresql", "sqlite"):
        config = environ.Env.db_url_config(text("DATABASE_URL"))
    if config["ENGINE"].endswith("sqlite3"):
        # Readers never wait under WAL, and writers queue for the lock instead of failing on an upgrade.
        config["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON",
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        }
    else:
        config.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return config | {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}


def email() -> dict[str, Any]:
    if not url("EMAIL_URL", "smtp", "smtp+tls", "smtp+ssl"):
        return {}
    config: dict[str, Any] = environ.Env.email_url_config(text("EMAIL_URL"))
    return config
