from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.password_validation import validate_password
from django.db.models import CASCADE
from django.utils.translation import gettext, gettext_lazy

from accounts.models import Role, User
from wording import Sentence, Severity
from wording.language import LANGUAGES

HOLDS_FARM_DATA = Sentence(
    "accounts.holds_farm_data",
    Severity.ERROR,
    "This producer has a herd, invitations or answers. Add a second account for the new role.",
)


def holds_farm_data(user: User) -> bool:
    return any(
        relation.related_model._base_manager.filter(**{relation.field.name: user}).exists()
        for relation in User._meta.related_objects
        if relation.on_delete is CASCADE
    )


def language_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=gettext_lazy("Language"),
        required=False,
        choices=[("", gettext_lazy("As their browser asks")), *LANGUAGES.items()],
        help_text=gettext_lazy(
            "Of their pages, e-mails and invitation cards. They can change it on any page."
        ),
    )


class ProducerField(forms.ModelChoiceField[User]):
    def label_from_instance(self, obj: User) -> str:
        """Two farms may share a name."""
        return f"{obj.name} ({obj.username})" if obj.name else obj.username


class FirstAdminForm(BaseUserCreationForm[User]):
    class Meta:
        model = User
        fields = ["name", "username", "email"]
        help_texts = {
            "name": "",
            "username": gettext_lazy("What you will type to sign in."),
            "email": gettext_lazy("Optional."),
        }


class PersonForm(forms.ModelForm[User]):
    new_password = forms.CharField(
        label=gettext_lazy("New password"),
        required=False,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
        help_text=gettext_lazy("Optional. Once saved, you can also give them a link to choose their own."),
    )
    language = language_field()

    class Meta:
        model = User
        fields = ["name", "username", "email", "language", "role", "agents", "new_password", "is_active"]
        widgets = {"role": forms.RadioSelect, "agents": forms.CheckboxSelectMultiple}
        labels = {"agents": gettext_lazy("Extension agents")}
        help_texts = {"agents": gettext_lazy("For a producer: who may see their herd, answers and plans.")}

    def __init__(self, *args: Any, editor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance == editor:  # so the site always keeps an admin
            self.fields["role"].disabled = self.fields["is_active"].disabled = True
        if not User.objects.filter(role=Role.AGENT).exists():
            self.fields["agents"].help_text = gettext(
                "There are none yet. Add an agent, then assign them here."
            )

    def clean_language(self) -> str:
        """A program from before the field existed leaves it as it is."""
        return str(self.cleaned_data["language"] if "language" in self.data else self.instance.language)

    def clean_new_password(self) -> str:
        password: str = self.cleaned_data["new_password"]
        if password:
            validate_password(password)
        return password

    def clean_role(self) -> str:
        role: str = self.cleaned_data["role"]
        if (
            self.instance.pk
            and self.instance.is_producer
            and role != Role.PRODUCER
            and holds_farm_data(self.instance)
        ):
            raise forms.ValidationError(HOLDS_FARM_DATA())
        return role

    def clean_agents(self) -> Any:
        agents = self.cleaned_data["agents"]
        return agents if self.cleaned_data.get("role") == Role.PRODUCER else agents.none()
