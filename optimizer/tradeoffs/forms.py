from collections.abc import Mapping

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from optimizer.goals import goal_name
from optimizer.planning import Report
from wording.figures import whole_percents


class Slider(forms.NumberInput):
    input_type = "range"


class WeightsForm(forms.Form):
    """A slider for each objective. Fields go by position, since a trait's key is any text."""

    def __init__(self, report: Report, weights: Mapping[str, float], data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.keys = list(report["objectives"])
        percents = whole_percents(weights.get(key, 0) for key in self.keys)
        for position, (key, result) in enumerate(report["objectives"].items()):
            self.fields[f"weight-{position}"] = forms.IntegerField(
                label=goal_name(key, result["label"]),
                min_value=0,
                max_value=100,
                initial=percents[position],
                widget=Slider,
            )

    def clean(self) -> None:
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("At least one goal must count for something. Move a slider up."))

    @property
    def weights(self) -> dict[str, float]:
        positions = list(self.cleaned_data.values())
        return {key: position / sum(positions) for key, position in zip(self.keys, positions, strict=True)}
