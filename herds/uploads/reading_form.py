"""The choices on a preview."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import QueryDict

from herds.files.defects import DEFECTS
from herds.files.file_table import BLANK, RECESSIVE, TRAIT
from herds.files.layouts import KnownColumn
from herds.files.mapping import BY_HEADING, IGNORE, labels
from herds.files.recessives import ANSWERS
from herds.files.text import CODE_PAGES
from herds.models import Upload
from herds.models.upload import Kind
from herds.uploads.importing import column_uses
from herds.uploads.kinds import KINDS
from wording import Listing, Sentence, Severity, phrase

READ_AS = Sentence("uploads.read_as", Severity.PHRASE, "Read “{heading}” as")
HEADING_TAKEN = Sentence("uploads.heading_taken", Severity.ERROR, '"{heading}" is already used for {column}.')
CELL_MEANS = Sentence("uploads.cell_means", Severity.PHRASE, "“{cell}” means")
RESULT_MEANS = Sentence("uploads.result_means", Severity.PHRASE, "For {recessives}, “{cell}” means")

OFFERED_COLUMNS = 30  # of those that are not used and seem not to matter
AUTOMATIC = ("", phrase("Tell from the file"))


class ReadingForm(forms.Form):
    """The column mapping of each set of headings in a preview, and the answers to what a file leaves open."""

    sheet = forms.ChoiceField(required=False)
    inbreeding_unit = forms.ChoiceField(
        label=phrase("Unit of inbreeding"),
        required=False,
        choices=[
            AUTOMATIC,
            ("percent", phrase("Percent: 6.25")),
            ("fraction", phrase("Fraction: 0.0625")),
            ("relationship", phrase("Relationship: 0.125, which is halved")),
        ],
    )
    decimal_mark = forms.ChoiceField(
        label=phrase("Decimal mark"),
        required=False,
        choices=[AUTOMATIC, (".", phrase("Point: 1,234.5")), (",", phrase("Comma: 1.234,5"))],
    )
    date_order = forms.ChoiceField(
        label=phrase("Order in dates"),
        required=False,
        choices=[
            AUTOMATIC,
            ("mdy", phrase("Month first: 12/31/2024")),
            ("dmy", phrase("Day first: 31/12/2024")),
        ],
    )
    encoding = forms.ChoiceField(
        label=phrase("Encoding of text that is not Unicode"),
        required=False,
        choices=[AUTOMATIC, *CODE_PAGES.items()],
    )

    def __init__(self, upload: Upload, data: QueryDict | None) -> None:
        super().__init__(data, initial=dict(upload.choices))
        self.layout = KINDS[upload.kind].layout
        tables = upload.findings.get("tables", [])
        self.tables = {table["signature"]: table for table in tables if table["signature"]}
        sheets = dict.fromkeys(
            sheet for table in tables for sheet in table["sheets"] if len(table["sheets"]) > 1
        )
        self.fields["sheet"] = forms.ChoiceField(
            label=phrase("Sheet"), required=False, choices=[AUTOMATIC, *((sheet, sheet) for sheet in sheets)]
        )
        applies = {
            "sheet": bool(sheets),
            "inbreeding_unit": upload.kind == Kind.INBREEDING,
            "decimal_mark": upload.kind != Kind.PEDIGREE,
            "date_order": upload.kind not in (Kind.PRICES, Kind.INBREEDING),
            "encoding": True,
        }
        self.fields = {name: field for name, field in self.fields.items() if applies[name]}
        self.answer_names = list(self.fields)
        self._further: dict[str, dict[str, str]] = {}  # signature -> field name -> heading
        for signature, table in self.tables.items():
            self._add_mapping(signature, table)
            self._add_further(signature, table)
        self._answered: dict[str, str] = upload.choices.get("cells", {})
        self._questions = {
            f"cell-{number}": question for number, question in enumerate(upload.findings.get("questions", []))
        }
        for name, question in self._questions.items():
            self.fields[name] = _question_field(question)
            self.initial[name] = question["answer"]
        self._doubts = [
            (table, heading, doubt) for table in tables for heading, doubt in table.get("doubts", {}).items()
        ]

    def _add_mapping(self, signature: str, table: dict[str, Any]) -> None:
        """For each of our columns, which of the file's it is."""
        named = zip(labels(table["headings"]), column_uses(table), strict=True)
        options = [("", phrase("No column")), *((heading, heading) for heading, use in named if use != BLANK)]
        for name, column in self._columns(signature):
            self.fields[name] = forms.ChoiceField(label=column.label, required=False, choices=options)
            self.initial[name] = table["mapping"].get(column.key, "")

    def _add_further(self, signature: str, table: dict[str, Any]) -> None:
        """For each of the file's other columns, what it is."""
        options: list[tuple[str, Any]] = [("", phrase("Not chosen")), (IGNORE, phrase("Ignore it"))]
        options += [(column.key, column.label) for column in self.layout.columns]
        uses = dict(zip(labels(table["headings"]), column_uses(table), strict=True))
        if "carrier" in self.layout.by_key:
            found = (use.removeprefix(RECESSIVE) for use in uses.values() if use.startswith(RECESSIVE))
            codes = dict.fromkeys((*DEFECTS, *found))
            options.append((phrase("Results for one recessive"), [(code, code) for code in codes]))
        idle = [heading for use in ("", TRAIT) for heading in uses if uses[heading] == use]
        left_out = set(idle[OFFERED_COLUMNS:]) - set(table.get("doubts", ()))
        further = self._further[signature] = {}
        for position, (heading, use) in enumerate(uses.items()):
            if use != BLANK and heading not in left_out and heading not in table["mapping"].values():
                further[name := f"{signature}-{position}"] = heading
                self.fields[name] = forms.ChoiceField(
                    label=READ_AS(heading=heading), required=False, choices=options
                )
                self.initial[name] = "" if use == TRAIT else use.removeprefix(RECESSIVE)

    @property
    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self._questions]

    @property
    def doubts(self) -> list[tuple[str, forms.BoundField | None]]:
        """Each warning about an unused column, with the field that settles it the first time."""
        names = {
            (signature, heading): name
            for signature, further in self._further.items()
            for name, heading in further.items()
        }
        found = [
            (doubt, names.pop((table["signature"], heading), "")) for table, heading, doubt in self._doubts
        ]
        return [(doubt, self[name] if name else None) for doubt, name in found]

    def further_fields(self, signature: str) -> list[forms.BoundField]:
        shown = {field.name for _, field in self.doubts if field is not None}
        return [self[name] for name in self._further[signature] if name not in shown]

    def answers(self) -> list[forms.BoundField]:
        return [self[name] for name in self.answer_names]

    def mapping_fields(self, signature: str) -> list[forms.BoundField]:
        return [self[name] for name, _ in self._columns(signature)]

    def clean(self) -> None:
        for signature in self.tables:
            taken: dict[str, str] = {}
            for name, column in self._columns(signature):
                heading = self.cleaned_data.get(name)
                if heading and taken.setdefault(heading, column.label) != column.label:
                    self.add_error(name, HEADING_TAKEN(heading=heading, column=taken[heading]))

    def choices(self) -> dict[str, Any]:
        mappings = {
            signature: {column.key: self.cleaned_data[name] for name, column in self._columns(signature)}
            for signature in self.tables
        }
        for signature, further in self._further.items():
            chosen = {heading: self.cleaned_data[name] for name, heading in further.items()}
            mappings[signature] |= {BY_HEADING + heading: use for heading, use in chosen.items() if use}
        cells = self._answered | {
            question["text"]: self.cleaned_data[name] for name, question in self._questions.items()
        }
        answers = {name: self.cleaned_data[name] for name in self.answer_names}
        return answers | {"mappings": mappings, "cells": {text: said for text, said in cells.items() if said}}

    def _columns(self, signature: str) -> Iterator[tuple[str, KnownColumn]]:
        return ((f"{signature}-{column.key}", column) for column in self.layout.columns)


def _question_field(question: dict[str, Any]) -> forms.Field:
    text = question["text"][:80]
    if not question["subjects"]:
        return forms.CharField(
            label=CELL_MEANS(cell=text),
            help_text=phrase(
                "Name each recessive, as in JH1C for a carrier and JH1F for an animal tested free. "
                "Or write free, or untested."
            ),
            max_length=200,
            required=False,
        )
    return forms.ChoiceField(
        label=RESULT_MEANS(recessives=Listing(question["subjects"], len(DEFECTS)), cell=text),
        choices=[("", phrase("Choose")), *ANSWERS.items()],
        required=False,
    )
