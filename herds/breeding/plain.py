"""Records as JSON values, for snapshots and the database. A field at its default is left out."""

import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields
from datetime import date
from itertools import compress
from operator import attrgetter, ne
from typing import Any, TypeVar

from herds.files.bull_lists import as_reliabilities
from herds.files.columns import INBREEDING_FIGURES, SIRES
from herds.files.published_inbreeding import MOST, are_fractions
from herds.files.records import AnimalRecord, CowRecord, SireRecord

Record = TypeVar("Record", bound=AnimalRecord)

VERSION = 2  # adds the published figures, semen types, and a cow's season and traits
_DEFAULTS = {
    kind: {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(kind)}
    for kind in (CowRecord, SireRecord)
}
_VALUES = {kind: attrgetter(*names) for kind, names in _DEFAULTS.items()}


def to_plain(record: CowRecord | SireRecord) -> dict[str, Any]:
    defaults, values = _DEFAULTS[type(record)], _VALUES[type(record)](record)
    plain = dict(compress(zip(defaults, values, strict=True), map(ne, values, defaults.values())))
    if record.birth_date:
        plain["birth_date"] = record.birth_date.isoformat()
    if "bred_on" in plain:
        plain["bred_on"] = plain["bred_on"].isoformat()
    return plain


def from_plain(kind: type[Record], plain: Mapping[str, Any]) -> Record:
    values = dict(plain)
    if "birth_date" in values:
        values["birth_date"] = date.fromisoformat(values["birth_date"])
    if "bred_on" in values:
        values["bred_on"] = date.fromisoformat(values["bred_on"])
    if "aliases" in values:
        values["aliases"] = tuple(values["aliases"])
    if "parent_aliases" in values:
        values["parent_aliases"] = tuple(map(tuple, values["parent_aliases"]))
    return kind(**values)


def pack(records: Iterable[CowRecord | SireRecord]) -> bytes:
    document = {"version": VERSION, "records": [to_plain(record) for record in records]}
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode())


def unpack(kind: type[Record], blob: bytes | memoryview) -> list[Record]:
    document = json.loads(zlib.decompress(blob))
    check_version(document["version"], VERSION)
    if document["version"] == 1:
        _take_figures_from_traits(document["records"])
    return [from_plain(kind, plain) for plain in document["records"]]


def _take_figures_from_traits(records: list[dict[str, Any]]) -> None:
    """Version 1 kept a bull's EFI, reliability and sexed price only as traits, under his file's headings."""
    headings = list(dict.fromkeys(heading for record in records for heading in record.get("traits", ())))
    found = SIRES.match(headings)

    def figures(key: str) -> list[float | None]:
        return [
            record.get("traits", {}).get(headings[found[key]]) if key in found else None for record in records
        ]

    for key, values in (
        ("reliability", as_reliabilities(figures("reliability"))),
        ("sexed_price", figures("sexed_price")),
    ):
        for record, value in zip(records, values, strict=True):
            record |= {} if value is None else {key: value}
    for key in {column.key for column in INBREEDING_FIGURES} & found.keys():
        values = figures(key)
        scale = 100 if are_fractions(values) else 1
        for record, value in zip(records, values, strict=True):
            if value is not None and abs(value * scale) <= MOST:
                record[key] = max(0.0, round(float(value * scale), 6))


def check_version(found: int, newest: int) -> None:
    if found > newest:
        raise ValueError(f"This was stored by a newer Sireweb (format {found}).")


def checksum(lines: Iterable[str]) -> str:
    """The order of the lines does not count."""
    digest = hashlib.sha256()
    for line in sorted(lines):
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()
