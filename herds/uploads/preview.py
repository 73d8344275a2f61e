"""Arranges a preview's tables for the page."""

from dataclasses import dataclass
from typing import Any

from django.forms import BoundField

from herds.files.file_table import BLANK
from herds.files.mapping import labels
from herds.files.summary import ColumnSummary, summarise
from herds.models import Upload
from herds.uploads.importing import column_uses
from herds.uploads.reading_form import ReadingForm

SHOWN_COLUMNS = 12


@dataclass(frozen=True)
class ShownTable:
    found: dict[str, Any]  # herds.files.reading.TableFound
    columns: list[tuple[str, str]]  # the heading, and what it is read as
    rows: list[list[str]]
    further_columns: int
    summary: ColumnSummary  # with each column key's label
    # The mapping stands under the first table that has these headings.
    fields: list[BoundField]
    further_fields: list[BoundField]
    is_mapped: bool  # by a person, now or earlier
    needs_mapping: bool


def shown_tables(upload: Upload, form: ReadingForm) -> list[ShownTable]:
    shown, seen = [], {""}
    known = form.layout.by_key
    for table in upload.findings.get("tables", []):
        signature, headings, uses = table["signature"], labels(table["headings"]), column_uses(table)
        fields = [] if signature in seen else form.mapping_fields(signature)
        further_fields = [] if signature in seen else form.further_fields(signature)
        seen.add(signature)
        summary = summarise(table["headings"], uses, table.get("unread", []))
        summary.used = [(heading, known[key].label if key in known else key) for heading, key in summary.used]
        read_as = dict(summary.used)
        named = [at for at, use in enumerate(uses) if use != BLANK]
        wanted = read_as.keys() | table.get("doubts", {}).keys()
        others = [at for at in named if headings[at] not in wanted]
        hidden = set(others[max(SHOWN_COLUMNS - len(wanted), 0) :])
        places = [at for at in named if at not in hidden]
        shown.append(
            ShownTable(
                found=table,
                columns=[(headings[at], read_as.get(headings[at], "")) for at in places],
                rows=[[row[at] for at in places] for row in table["first_rows"]],
                further_columns=len(hidden),
                summary=summary,
                fields=fields,
                further_fields=further_fields,
                is_mapped=signature in upload.choices.get("mappings", {}),
                needs_mapping=bool(form.layout.missing(table["mapping"]))
                or any(field.errors for field in fields),
            )
        )
    return shown
