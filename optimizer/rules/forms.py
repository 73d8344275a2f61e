from typing import Any

from django import forms

from declared.forms import SettingsForm, on_page
from optimizer.models import HerdRules
from optimizer.planning import Options, Rules


class LimitsForm(SettingsForm, forms.ModelForm[HerdRules]):
    settings = on_page(Rules, Options)

    def __init__(self, *args: Any, section: str = "", **kwargs: Any) -> None:
        """With a `section`, the settings of the others stay as they are."""
        super().__init__(*args, **kwargs)
        self.fields = {
            setting.name: self.fields[setting.name]
            for setting in self.settings
            if section in ("", setting.section)
        }

    class Meta:
        model = HerdRules
        fields = [setting.name for setting in on_page(Rules, Options)]
