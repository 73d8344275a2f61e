"""Arranges a preview's tables for the page."""

from dataclasses import dataclass
from typing import Any

from django.forms import BoundField

from herds.files.columns import Layout
from herds.models import Upload
from herds.uploads.forms import ReadingForm

SHOWN_COLUMNS = 12


@dataclass(frozen=True)
class ShownTable:
    found: dict[str, Any]  # herds.files.reading.TableFound
    columns: list[tuple[str, str]]  # the heading, and what it is read as
    rows: list[list[str]]
    further_columns: int
    fields: list[BoundField]  # the mapping, under the first table that has these headings
    is_mapped: bool  # by a person, now or earlier
    needs_mapping: bool


def shown_tables(upload: Upload, form: ReadingForm) -> list[ShownTable]:
    shown, seen = [], {""}
    for table in upload.findings.get("tables", []):
        signature = table["signature"]
        fields = [] if signature in seen else form.mapping_fields(signature)
        seen.add(signature)
        labels = _labels(table, form.layout)
        named = [at for at, heading in enumerate(table["headings"]) if heading or heading in labels]
        others = [at for at in named if table["headings"][at] not in labels]
        hidden = set(others[max(SHOWN_COLUMNS - len(labels), 0) :])
        places = [at for at in named if at not in hidden]
        shown.append(
            ShownTable(
                found=table,
                columns=[(heading := table["headings"][at], labels.get(heading, "")) for at in places],
                rows=[[row[at] for at in places] for row in table["first_rows"]],
                further_columns=len(hidden),
                fields=fields,
                is_mapped=signature in upload.choices.get("mappings", {}),
                needs_mapping=bool(form.layout.missing(table["mapping"]))
                or any(field.errors for field in fields),
            )
        )
    return shown


def _labels(table: dict[str, Any], layout: Layout) -> dict[str, str]:
    return {
        table["mapping"][column.key]: column.label
        for column in layout.columns
        if column.key in table["mapping"]
    }
