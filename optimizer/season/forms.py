import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from herds.files.records import CowRecord
from herds.models import BreedingStatus, Cow, Herd
from herds.tracking import Roster, Straw
from optimizer.planning.labels import product_name
from optimizer.rules.catalogue import IN_THE_SUMMARY, Roll
from optimizer.season.straw_names import StrawNames
from wording import Listing

MOST_STRAWS = 100_000
Data = Mapping[str, Any] | None
NO_STATUS = ("", gettext_lazy("Not recorded"))


class PastDay(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and value.year < 1980:
            raise forms.ValidationError(_("Check the year."))
        if value and (value - timezone.localdate()).days > 1:  # the farm's day may be ahead of the server's
            raise forms.ValidationError(_("That day is still to come."))


def _straws_field(label: str, **more: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=0, max_value=MOST_STRAWS, required=False, **more)


def _typed_straw(names: StrawNames, text: str, known: Iterable[Straw], *, sexed: bool) -> Straw:
    """By an ID on this list or an earlier one, or by name. Raises ValidationError."""
    if names.bull(text) is None:
        text = Roll(names.listed, IN_THE_SUMMARY()).find(text).id
    straw = names(Straw(text, sexed))
    if names.has_one_product(straw.bull):
        return next((own for own in known if own.bull == straw.bull), straw)
    return straw


class CowDetailsForm(forms.Form):
    """Only what was typed over counts, so that it undoes nobody else's change."""

    id = forms.CharField(label=gettext_lazy("Her number"), max_length=60)
    sire = forms.CharField(
        label=gettext_lazy("Sire"),
        help_text=gettext_lazy(
            "His NAAB code or registration. Without it, she could be bred to her own sire."
        ),
        max_length=100,
        required=False,
    )
    mgs = forms.CharField(label=gettext_lazy("Her dam's sire"), max_length=100, required=False)
    dam = forms.CharField(
        label=gettext_lazy("Dam"),
        help_text=gettext_lazy("Her number in this herd, or her registration."),
        max_length=100,
        required=False,
    )
    lactation = forms.IntegerField(
        label=gettext_lazy("Lactation"),
        help_text=gettext_lazy("0 for a heifer."),
        min_value=0,
        max_value=30,
        required=False,
    )
    birth_date = PastDay(label=gettext_lazy("Born"), required=False)
    name = forms.CharField(label=gettext_lazy("Name"), max_length=150, required=False)
    aliases = forms.CharField(
        label=gettext_lazy("Other IDs"),
        help_text=gettext_lazy("Her registration or official ear tag. Put a comma between two."),
        max_length=300,
        required=False,
    )
    net_merit = forms.FloatField(
        label=gettext_lazy("Net merit, in dollars"),
        help_text=gettext_lazy("Left blank, it is estimated from her ancestors."),
        min_value=-10_000,
        max_value=10_000,
        required=False,
    )

    def __init__(self, data: Data, record: CowRecord | None = None, *, by_hand: bool = True) -> None:
        initial = {name: getattr(record, name) for name in self.base_fields} if record else {}
        super().__init__(data, initial=initial | {"aliases": ", ".join(record.aliases if record else ())})
        for field in self.fields.values():
            field.show_hidden_initial = record is not None
        if not by_hand:
            del self.fields["id"]  # the next file would add her again under the old one

    def clean_aliases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, map(str.strip, self.cleaned_data["aliases"].split(",")))))

    def facts(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


class StatusForm(forms.Form):
    status = forms.ChoiceField(
        label=gettext_lazy("Status"),
        choices=[NO_STATUS, *BreedingStatus.choices],
        required=False,
        show_hidden_initial=True,
    )
    pen = forms.CharField(label=gettext_lazy("Pen"), max_length=30, required=False, show_hidden_initial=True)


class SeveralCowsForm(forms.Form):
    cows = forms.CharField(
        label=gettext_lazy("Cow numbers"),
        help_text=gettext_lazy("With spaces, commas or new lines between them."),
        max_length=5000,
        widget=forms.Textarea({"rows": 2}),
    )
    status = forms.ChoiceField(
        label=gettext_lazy("New status"), choices=BreedingStatus.choices, initial=BreedingStatus.PREGNANT
    )

    def __init__(self, herd: Herd, data: Data = None) -> None:
        super().__init__(data)
        self._roster = Roster(herd)

    def clean_cows(self) -> list[Cow]:
        found: dict[str, Cow | None] = {}
        for part in filter(None, map(str.strip, re.split(r"[,;\n]", self.cleaned_data["cows"]))):
            whole = self._roster.find(part)  # an ID may have a space in it
            found |= {part: whole} if whole else {text: self._roster.find(text) for text in part.split()}
        if unknown := [text for text, cow in found.items() if cow is None]:
            raise forms.ValidationError(
                _("Not in the herd: %(cows)s. Nothing was changed.") % {"cows": Listing(unknown)}
            )
        return list(dict.fromkeys(filter(None, found.values())))


class BreedingForm(forms.Form):
    straw = forms.ChoiceField(label=gettext_lazy("Bull"), required=False)
    other = forms.CharField(
        label=gettext_lazy("Or another bull"),
        help_text=gettext_lazy("His NAAB code or registration."),
        max_length=100,
        required=False,
    )
    day = PastDay(label=pgettext_lazy("of a breeding", "Day"), initial=timezone.localdate)

    def __init__(self, names: StrawNames, offered: Sequence[Straw], data: Data = None) -> None:
        super().__init__(data)
        self._names = names
        if offered:
            choices = {straw.key: str(product_name(names.product(straw))) for straw in offered}
            self.fields["straw"] = forms.ChoiceField(label=_("Bull"), choices=choices, required=False)
        else:
            del self.fields["straw"]
            self.fields["other"].label = _("Bull")

    def clean(self) -> dict[str, Any]:
        """A bull of no list is taken as typed: he may be the farm's own."""
        data = self.cleaned_data
        if not (key := data.get("other") or data.get("straw")) and not self.errors:
            raise forms.ValidationError(_("Say which bull it was."))
        return data | {"straw": self._names(Straw.from_key(key))} if key else data


class TankForm(forms.Form):
    """A box for each product. Only a figure that was typed over is a count."""

    bull = forms.CharField(
        label=gettext_lazy("Another bull"),
        help_text=gettext_lazy("His name, NAAB code or registration."),
        max_length=100,
        required=False,
    )
    sexed = forms.BooleanField(label=gettext_lazy("Sexed semen"), required=False)
    straws = _straws_field(gettext_lazy("His straws"))  # type: ignore[arg-type]

    def __init__(self, names: StrawNames, straws: Mapping[Straw, int], data: Data = None) -> None:
        super().__init__(data)
        self._names, self._known = names, list(straws)
        self.boxes = {
            f"left-{straw.key}": straw for straw in straws if data is None or f"left-{straw.key}" in data
        }
        for number, (name, straw) in enumerate(self.boxes.items()):
            self.fields[name] = _straws_field(
                _("Straws of %(bull)s") % {"bull": product_name(names.product(straw))},
                initial=straws[straw],
                show_hidden_initial=True,
                widget=forms.NumberInput({"id": f"left-{number}", "inputmode": "numeric"}),
            )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        counts = {
            self.boxes[name]: data[name] or 0
            for name in self.changed_data
            if name in self.boxes and name in data
        }
        if data.get("bull") and data.get("straws") is not None:
            try:
                straw = _typed_straw(self._names, data["bull"], self._known, sexed=data["sexed"])
                counts[straw] = data["straws"]
            except forms.ValidationError as error:
                self.add_error("bull", error)
        elif (data.get("bull") or data.get("straws")) and not self.errors:
            self.add_error("straws" if data["bull"] else "bull", _("Give both the bull and his straws."))
        return data | {"counts": counts}
