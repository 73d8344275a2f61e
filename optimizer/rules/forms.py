from django import forms

from declared.forms import SettingsForm, on_page
from optimizer.models import HerdRules
from optimizer.planning import Options, Rules


class LimitsForm(SettingsForm, forms.ModelForm[HerdRules]):
    settings = on_page(Rules, Options)

    class Meta:
        model = HerdRules
        fields = [setting.name for setting in on_page(Rules, Options)]
