"""Copies the site's rows between two databases of the same schema."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from types import SimpleNamespace

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connections, router
from django.db.migrations.executor import MigrationExecutor
from django.db.models import BinaryField, Model

APPS = ("accounts", "herds", "surveys", "optimizer", "rest")  # not sessions, nor the workers' records
BATCH = 2000
BLOB_BATCH = 4


def site_models() -> list[type[Model]]:
    return [model for app in APPS for model in apps.get_app_config(app).get_models(include_auto_created=True)]


@contextmanager
def sqlite_file(path: Path) -> Iterator[str]:
    """Open a scratch database file, and give the alias that Django knows it by."""
    alias = "backup"
    config = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(path),
        "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
    }
    connections.settings[alias] = connections.configure_settings({DEFAULT_DB_ALIAS: config})[DEFAULT_DB_ALIAS]
    try:
        yield alias
    finally:
        connections[alias].close()
        del connections[alias], connections.settings[alias]


@contextmanager
def one_moment() -> Iterator[None]:
    """Read the site's database as it is now, without holding up its writers as `atomic` would on SQLite."""
    connection = connections[DEFAULT_DB_ALIAS]
    with connection.cursor() as cursor:
        is_sqlite = connection.vendor == "sqlite"
        cursor.execute("BEGIN DEFERRED" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def holds_data() -> bool:
    return any(model._base_manager.exists() for model in site_models())


def replace_rows(source: str, target: str) -> int:
    """Call inside a transaction on `target`: foreign keys are checked when it commits."""
    connection = connections[target]
    models = site_models()
    tables = [model._meta.db_table for model in models]
    with connection.cursor() as cursor:
        for statement in connection.ops.sql_flush(no_style(), tables):
            cursor.execute(statement)
        copied = sum(_copy(model, source, target) for model in models)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    return copied


def _copy(model: type[Model], source: str, target: str) -> int:
    """Plain INSERTs, since saving models would fire signals and renew timestamps."""
    connection = connections[target]
    quote = connection.ops.quote_name
    fields = model._meta.concrete_fields
    columns = ", ".join(quote(str(field.column)) for field in fields)
    insert = (
        f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    )
    size = BLOB_BATCH if any(isinstance(field, BinaryField) for field in fields) else BATCH
    rows = (
        model._base_manager.using(source).order_by().values_list(*(f.attname for f in fields)).iterator(size)
    )
    copied = 0
    with connection.cursor() as cursor:
        while batch := list(islice(rows, size)):
            values = [
                [f.get_db_prep_save(v, connection) for f, v in zip(fields, row, strict=True)] for row in batch
            ]
            cursor.executemany(insert, values)
            copied += len(batch)
    return copied


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connections[DEFAULT_DB_ALIAS])
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate(alias: str) -> None:
    """A data migration that names no database must change this one, and not the site's."""

    def chosen(*_: object, **__: object) -> str:
        return alias

    router.routers.insert(0, SimpleNamespace(db_for_read=chosen, db_for_write=chosen))
    try:
        call_command("migrate", database=alias, verbosity=0)
    finally:
        del router.routers[0]
