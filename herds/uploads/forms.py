from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet

from accounts.forms import ProducerField
from accounts.models import User
from herds.files import limits
from herds.files.reading import EMPTY_FILE
from herds.models import Herd, SireSummary, Upload
from herds.models.upload import Kind
from herds.uploads.importing import default_name, summary_named
from wording import Sentence, Severity

TOO_LARGE = Sentence("uploads.too_large", Severity.ERROR, "{file} is over the limit of {limit}. Split it up.")
NO_FILE = Sentence("uploads.no_file", Severity.ERROR, "Choose a file.")
FILES_HELP = Sentence(
    "uploads.files_help",
    Severity.NOTE,
    "CSV or other text, Excel, or a zip of these, up to {limit} each. Several files are read as one upload.",
)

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
                raise forms.ValidationError(TOO_LARGE(file=str(file.name), limit=LARGEST))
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
            help_text=str(FILES_HELP(limit=LARGEST)),
            error_messages={"empty": EMPTY_FILE(), "required": NO_FILE()},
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
    with_herds = producers.filter(pk__in=Herd.objects.values("producer"))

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
