from django import forms


class RemarkForm(forms.Form):
    text = forms.CharField(
        label="Your comment", required=False, max_length=4000, widget=forms.Textarea(attrs={"rows": 3})
    )
    despite_broken_rules = forms.BooleanField(label="Approve it although it breaks a rule", required=False)
