"""Spares each test the making of rows that an earlier one has made."""

from copy import deepcopy
from functools import wraps

from django.db import connection
from django.db.models import Model


def built_once(fixture):
    """On SQLite, a later test that starts with as many rows gets copies of what the fixture stored and gave.

    So the fixture must do the same each time, and keep nothing outside the database and its result.
    """
    kept = {}

    @wraps(fixture)
    def copying(**given):
        if connection.vendor != "sqlite" or not connection.in_atomic_block:  # a commit has effects of its own
            return fixture(**given)
        before, models = _rows(), [value for value in given.values() if isinstance(value, Model)]
        key = (*map(len, before.values()), *(model.pk for model in models))
        if key not in kept:
            result = fixture(**given)
            kept[key] = given, _copy(result, given, given), _changes(before, _rows())
            return result
        first_given, result, changes = kept[key]
        for change in changes:
            connection.connection.execute(*change)
        for model in models:
            model.refresh_from_db()
        return _copy(result, first_given, given)

    return copying


def _copy(result, old, new):
    """Where the result holds one of the `old` fixtures, the copy holds the `new` one."""
    return deepcopy(result, {id(old[name]): new[name] for name in old})


def _rows():
    """As they are stored: the `+` keeps Python from converting a value by its column's type."""
    execute, found = connection.connection.execute, {}
    for table in connection.introspection.table_names():
        columns = ", ".join(f'+"{name}"' for _, name, *_ in execute(f"PRAGMA table_info({table})"))
        found[table] = {rowid: row for rowid, *row in execute(f"SELECT rowid, {columns} FROM {table}")}
    return found


def _changes(before, after):
    changes = []
    for table, rows in after.items():
        changes += [(f"DELETE FROM {table} WHERE rowid = ?", [gone]) for gone in before[table].keys() - rows]
        changes += [
            (f"REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
            for rowid, row in rows.items()
            if row != before[table].get(rowid)
        ]
    return changes
