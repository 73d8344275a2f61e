from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q

from accounts.access import visible_producers
from accounts.forms import ProducerField
from accounts.models import User
from herds.files import limits
from herds.files.reading import EMPTY_FILE
from herds.forms import check_name_is_free
from herds.models import Herd, SireSummary, Upload
from herds.models.upload import Kind
from herds.store.herds import stored_herd
from herds.uploads.importing import default_name, summary_named
from herds.views.lookups import row_or_none
from wording import Sentence, Severity, phrase
from wording.nouns import COWS

TOO_LARGE = Sentence("uploads.too_large", Severity.ERROR, "{file} is over the limit of {limit}. Split it up.")
NO_FILE = Sentence("uploads.no_file", Severity.ERROR, "Choose a file.")
FILES_HELP = Sentence(
    "uploads.files_help",
    Severity.NOTE,
    "CSV or other text, Excel, or a zip of these, up to {limit} each. Several files are read as one upload.",
)
REPLACE_HERD = Sentence("uploads.replace_herd", Severity.PHRASE, "Update {herd} ({cows})")
WHICH_HERD = Sentence(
    "uploads.which_herd", Severity.ERROR, "Say which herd this is for, and choose the file again."
)

LARGEST = f"{limits.FILE_BYTES // limits.MEGABYTE} MB"
NEW_HERD = "new"
_FOR_A_HERD = (Kind.PEDIGREE, Kind.INBREEDING)
_NAMES: dict[str, tuple[str, str]] = {
    Kind.HERD: (
        phrase("Herd name"),
        phrase("Optional. Left blank, the herd keeps its name or takes the producer's."),
    ),
    Kind.SIRES: (
        phrase("Name of a new summary"),
        phrase("Such as Jersey, August. Left blank, it is the file's name."),
    ),
    Kind.PEDIGREE: (
        phrase("Name"),
        phrase("It replaces a pedigree of the same name. Left blank, it is the file's name."),
    ),
}
# What an admin may upload for every farm: the label of that choice, and when to choose one farm instead.
_SHAREABLE: dict[str, tuple[str, str]] = {
    Kind.SIRES: (phrase("Every farm"), phrase("Keep it to one producer if it is that farm's own list.")),
    Kind.PRICES: (phrase("Every farm"), phrase("Keep them to one producer if they are that farm's own.")),
    Kind.PEDIGREE: (
        phrase("Every herd"),
        phrase("Keep it to one producer if it is private, or uses that farm's barn numbers."),
    ),
}


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def __init__(self, **kwargs: Any) -> None:
        errors = {"empty": EMPTY_FILE(), "required": NO_FILE()}
        super().__init__(**{"max_length": 255, "error_messages": errors, **kwargs})

    def clean(self, data: Sequence[object] | None, initial: object = None) -> list["UploadedFile[bytes]"]:
        clean_one = super().clean
        files = [file for sent in data or [None] if (file := clean_one(sent, initial)) is not None]
        for file in files:
            if (file.size or 0) > limits.FILE_BYTES:
                raise forms.ValidationError(TOO_LARGE(file=str(file.name), limit=LARGEST))
        return files


