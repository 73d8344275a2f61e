from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import QueryDict

from accounts.models import User
from herds.files import limits
from herds.files.columns import Column
from herds.files.text import CODE_PAGES
from herds.models import SireSummary, Upload
from herds.models.upload import Kind
from herds.uploads.importing import default_name, summary_named
from herds.uploads.kinds import KINDS

LARGEST = f"{limits.FILE_BYTES // limits.MEGABYTE} MB"
AUTOMATIC = ("", "Tell from the file")


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Sequence[object] | None, initial: object = None) -> list["UploadedFile[bytes]"]:
        clean_one = super().clean
        files = [clean_one(file, initial) for file in data or [None]]
        for file in files:
            if (file.size or 0) > limits.FILE_BYTES:
                raise forms.ValidationError(f"{file.name} is over the limit of {LARGEST}. Split it up.")
        return files


class NewUploadForm(forms.Form):
    """Asks only what the kind of file needs."""

    def __init__(self, kind: str, producers: QuerySet[User], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = kind
        self.fields = _destination_fields(kind, producers)
        self.fields["files"] = FilesField(
            label="Files",
            max_length=255,
            help_text=f"CSV or other text, Excel, or a zip of these, up to {LARGEST} each. "
            "Several files are read as one upload.",
            error_messages={"empty": "The file is empty.", "required": "Choose a file."},
        )

    def upload(self, uploader: User) -> Upload:
        data = self.cleaned_data
        name = data.get("name") or default_name(self.kind, data["files"][0].name)
        summary = data.get("summary") or (summary_named(name) if self.kind == Kind.SIRES else None)
        return Upload(
            kind=self.kind, uploader=uploader, producer=data.get("producer"), summary=summary, name=name
        )


def _destination_fields(kind: str, producers: QuerySet[User]) -> dict[str, forms.Field]:
    summaries = SireSummary.objects.order_by("-pk")
    with_herds = producers.filter(herd__isnull=False)

    def name(label: str, help_text: str) -> forms.Field:
        return forms.CharField(label=label, help_text=help_text, max_length=150, required=False)

    by_kind: dict[str, dict[str, forms.Field]] = {
        Kind.HERD: {
            "producer": ProducerField(producers, label="Producer", empty_label="Choose a producer"),
            "name": name(
                "Herd name", "Optional. Left blank, the herd keeps its name or takes the producer's."
            ),
        },
        Kind.SIRES: {
            "summary": forms.ModelChoiceField(
                summaries,
                label="Sire summary",
                empty_label="A new summary",
                required=False,
                help_text="An existing summary gets these bulls in place of its own, and keeps its prices.",
            ),
            "name": name(
                "Name of a new summary", "Such as Jersey, August. Left blank, it is the file's name."
            ),
        },
        Kind.PEDIGREE: {
            "producer": ProducerField(
                with_herds,
                label="Who may use it",
                empty_label="Every herd",
                required=False,
                help_text="Keep it to one producer if it is private, or uses that farm's barn numbers.",
            ),
            "name": name(
                "Name", "It replaces a pedigree of the same name. Left blank, it is the file's name."
            ),
        },
        Kind.PRICES: {
            "summary": forms.ModelChoiceField(summaries, label="Sire summary", empty_label="Choose a summary")
        },
        Kind.INBREEDING: {
            "producer": ProducerField(with_herds, label="Producer", empty_label="Choose a producer")
        },
    }
    return by_kind[kind]


class ProducerField(forms.ModelChoiceField[User]):
    def label_from_instance(self, obj: User) -> str:
        """Two farms may share a name."""
        return f"{obj.name} ({obj.username})" if obj.name else obj.username


class ReadingForm(forms.Form):
    """The column mapping of each set of headings in a preview, and the answers to what a file leaves open."""

    sheet = forms.ChoiceField(required=False)
    inbreeding_unit = forms.ChoiceField(
        label="Unit of inbreeding",
        required=False,
        choices=[AUTOMATIC, ("percent", "Percent: 6.25"), ("fraction", "Fraction: 0.0625")],
    )
    decimal_mark = forms.ChoiceField(
        required=False, choices=[AUTOMATIC, (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]
    )
    date_order = forms.ChoiceField(
        label="Order in dates",
        required=False,
        choices=[AUTOMATIC, ("mdy", "Month first: 12/31/2024"), ("dmy", "Day first: 31/12/2024")],
    )
    encoding = forms.ChoiceField(
        label="Encoding of text that is not Unicode", required=False, choices=[AUTOMATIC, *CODE_PAGES.items()]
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
            required=False, choices=[AUTOMATIC, *((sheet, sheet) for sheet in sheets)]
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
        for signature, table in self.tables.items():
            options = [
                ("", "No column"),
                *((heading, heading) for heading in table["headings"] if heading),
            ]
            for name, column in self._columns(signature):
                self.fields[name] = forms.ChoiceField(label=column.label, required=False, choices=options)
                self.initial[name] = table["mapping"].get(column.key, "")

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
                    self.add_error(name, f'"{heading}" is already used for {taken[heading]}.')

    def choices(self) -> dict[str, Any]:
        mappings = {
            signature: {column.key: self.cleaned_data[name] for name, column in self._columns(signature)}
            for signature in self.tables
        }
        return {name: self.cleaned_data[name] for name in self.answer_names} | {"mappings": mappings}

    def _columns(self, signature: str) -> Iterator[tuple[str, Column]]:
        return ((f"{signature}-{column.key}", column) for column in self.layout.columns)
