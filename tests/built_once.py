"""Spares each test the making of rows that an earlier one has made."""

import pickle

from django.db import connection

_KEPT = {}


def built_once(build, *people):
    """Gives `build()`. On SQLite, a later test that starts with as many rows gets a copy of what it stored.

    So it must store the same each time, and only in the database. The `people` that it changes are reloaded.
    """
    if connection.vendor != "sqlite":
        return build()
    before = _rows()
    key = (build.__code__, *map(len, before.values()), *((person.pk, person.username) for person in people))
    if key not in _KEPT:
        result = build()
        _KEPT[key] = (
            pickle.dumps(result),
            {name: rows for name, rows in _rows().items() if rows != before[name]},
        )
        return result
    result, changed = _KEPT[key]
    with connection.constraint_checks_disabled():
        for table, rows in changed.items():
            connection.connection.execute(f"DELETE FROM {table}")
            for row in rows:
                connection.connection.execute(f"INSERT INTO {table} VALUES ({','.join('?' * len(row))})", row)
    for person in people:
        person.refresh_from_db()
    return pickle.loads(result)


def _rows():
    """As they are stored: the `+` keeps Python from converting a value by its column's type."""
    execute, found = connection.connection.execute, {}
    for table in connection.introspection.table_names():
        columns = ", ".join(f'+"{name}"' for _, name, *_ in execute(f"PRAGMA table_info({table})"))
        found[table] = execute(f"SELECT {columns} FROM {table}").fetchall()
    return found
