from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from declared.forms import SettingsForm, form_field, on_page
from herds.breeding import Selection
from herds.breeding.breeds import breed_of
from herds.breeding.candidates import ON_SALE
from herds.breeding.pricing import MOST_PRICE
from herds.breeding.settings import HerdSettings
from herds.breeding.studs import COMPANIES, own_code, stud_code
from herds.files.records import SEXED_SUFFIX, PriceRecord, SireRecord
from herds.models import Herd, SireSummary, SuppliedInbreeding
from herds.pedigree.ids import BREEDS, ParsedIds, natural_key
from wording.nouns import BULLS


class HerdForm(SettingsForm, forms.ModelForm[Herd]):
    settings = on_page(HerdSettings)

    class Meta:
        model = Herd
        fields = ["name", *(setting.name for setting in on_page(HerdSettings)), "use_table"]

    def __init__(self, data: Mapping[str, Any] | None = None, *, instance: Herd) -> None:
        super().__init__(data, instance=instance)
        if not SuppliedInbreeding.objects.filter(herd=instance).exists():
            del self.fields["use_table"]

    def save(self, commit: bool = True) -> Herd:
        # An import may be writing the other fields.
        self.instance.save(update_fields=list(self.fields))
        return self.instance


class MatchForm(forms.Form):
    """One answer on the page of unmatched parents."""

    text = forms.CharField(max_length=100)
    animal = forms.CharField(max_length=100, error_messages={"required": "Type the animal's ID."})
    answer = forms.ChoiceField(choices=[(answer, answer) for answer in ("yes", "no", "undo")])


class PricesForm(forms.Form):
    """A field for each bull. It posts the price that it showed too, so only what was typed over counts."""

    prefix = "price"

    def __init__(self, bulls: Iterable[SireRecord], data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data)
        for number, bull in enumerate(bulls):
            called = f"{bull.name} {bull.id}".strip()
            sexed = None if bull.price_is_sexed else bull.sexed_price
            self._add(bull.id, f"Price of {called}", bull.price, {"id": f"price-{number}"})
            attributes = {"id": f"sexed-price-{number}", "placeholder": "sexed"}
            self._add(bull.id + SEXED_SUFFIX, f"Sexed semen of {called}, in dollars", sexed, attributes)

    def _add(self, name: str, label: str, price: float | None, attributes: dict[str, str]) -> None:
        if not self.is_bound or self.add_prefix(name) in self.data:
            self.fields[name] = forms.FloatField(
                label=label,
                initial=None if price is None else f"{price:.10g}",
                required=False,
                min_value=0,
                max_value=MOST_PRICE,
                show_hidden_initial=True,
                widget=forms.NumberInput({**attributes, "inputmode": "decimal"}),
            )

    def typed(self) -> list[PriceRecord]:
        prices = ((bull, self.cleaned_data[bull]) for bull in self.changed_data)
        return [PriceRecord(bull, price) for bull, price in prices if price is not None]

    def cleared(self) -> list[str]:
        return [bull for bull in self.changed_data if self.cleaned_data[bull] is None]


class CandidatesForm(forms.Form):
    def __init__(
        self, bulls: Sequence[SireRecord], summary: SireSummary, data: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(data, initial=vars(summary.selection) | {"default_price": summary.default_price})
        ids = ParsedIds()
        breeds = Counter(breed_of(bull, ids) for bull in bulls)
        self._offer("breeds", breeds, BREEDS, "With none ticked, each herd is offered its cows' breeds.")
        studs = Counter(bull.stud or stud_code(bull, ids) for bull in bulls)
        numbered = {
            stud: f"{COMPANIES.get(own_code(stud), 'Stud')} {stud}" for stud in studs if stud.isdigit()
        }
        self._offer("studs", studs, numbered, "With none ticked, every stud is used.")
        statuses = Counter(bull.status.upper() for bull in bulls)
        on_sale = {status: f"{status}, on sale" for status in ON_SALE}
        self._offer("statuses", statuses, on_sale, "With none ticked, the bulls on sale are used.")
        shared = (setting for setting in on_page(Selection, HerdSettings) if setting.name in self.initial)
        self.fields |= {setting.name: form_field(setting) for setting in shared}

    def old_and_new(self) -> list[str]:
        def shown(value: object) -> str:
            return (", ".join(value) if isinstance(value, list | tuple) else str(value or "")) or "none"

        return [
            f"{name.replace('_', ' ')} from {shown(self.initial[name])} to {shown(self.cleaned_data[name])}"
            for name in self.changed_data
        ]

    def selection(self) -> Selection:
        breeds, studs, statuses = (
            tuple(self.cleaned_data.get(n, ())) for n in ("breeds", "studs", "statuses")
        )
        return Selection(breeds, studs, statuses, self.cleaned_data["top"])

    def _offer(self, name: str, counts: Counter[str], words: Mapping[str, str], help_text: str) -> None:
        # What was ticked for an earlier upload stays in view, or it could not be seen to empty the list.
        if values := sorted({*counts, *self.initial[name]} - {""}, key=natural_key):
            self.fields[name] = forms.MultipleChoiceField(
                choices=[(v, f"{words.get(v, v)} ({BULLS(counts[v])})") for v in values],
                required=False,
                help_text=help_text,
                widget=forms.CheckboxSelectMultiple,
            )
