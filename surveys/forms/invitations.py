from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy

from accounts.forms import language_field
from accounts.models import User
from surveys.invitations import DEFAULT_DAYS
from wording import Sentence, Severity

NAME_TAKEN = Sentence(
    "invitations.name_taken",
    Severity.ERROR,
    "You already have a producer of this name. Pick them from the list, or add the farm or town.",
)


class InviteForm(forms.Form):
    days = forms.IntegerField(
        label=gettext_lazy("Days that the links work"), min_value=1, max_value=365, initial=DEFAULT_DAYS
    )

    def __init__(self, *args: Any, producers: QuerySet[User], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["producers"] = forms.ModelMultipleChoiceField(producers, required=False)


class NewProducerForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name"), max_length=150, help_text=gettext_lazy("The person or the farm.")
    )
    email = forms.EmailField(label=gettext_lazy("E-mail (optional)"), max_length=254, required=False)
    language = language_field()

    def __init__(self, *args: Any, producers: QuerySet[User], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.producers = producers

    def clean_name(self) -> str:
        name = " ".join(self.cleaned_data["name"].split())
        if self.producers.filter(name__iexact=name).exists():
            raise forms.ValidationError(NAME_TAKEN())
        return name
