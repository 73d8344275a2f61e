"""Gives an empty database today's tables at once, since replaying every migration takes seconds."""

from django.apps import apps
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create(alias: str) -> None:
    """All of the tables or none, with every migration recorded as applied."""
    connection = connections[alias]
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        editor.create_model(recorder.Migration)
        for model in apps.get_models():
            editor.create_model(model)
        for app, name in sorted(MigrationLoader(None).disk_migrations):
            recorder.record_applied(app, name)


def migrate() -> None:
    """Bring the site's database up to date."""
    if not connections[DEFAULT_DB_ALIAS].introspection.table_names():
        create(DEFAULT_DB_ALIAS)
    call_command("migrate", interactive=False, verbosity=0)
