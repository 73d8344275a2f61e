"""Records as JSON values, for snapshots and the database. A field at its default is left out."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from datetime import date
from typing import Any, TypeVar

from herds.files.records import AnimalRecord, CowRecord, SireRecord

Record = TypeVar("Record", bound=AnimalRecord)

_DEFAULTS = {
    kind: {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(kind)}
    for kind in (CowRecord, SireRecord)
}


def to_plain(record: CowRecord | SireRecord) -> dict[str, Any]:
    plain = {
        name: value
        for name, default in _DEFAULTS[type(record)].items()
        if (value := getattr(record, name)) != default
    }
    if record.birth_date:
        plain["birth_date"] = record.birth_date.isoformat()
    if record.aliases:
        plain["aliases"] = list(record.aliases)
    return plain


def from_plain(kind: type[Record], plain: Mapping[str, Any]) -> Record:
    values = dict(plain)
    if "birth_date" in values:
        values["birth_date"] = date.fromisoformat(values["birth_date"])
    if "aliases" in values:
        values["aliases"] = tuple(values["aliases"])
    return kind(**values)
