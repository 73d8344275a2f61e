from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet

from accounts.models import User
from herds.files import limits
from herds.models import SireSummary, Upload
from herds.models.upload import Kind
from herds.uploads.importing import default_name, summary_named

LARGEST = f"{limits.FILE_BYTES // limits.MEGABYTE} MB"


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
