"""Forms for volume discounts and for the heifers that a herd needs."""

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict

from declared.forms import NumberField, form_field
from declared.settings import settings_of
from herds.files.discount_lists import MOST_TIERS
from optimizer.models import HerdRules
from optimizer.planning.discounts import MIN_UNITS, PERCENT, stud_key
from optimizer.planning.replacements import Replacements
from optimizer.rules.catalogue import Catalogue
from optimizer.rules.entry_forms import EntryForm
from wording import Sentence, Severity, phrase

LARGEST_FILE = 500_000  # bytes

TOO_MANY_TIERS = Sentence(
    "rule_form.too_many_tiers", Severity.ERROR, "A farm can have at most {most} tiers. Remove some first."
)
TOO_LARGE = Sentence(
    "rule_form.discounts_too_large",
    Severity.ERROR,
    "This file is too large for a list of discounts. Send only the sheet with the tiers.",
)
NEEDS = Sentence(
    "rule_form.heifers_needed",
    Severity.NOTE,
    "The herd needs {count:,} heifer calf a year.",
    "The herd needs {count:,} heifer calves a year.",
)


class DiscountForm(EntryForm):
    prefix = "discount"

    stud = forms.CharField(
        label=phrase("Stud"),
        max_length=60,
        help_text=phrase("The company's name or its NAAB code."),
        widget=forms.TextInput(attrs={"list": "stud-list", "autocomplete": "off"}),
    )
    min_units = NumberField(MIN_UNITS, label=phrase("From this many straws"))
    percent = NumberField(
        PERCENT, label=phrase("Discount (%)"), help_text=phrase("On every straw bought from the stud.")
    )

    def clean(self) -> None:
        if len(self.rules.discounts) >= MOST_TIERS:
            raise forms.ValidationError(str(TOO_MANY_TIERS(most=MOST_TIERS)))

    def save(self) -> None:
        stud, units, percent = (self.cleaned_data[name] for name in ("stud", "min_units", "percent"))
        others = [
            row for row in self.rules.discounts if (stud_key(row[0]), row[1]) != (stud_key(stud), units)
        ]
        self.rules.discounts = sorted([*others, [stud, units, percent]])
        self.rules.save()


class DiscountFileForm(forms.Form):
    file = forms.FileField(
        label=phrase("Or upload a list of discounts"),
        help_text=phrase(
            "CSV or Excel, with the columns stud, minimum straws and discount (percent). "
            "It replaces the tiers of the studs that it names."
        ),
    )

    def clean_file(self) -> "UploadedFile[bytes]":
        file: UploadedFile[bytes] = self.cleaned_data["file"]
        if (file.size or 0) > LARGEST_FILE:
            raise forms.ValidationError(str(TOO_LARGE()))
        return file


class HeifersForm(EntryForm):
    prefix = "heifers"
    title = phrase("Work out the heifer calves needed")
    button = phrase("Use this as the need")

    def __init__(self, rules: HerdRules, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(rules, catalogue, data)
        for setting in settings_of(Replacements):
            self.fields[setting.name] = form_field(setting)
            self.initial[setting.name] = setting.default
        self.initial["cows"] = sum(cow.lactation != 0 for cow in catalogue.cow_records) or None

    def save(self) -> None:
        self.rules.heifers_needed = Replacements(**self.cleaned_data).heifers_needed
        self.rules.save()

    @property
    def outcome(self) -> str:
        return NEEDS(self.rules.heifers_needed or 0)
