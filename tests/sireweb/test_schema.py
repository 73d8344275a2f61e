"""A database that is made at once equals one that went through every migration."""

import json
import shutil

from tests.servers import quick_env, sireweb
from tests.sireweb.test_backup import shell

# Columns in any order, and constraints under any name, since Django looks those up when it changes them.
DESCRIBE = """
import json
from django.db import connection
look, found = connection.introspection, {}
with connection.cursor() as cursor:
    for table in look.table_names():
        columns = look.get_table_description(cursor, table)
        constraints = look.get_constraints(cursor, table).values()
        cursor.execute(f"SELECT count(*) FROM {table}")
        found[table] = [cursor.fetchone(), sorted(map(str, columns)), sorted(map(str, constraints))]
print(json.dumps(found))
"""


def made_at_once(env):
    shell("from sireweb import schema; schema.migrate()", env)
    assert "[ ]" not in sireweb("showmigrations", env=env).stdout
    return json.loads(shell(DESCRIBE, env))


def test_on_sqlite(migrated, tmp_path):
    """It fails for a migration that adds rows, or runs SQL of its own, which `schema.create` would miss."""
    shutil.copy(migrated, tmp_path / "sireweb.sqlite3")
    replayed = json.loads(shell(DESCRIBE, quick_env(SIREWEB_DATA_DIR=tmp_path)))
    assert "optimizer_plan" in replayed
    assert made_at_once(quick_env(SIREWEB_DATA_DIR=tmp_path / "new")) == replayed


def test_on_postgresql(postgres_server, tmp_path):
    env = quick_env(SIREWEB_DATA_DIR=tmp_path, DATABASE_URL=postgres_server.url)
    sireweb("migrate", env=env)
    other = env | {"DATABASE_URL": postgres_server.url.removesuffix("sireweb") + "postgres"}
    made, replayed = made_at_once(other), json.loads(shell(DESCRIBE, env))
    for tables in (made, replayed):
        del tables["auth_group_permissions"]  # unused; its id is wider by migration than by model
    assert made == replayed
