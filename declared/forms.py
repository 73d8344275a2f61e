"""A form's fields for a group of settings."""

from dataclasses import replace
from typing import Any, ClassVar

from django import forms

from declared.settings import Setting, settings_of
from declared.values import Choice, Number, Switch
from wording import Sentence, Severity, joined, phrase

ENTER = Sentence("setting.enter", Severity.ERROR, "Enter {wanted}.")
_UNITS = {"": "", "percent": "(%)", "share": "(%)", "dollars": "($)", "seconds": phrase("(seconds)")}


class NumberField(forms.FloatField):
    """A share is typed as a percentage."""

    def __init__(self, kind: Number, **options: Any) -> None:
        self._scale = 100 if kind.unit == "share" else 1
        self._kind = (
            replace(kind, unit="percent", low=100 * kind.low, high=100) if kind.unit == "share" else kind
        )
        super().__init__(**options)
        bounds = {"min": self._kind.low, "max": self._kind.high}
        self.widget.attrs |= {name: f"{bound:.12g}" for name, bound in bounds.items() if abs(bound) < 1e300}
        self.widget.attrs["step"] = 1 if kind.whole else "any"

    def prepare_value(self, value: Any) -> Any:
        return f"{value * self._scale:.12g}" if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        if (typed := super().to_python(value)) is None:
            return None
        if not self._kind.holds(typed):
            raise forms.ValidationError(str(ENTER(wanted=self._kind.wanted)))
        return int(typed) if self._kind.whole else round(typed / self._scale, 10)


def form_field(setting: Setting) -> forms.Field:
    kind, options = setting.kind, {"label": setting.label, "help_text": setting.help, "required": False}
    if isinstance(kind, Number):
        options |= {"label": joined([setting.label, _UNITS[kind.unit]]), "required": not setting.is_optional}
        return NumberField(replace(kind, high=setting.most_on_site or kind.high), **options)
    if isinstance(kind, Switch):
        return forms.BooleanField(**options)  # type: ignore[arg-type]
    if isinstance(kind, Choice):
        choices = [(value, phrase(label)) for value, label in kind.labels.items()]
        return forms.ChoiceField(choices=choices, **options)  # type: ignore[arg-type]
    raise TypeError(f"{setting.name} needs a form of its own.")


def on_page(*groups: Any) -> list[Setting]:
    return [setting for setting in settings_of(*groups) if setting.section]


class SettingsForm(forms.BaseForm):
    """For a ModelForm whose fields include the `settings`."""

    settings: ClassVar[list[Setting]]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= {setting.name: form_field(setting) for setting in self.settings}
        for setting in self.settings if self.is_bound else ():
            # A form sent by a program from before a setting existed leaves it as it is.
            if self.add_prefix(setting.name) not in self.data and not isinstance(setting.kind, Switch):
                self.fields[setting.name].required = False

    def sections(self) -> dict[str, list[forms.BoundField]]:
        found: dict[str, list[forms.BoundField]] = {}
        for setting in self.settings:
            found.setdefault(setting.section, []).append(self[setting.name])
        return found
