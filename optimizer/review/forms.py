from django import forms
from django.utils.translation import gettext_lazy


class RemarkForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Your comment"),
        required=False,
        max_length=4000,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    despite_broken_rules = forms.BooleanField(
        label=gettext_lazy("Approve it although it breaks a rule"), required=False
    )
