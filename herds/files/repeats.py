"""Rows that name the same animal with the same spelling."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from herds.files.field_names import field_name
from herds.files.file_table import FileTable
from herds.files.records import AT_ROW, CowRecord, PriceRecord, SireRecord
from wording import Sentence, Severity, joined

REPEATED = Sentence("files.repeated", Severity.NOTE, "This animal is listed again, and counts once.")
OTHER_VALUES = Sentence(
    "files.other_values",
    Severity.ERROR,
    "{animal} is also in {place}, with other values. Keep the row that is right.",
)
OTHER_VALUE = Sentence(
    "files.other_value",
    Severity.ERROR,
    "{animal} is also in {place}, with {field} {value}. Keep the row that is right.",
)

R = TypeVar("R", CowRecord, SireRecord, PriceRecord)
COLUMN_OF_FIELD = {"aliases": "registration", "recessives": "carrier"}


def add_once(table: FileTable, records: Iterable[tuple[int, R]], seen: dict[str, R]) -> None:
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
    table.warn(repeats, "id", REPEATED())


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
    table: FileTable, index: int, key: str, animal: str, old: object, file: str, row: int | None
) -> None:
    place = joined(["" if file == table.file else file, AT_ROW(row=row) if row else ""], by=", ")
    if isinstance(old, Mapping | tuple):
        message = OTHER_VALUES(animal=animal, place=place)
    else:
        value = f"{old:g}" if isinstance(old, float) else str(old)
        message = OTHER_VALUE(animal=animal, place=place, field=field_name(key), value=value)
    table.fault(index, COLUMN_OF_FIELD.get(key, key), message)


def _is_blank(value: object) -> bool:
    return value in (None, "", (), {})
