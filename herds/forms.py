from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from declared.forms import SettingsForm, form_field, on_page
from herds.breeding import Selection
from herds.breeding.breeds import breed_of
from herds.breeding.candidates import ON_SALE
from herds.breeding.price_lists import MOST_PRICE
from herds.breeding.settings import HerdSettings
from herds.breeding.studs import COMPANIES, own_code, stud_code
from herds.files.records import SEXED_SUFFIX, PriceRecord, SireRecord
from herds.models import FarmChoice, Herd, SuppliedInbreeding
from herds.pedigree.ids import BREEDS, ParsedIds, natural_key
from herds.store.changes import FROM_TO
from wording import Sentence, Severity, phrase
from wording.nouns import BULLS

NAME_TAKEN = Sentence("herd.name_taken", Severity.ERROR, "This farm has another herd named {name}.")
TYPE_THE_NAME = Sentence("herd.type_the_name", Severity.PHRASE, "To confirm, type the herd's name: {name}")
WRONG_NAME = Sentence("herd.wrong_name", Severity.ERROR, "That is not its name, so nothing was removed.")
PRICE_OF = Sentence("prices.price_of", Severity.PHRASE, "Price of {bull}")
SEXED_PRICE_OF = Sentence("prices.sexed_price_of", Severity.PHRASE, "Sexed semen of {bull}, in dollars")
STUD = Sentence("candidates.stud", Severity.PHRASE, "Stud {number}")
STATUS_ON_SALE = Sentence("candidates.on_sale", Severity.PHRASE, "{status}, on sale")

# For each list of ticks: its label, and what ticking none means.
_TICKS = {
    "breeds": (phrase("Breeds"), phrase("With none ticked, each herd is offered its cows' breeds.")),
    "studs": (phrase("Studs"), phrase("With none ticked, every stud is used.")),
    "statuses": (phrase("Statuses"), phrase("With none ticked, the bulls on sale are used.")),
}
_IN_THE_LOG = {
    "breeds": phrase("breeds"),
    "studs": phrase("studs"),
    "statuses": phrase("statuses"),
    "top": phrase("top", "the best few bulls"),
    "default_price": phrase("default price"),
}


def check_name_is_free(herd: Herd, name: str) -> None:
    others = Herd.objects.filter(producer=herd.producer_id).exclude(pk=herd.pk)
    if name.casefold() in (other.name.casefold() for other in others):
        raise forms.ValidationError(NAME_TAKEN(name=name))


class HerdForm(SettingsForm, forms.ModelForm[Herd]):
    settings = on_page(HerdSettings)

    class Meta:
        model = Herd
        fields = ["name", *(setting.name for setting in on_page(HerdSettings)), "use_table"]
        labels = {"name": phrase("Name"), "use_table": phrase("Use the uploaded inbreeding table")}
        help_texts = {
            "use_table": phrase("Matings that the table leaves out are computed from the pedigree.")
        }

    def __init__(self, data: Mapping[str, Any] | None = None, *, instance: Herd) -> None:
        super().__init__(data, instance=instance)
        if not SuppliedInbreeding.objects.filter(herd=instance).exists():
            del self.fields["use_table"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        check_name_is_free(self.instance, name)
        return name

    def save(self, commit: bool = True) -> Herd:
        # An import may be writing the other fields.
        self.instance.save(update_fields=list(self.fields))
        return self.instance


class RemoveHerdForm(forms.Form):
    def __init__(self, herd: Herd, data: Mapping[str, Any] | None) -> None:
        super().__init__(data)
        self.herd = herd
        self.fields["name"] = forms.CharField(
            label=TYPE_THE_NAME(name=herd.name), widget=forms.TextInput({"autocomplete": "off"})
        )

    def clean_name(self) -> None:
        if self.cleaned_data["name"].casefold().split() != self.herd.name.casefold().split():
            raise forms.ValidationError(WRONG_NAME())


class MatchForm(forms.Form):
    """One answer on the page of unmatched parents."""

    text = forms.CharField(max_length=100)
    animal = forms.CharField(max_length=100, error_messages={"required": phrase("Type the animal's ID.")})
    answer = forms.ChoiceField(choices=[(answer, answer) for answer in ("yes", "no", "undo")])


class PricesForm(forms.Form):
    """A field for each bull. It posts the price that it showed too, so only what was typed over counts."""

    prefix = "price"

    def __init__(self, bulls: Iterable[SireRecord], data: Mapping[str, Any] | None = None) -> None:
        super().__init__(data)
        for number, bull in enumerate(bulls):
            called = f"{bull.name} {bull.id}".strip()
            sexed = None if bull.price_is_sexed else bull.sexed_price
            self._add(bull.id, PRICE_OF(bull=called), bull.price, {"id": f"price-{number}"})
            attributes = {"id": f"sexed-price-{number}", "placeholder": phrase("sexed")}
            self._add(bull.id + SEXED_SUFFIX, SEXED_PRICE_OF(bull=called), sexed, attributes)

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
        self, bulls: Sequence[SireRecord], choice: FarmChoice, data: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(data, initial=vars(choice.selection) | {"default_price": choice.assumed_price})
        ids = ParsedIds()
        breeds = Counter(breed_of(bull, ids) for bull in bulls)
        self._offer("breeds", breeds, BREEDS)
        studs = Counter(bull.stud or stud_code(bull, ids) for bull in bulls)
        numbered = {
            stud: f"{company} {stud}" if (company := COMPANIES.get(own_code(stud))) else STUD(number=stud)
            for stud in studs
            if stud.isdigit()
        }
        self._offer("studs", studs, numbered)
        statuses = Counter(bull.status.upper() for bull in bulls)
        on_sale = {status: STATUS_ON_SALE(status=status) for status in ON_SALE}
        self._offer("statuses", statuses, on_sale)
        shared = (setting for setting in on_page(Selection, HerdSettings) if setting.name in self.initial)
        self.fields |= {setting.name: form_field(setting) for setting in shared}

    def old_and_new(self) -> list[str]:
        def shown(value: object) -> str:
            return (", ".join(value) if isinstance(value, list | tuple) else str(value or "")) or phrase(
                "none"
            )

        return [
            FROM_TO(what=_IN_THE_LOG[name], old=shown(self.initial[name]), new=shown(self.cleaned_data[name]))
            for name in self.changed_data
        ]

    def selection(self) -> Selection:
        breeds, studs, statuses = (
            tuple(self.cleaned_data.get(n, ())) for n in ("breeds", "studs", "statuses")
        )
        return Selection(breeds, studs, statuses, self.cleaned_data["top"])

    def default_price(self) -> float | None:
        price: float | None = self.cleaned_data["default_price"]
        return price

    def _offer(self, name: str, counts: Counter[str], words: Mapping[str, str]) -> None:
        # What was ticked for an earlier upload stays in view, or it could not be seen to empty the list.
        if values := sorted({*counts, *self.initial[name]} - {""}, key=natural_key):
            self.fields[name] = forms.MultipleChoiceField(
                label=_TICKS[name][0],
                choices=[(v, f"{words.get(v, v)!s} ({BULLS(counts[v])!s})") for v in values],
                required=False,
                help_text=_TICKS[name][1],
                widget=forms.CheckboxSelectMultiple,
            )
