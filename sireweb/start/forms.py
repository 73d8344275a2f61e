from typing import Any

from django import forms

from accounts.access import visible_producers
from accounts.forms import ProducerField
from accounts.models import User
from herds.breeding.price_lists import MOST_PRICE
from herds.models import SireSummary
from herds.uploads.forms import FilesField
from wording import phrase


class PriceForm(forms.Form):
    price = forms.FloatField(
        label=phrase("What you usually pay for a straw, in dollars"),
        min_value=1,
        max_value=MOST_PRICE,
        widget=forms.NumberInput({"autofocus": True, "inputmode": "decimal"}),
    )


class StartForm(forms.Form):
    """A farm, its herd file and its bulls. It asks only what is not known yet."""

    def __init__(self, user: User, farm: User | None, *args: Any) -> None:
        super().__init__(*args)
        self.farm = farm
        self.waiting = visible_producers(user).filter(herd=None)
        if farm is None:
            self._ask_whose()
        self.fields["herd_files"] = FilesField(
            label=phrase("The cows"),
            help_text=phrase("An export from your herd software, or any table of cows with their sires."),
        )
        summaries = SireSummary.objects.usable_by(farm)
        if summaries:
            self.fields["summary"] = forms.ModelChoiceField(
                summaries, label=phrase("Bulls that are on file"), empty_label=None, required=False
            )
        self.fields["bull_files"] = FilesField(
            label=phrase("Or the farm's own bull list") if summaries else phrase("The bulls"),
            help_text=phrase("NAAB's list or a stud's spreadsheet, with net merit. No other farm sees it."),
            required=not summaries,
        )

    def _ask_whose(self) -> None:
        if self.waiting:
            self.fields["producer"] = ProducerField(
                self.waiting, label=phrase("Producer"), empty_label=phrase("A new farm"), required=False
            )
        self.fields["farm_name"] = forms.CharField(
            label=phrase("Name of the new farm") if self.waiting else phrase("Name of the farm"),
            max_length=150,
            required=not self.waiting,
            widget=forms.TextInput({"autofocus": not self.waiting}),
        )

    def clean(self) -> None:
        data = self.cleaned_data
        self.farm = self.farm or data.get("producer")
        if self.farm is None and data.get("farm_name") == "":
            self.add_error("farm_name", phrase("Choose a producer, or name a new farm."))
        elif self.farm is None and self.waiting.filter(name__iexact=data.get("farm_name", "\n")):
            self.add_error("farm_name", phrase("A producer of this name is on file. Choose them above."))
        if data.get("bull_files") == [] and not data.get("summary"):
            self.add_error("bull_files", phrase("Choose a file."))
