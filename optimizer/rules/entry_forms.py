"""Forms for the rules that name an animal, a trait or a stud."""

import re
from abc import abstractmethod
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.functional import lazy

from declared.forms import form_field
from declared.settings import settings_of
from declared.values import Pairs
from herds.files.records import SEXED_SUFFIX
from herds.files.standard_traits import standard_trait
from optimizer.goals import trait_name
from optimizer.models import HerdRules
from optimizer.planning import Rules
from optimizer.planning.labels import semen_name
from optimizer.planning.semen_types import SEMEN_TYPES
from optimizer.rules.catalogue import Catalogue, Roll
from wording import Sentence, Severity, phrase

NOTHING_GIVEN = Sentence("rule_form.nothing_given", Severity.ERROR, "Give his supply, or tick the box.")
THE_BULL = Sentence("rule_form.the_bull", Severity.NOTE, "The bull is {bull}.")
NO_COW = Sentence("rule_form.no_cow", Severity.ERROR, "Type a cow's number.")
BULL_OR_BOX = Sentence(
    "rule_form.bull_or_box", Severity.ERROR, "Name a bull, choose a type of semen, or tick the box alone."
)
NO_BOUND = Sentence("rule_form.no_bound", Severity.ERROR, "Give a floor, a ceiling or both.")
FLOOR_ABOVE_CEILING = Sentence(
    "rule_form.floor_above_ceiling",
    Severity.ERROR,
    "The floor of {low:g} would be above the ceiling of {high:g}.",
)