class NewUploadForm(forms.Form):
    """Asks only what the kind of file needs. The herds and summaries on offer are those of one farm."""

    def __init__(self, kind: str, uploader: User, *args: Any, asked: Mapping[str, Any]) -> None:
        super().__init__(*args)
        self.initial = {key: asked.get(key) for key in ("herd", "summary", "name")}
        self.kind, self.uploader = kind, uploader
        self.producers = visible_producers(uploader)
        if kind in _FOR_A_HERD:
            self.producers = self.producers.filter(pk__in=Herd.objects.values("producer"))
        self.may_share = uploader.is_admin and kind in _SHAREABLE
        self.farm = uploader if uploader.is_producer else self._farm(self.data if self.is_bound else asked)
        self.herds = {str(herd.pk): herd for herd in Herd.objects.filter(producer=self.farm).order_by("pk")}
        if not uploader.is_producer:
            self.fields["producer"] = self._producer_field()
            self.initial["producer"] = self.farm
        self.fields |= self._herd_field() | self._summary_field()
        if kind in _NAMES:
            label, advice = _NAMES[kind]
            self.fields["name"] = forms.CharField(
                label=label, help_text=advice, max_length=150, required=False
            )
        self.fields["files"] = FilesField(label=phrase("Files"), help_text=FILES_HELP(limit=LARGEST))

    @property
    def lacks(self) -> str:
        """What has to be on file before this kind can be uploaded."""
        if not self.may_share and not self.producers.exists():
            return "herd" if self.kind in _FOR_A_HERD else "producer"
        summaries = SireSummary.every.filter(Q(producer=None) | Q(producer__in=self.producers))
        return "summary" if self.kind == Kind.PRICES and not summaries.exists() else ""

    @property
    def destination(self) -> list[forms.BoundField]:
        return [self[name] for name in ("herd", "summary") if name in self.fields]

    @property
    def files_field(self) -> forms.BoundField:
        return self["files"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if self.kind == Kind.HERD and (herd := self.herds.get(self.cleaned_data.get("herd", ""))):
            check_name_is_free(herd, name)
        return name

    def upload(self) -> Upload:
        data = self.cleaned_data
        name = data.get("name") or default_name(self.kind, data["files"][0].name)
        upload = Upload(kind=self.kind, uploader=self.uploader, producer=self.farm, name=name)
        if self.kind in (Kind.SIRES, Kind.PRICES):
            upload.summary = data.get("summary") or summary_named(name, self.farm)
        elif self.kind == Kind.HERD and "herd" in self.data:
            upload.herd = self.herds.get(data.get("herd", ""))
            upload.new_herd = upload.herd is None
        elif self.farm:
            named = name if self.kind == Kind.HERD else ""
            upload.herd = self.herds.get(data.get("herd", "")) or stored_herd(self.farm, None, named)
        return upload

    def _farm(self, given: Mapping[str, Any]) -> User | None:
        """A link may name the farm by one of its herds or summaries."""
        if self.is_bound or "producer" in given:
            return row_or_none(self.producers, given.get("producer"))
        herd = row_or_none(Herd.objects.filter(producer__in=self.producers), given.get("herd"))
        owned = herd or row_or_none(
            SireSummary.every.filter(producer__in=self.producers), given.get("summary")
        )
        return owned.producer if owned else None

    def _producer_field(self) -> forms.Field:
        everyone, advice = _SHAREABLE[self.kind] if self.may_share else (phrase("Choose a producer"), "")
        refresh = {
            "hx-get": f"?kind={self.kind}",
            "hx-include": "#destination",
            "hx-select": "#destination",
            "hx-target": "#destination",
            "hx-swap": "outerHTML",
        }
        return ProducerField(
            self.producers,
            label=phrase("Who may use it") if self.may_share else phrase("Producer"),
            empty_label=everyone,
            help_text=advice,
            required=not self.may_share,
            widget=forms.Select(refresh),
        )

    def _herd_field(self) -> dict[str, forms.Field]:
        choices: list[tuple[str, str]] = []
        if self.kind == Kind.HERD:
            herds = self.herds.items()
            choices = [(key, REPLACE_HERD(herd=herd.name, cows=COWS(herd.cow_count))) for key, herd in herds]
            choices.append((NEW_HERD, phrase("Add a new herd")))
        elif self.kind in _FOR_A_HERD:
            choices = [(key, herd.name) for key, herd in self.herds.items()]
        if len(choices) < 2:
            return {}
        field = forms.ChoiceField(
            label=phrase("Which herd"),
            choices=choices,
            required=not self.is_bound or "herd" in self.data,
            error_messages={"required": WHICH_HERD(), "invalid_choice": WHICH_HERD()},
            widget=forms.RadioSelect,
        )
        return {"herd": field}

    def _summary_field(self) -> dict[str, forms.Field]:
        label, usable = phrase("Sire summary"), SireSummary.objects.usable_by(self.farm)
        if self.kind == Kind.PRICES:
            empty = phrase("Choose a summary")
            return {"summary": forms.ModelChoiceField(usable, label=label, empty_label=empty)}
        if self.kind != Kind.SIRES:
            return {}
        field = forms.ModelChoiceField(
            usable.filter(producer=self.farm) if self.farm or self.may_share else usable.none(),
            label=label,
            empty_label=phrase("A new summary"),
            required=False,
            help_text=phrase(
                "An existing summary gets these bulls in place of its own, and keeps its prices."
            ),
        )
        return {"summary": field}
