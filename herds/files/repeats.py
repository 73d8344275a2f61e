"""Rows that name the same animal with the same spelling."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from herds.files.records import CowRecord, PriceRecord, SireRecord
from herds.files.table import Table

R = TypeVar("R", CowRecord, SireRecord, PriceRecord)
COLUMN_OF_FIELD = {"aliases": "registration", "recessives": "carrier"}
REPEATED = "This animal is listed again, and counts once."


def add_once(table: Table, records: Iterable[tuple[int, R]], seen: dict[str, R]) -> None:
    """Add records by ID. A repeat may fill in blanks, but not contradict."""
    repeats = []
    for index, record in records:
        if not record.id:
            continue
        first = seen.setdefault(record.id, record)
        if first is record:
            continue
        additions, conflict = _compare(first, record)
        if conflict:
            contradiction(table, index, conflict, record.id, getattr(first, conflict), first.file, first.row)
        else:
            seen[record.id] = replace(first, **additions)
            repeats.append(index)
    table.warn(repeats, "id", REPEATED)


def _compare(first: R, repeat: R) -> tuple[dict[str, Any], str]:
    """What the repeat adds, and the first field in which it disagrees."""
    additions = {}
    for field in fields(repeat):
        old, new = getattr(first, field.name), getattr(repeat, field.name)
        if field.name in ("file", "row") or old == new or _is_blank(new):
            continue
        if _is_blank(old):
            additions[field.name] = new
        elif isinstance(old, tuple) and isinstance(repeat, SireRecord):
            additions[field.name] = tuple(dict.fromkeys(old + new))
        elif field.name != "naab":  # a bull has a second code for sexed semen
            return additions, field.name
    return additions, ""


def contradiction(
    table: Table, index: int, key: str, animal: str, old: object, file: str, row: int | None
) -> None:
    place = f"row {row}" if file == table.file else f"{file}, row {row}"
    if isinstance(old, Mapping | tuple):
        difference = "other values"
    else:
        difference = f"{key.replace('_', ' ')} {f'{old:g}' if isinstance(old, float) else old}"
    message = f"{animal} is also in {place}, with {difference}. Keep the row that is right."
    table.fault(index, COLUMN_OF_FIELD.get(key, key), message)


def _is_blank(value: object) -> bool:
    return value in (None, "", (), {})