class EntryForm(forms.Form):
    button = phrase("Add the rule")

    def __init__(self, rules: HerdRules, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.rules, self.catalogue = rules, catalogue

    @property
    def outcome(self) -> str:
        """What to say once it is saved, beyond that it is."""
        bull = self.cleaned_data.get("bull")
        return THE_BULL(bull=self.catalogue.bulls.label(bull)) if bull else ""

    @abstractmethod
    def save(self) -> None: ...

    def _put(self, field: str, roll: Roll, animal_id: str, value: object, suffix: str = "") -> None:
        """An older entry may spell the same animal differently."""

        def is_replaced(key: str) -> bool:
            known = roll.get(key.removesuffix(suffix)) if key.endswith(SEXED_SUFFIX) == bool(suffix) else None
            return known is not None and known.id == animal_id

        kept = {key: old for key, old in getattr(self.rules, field).items() if not is_replaced(key)}
        setattr(self.rules, field, kept | {animal_id + suffix: value})


def one_value(rule: str, **changes: Any) -> forms.Field:
    """For one entry of a rule that maps animals or traits to numbers."""
    setting = next(setting for setting in settings_of(Rules) if setting.name == rule)
    assert isinstance(setting.kind, Pairs)
    return form_field(replace(setting, kind=setting.kind.values, default=None, **changes))


def animal(label: str, suggestions: str, help_text: str = "", *, required: bool = True) -> forms.CharField:
    widget = forms.TextInput(attrs={"list": suggestions, "autocomplete": "off"})
    return forms.CharField(label=label, help_text=help_text, required=required, widget=widget)


def _type_title(semen: str) -> str:
    return str(semen_name(semen)).capitalize()


class BullForm(EntryForm):
    prefix = "bull"

    bull = animal(
        phrase("Bull"),
        "bull-list",
        phrase("His name or part of it, his NAAB code or his registration number."),
    )
    in_tank = one_value("in_tank")
    max_units = one_value("max_units")
    sexed = forms.BooleanField(label=phrase("That supply is of his sexed semen"), required=False)
    exclude = forms.BooleanField(label=phrase("Never use this bull"), required=False)

    def __init__(self, rules: HerdRules, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(rules, catalogue, data)
        if not self.data.get(
            self.add_prefix("in_tank")
        ):  # the tank has its own page, but it may still be sent
            del self.fields["in_tank"]

    def clean_bull(self) -> str:
        return self.catalogue.bulls.find(self.cleaned_data["bull"]).id

    def clean(self) -> None:
        given = self.cleaned_data
        if (
            not self.errors
            and given.get("in_tank") is None
            and given["max_units"] is None
            and not given["exclude"]
        ):
            raise forms.ValidationError(str(NOTHING_GIVEN()))

    def save(self) -> None:
        bull = self.cleaned_data["bull"]
        for field in ("in_tank", "max_units"):
            if self.cleaned_data.get(field) is not None:
                suffix = SEXED_SUFFIX * self.cleaned_data["sexed"]
                self._put(field, self.catalogue.bulls, bull, self.cleaned_data[field], suffix)
        if self.cleaned_data["exclude"]:
            self.rules.excluded_sires = sorted({*self.rules.excluded_sires, bull})
        self.rules.save()


class CowForm(EntryForm):
    prefix = "cow"

    cows = animal(phrase("Cows"), "cow-list", phrase("One number, or several with commas between."))
    bull = animal(phrase("Lock them to this bull"), "bull-list", required=False)
    semen = forms.ChoiceField(
        label=phrase("Their type of semen"),
        choices=[
            ("", phrase("As the shares decide")),
            *((name, lazy(_type_title, str)(name)) for name in SEMEN_TYPES),
        ],
        required=False,
    )
    leave_out = forms.BooleanField(label=phrase("Leave them out (to be culled, say)"), required=False)

    def clean_cows(self) -> list[str]:
        texts = filter(None, map(str.strip, re.split("[,;]", self.cleaned_data["cows"])))
        if not (cows := [self.catalogue.cows.find(text).id for text in texts]):
            raise forms.ValidationError(str(NO_COW()))
        return cows

    def clean_bull(self) -> str:
        text = self.cleaned_data["bull"]
        return self.catalogue.bulls.find(text).id if text else ""

    def clean(self) -> None:
        given = self.cleaned_data
        if not self.errors and bool(given["bull"] or given["semen"]) == given["leave_out"]:
            raise forms.ValidationError(str(BULL_OR_BOX()))

    def save(self) -> None:
        cows = self.cleaned_data["cows"]
        if self.cleaned_data["leave_out"]:
            self.rules.left_out_cows = sorted({*self.rules.left_out_cows, *cows})
        for field, value in (("locks", self.cleaned_data["bull"]), ("semen", self.cleaned_data["semen"])):
            for cow in cows if value else ():
                self._put(field, self.catalogue.cows, cow, value)
        self.rules.save()


def _trait_choice(heading: str) -> str:
    """Its name leads. The heading follows, since a list may have two columns for one trait."""
    trait = standard_trait(heading)
    if trait is None or heading in ("net_merit", "calving_ease"):
        return str(trait_name(heading))
    return f"{trait.name!s} ({heading}, {trait.unit!s})"


class TraitLimitForm(EntryForm):
    prefix = "trait"

    min_average = one_value("min_average", label=phrase("Average at least"))
    max_average = one_value("max_average", label=phrase("Average at most"))

    def __init__(self, rules: HerdRules, catalogue: Catalogue, data: QueryDict | None = None) -> None:
        super().__init__(rules, catalogue, data)
        self.fields["column"] = forms.ChoiceField(
            label=phrase("Trait"),
            help_text=phrase("Bulls with no figure for it are left out of the plan."),
            choices=sorted(
                ((trait, _trait_choice(trait)) for trait in catalogue.traits),
                key=lambda row: row[1].casefold(),
            ),
        )
        self.order_fields(["column"])

    def clean(self) -> None:
        if self.errors:
            return
        column, low, high = (self.cleaned_data[name] for name in ("column", "min_average", "max_average"))
        if low is None and high is None:
            raise forms.ValidationError(str(NO_BOUND()))
        low = self.rules.min_average.get(column) if low is None else low
        high = self.rules.max_average.get(column) if high is None else high
        if low is not None and high is not None and low > high:
            raise forms.ValidationError(str(FLOOR_ABOVE_CEILING(low=low, high=high)))

    def save(self) -> None:
        for field in ("min_average", "max_average"):
            if self.cleaned_data[field] is not None:
                getattr(self.rules, field)[self.cleaned_data["column"]] = self.cleaned_data[field]
        self.rules.save()
