from dataclasses import asdict
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy

from herds.files.standard_traits import standard_trait, trait_title
from herds.models import SireSummary
from surveys.ahp.objectives import BUILT_IN, MAX_OBJECTIVES, TEAM_RISK, ObjectiveSpec, usual_description
from surveys.models import Survey
from wording import Sentence, Severity

NO_SUCH_TRAIT = Sentence("surveys.no_such_trait", Severity.ERROR, "The sire summary has no trait {trait}.")
OPEN_TO_EVERYONE = Sentence(
    "surveys.open_to_everyone", Severity.NOTE, "Every producer finds it on signing in."
)
OPEN_TO_ASSIGNED = Sentence(
    "surveys.open_to_assigned", Severity.NOTE, "Every producer assigned to {owner} finds it on signing in."
)
OPEN_TO_OWNERS = Sentence(
    "surveys.open_to_owners", Severity.NOTE, "Every producer assigned to its owner finds it on signing in."
)
SUMMARY_LACKS = Sentence(
    "surveys.summary_lacks", Severity.ERROR, "This summary lacks {traits}, which the survey weighs."
)
CHECK_OBJECTIVES = Sentence("surveys.check_objectives", Severity.ERROR, "Check the added objectives below.")
OBJECTIVE_COUNT = Sentence(
    "surveys.objective_count", Severity.ERROR, "A survey has 2 to {most} objectives; this has {given}."
)
NAME_REPEATED = Sentence(
    "surveys.name_repeated", Severity.ERROR, "“{name}” stands for two objectives. Drop or rename one."
)
WHICH_WAY = Sentence(
    "surveys.which_way", Severity.ERROR, "{trait} has no usual direction. Say which way is better."
)
NEEDS_TARGET = Sentence(
    "surveys.needs_target", Severity.ERROR, "Give the figure that the calves should be near."
)
NO_RELIABILITY = Sentence(
    "surveys.no_reliability",
    Severity.ERROR,
    "A dependable team needs the bulls' reliabilities, which this sire summary lacks.",
)

STANDARD_KEYS = [spec.key for spec in BUILT_IN]


class TraitObjectiveForm(forms.Form):
    """One more objective, from a numeric column of the sire summary."""

    key = forms.ChoiceField(
        label=gettext_lazy("Sire trait"), required=False, help_text=gettext_lazy("Choose “None” to drop it.")
    )
    direction = forms.ChoiceField(
        label=gettext_lazy("Which way is better?"),
        choices=[
            ("", gettext_lazy("As is usual for this trait")),
            ("max", gettext_lazy("Higher")),
            ("min", gettext_lazy("Lower")),
            ("near", gettext_lazy("Near a target")),
        ],
        required=False,
    )
    target = forms.FloatField(
        label=gettext_lazy("Target"),
        required=False,
        min_value=-1e6,
        max_value=1e6,
        help_text=gettext_lazy(
            "For “Near a target”: each cow gets a bull who brings her calf close to this figure."
        ),
    )
    label = forms.CharField(
        label=gettext_lazy("Name for producers"),
        max_length=60,
        required=False,
        help_text=gettext_lazy("Such as “Fertility”."),
    )
    description = forms.CharField(
        label=gettext_lazy("Explain it in a sentence"), max_length=200, required=False
    )

    def __init__(self, *args: Any, traits: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["key"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", gettext_lazy("None")), *((trait, trait_title(trait)) for trait in traits)]
        if self.initial.get("target") is not None:
            self.initial = {**self.initial, "direction": "near"}
        field.error_messages["invalid_choice"] = str(NO_SUCH_TRAIT(trait="%(value)s"))

    def clean(self) -> None:
        key, direction = self.cleaned_data.get("key"), self.cleaned_data.get("direction")
        if key and not direction:
            trait = standard_trait(key)
            self.cleaned_data["direction"] = trait.better if trait else ""
            if not self.cleaned_data["direction"]:
                self.add_error("direction", str(WHICH_WAY(trait=key)))
        if (
            key
            and direction == "near"
            and self.cleaned_data.get("target") is None
            and "target" not in self.errors
        ):
            self.add_error("target", str(NEEDS_TARGET()))

    def spec(self) -> ObjectiveSpec | None:
        if not (key := self.cleaned_data.get("key")):
            return None
        direction, trait = self.cleaned_data["direction"], standard_trait(key)
        target = self.cleaned_data["target"] if direction == "near" else None
        label = self.cleaned_data["label"] or (trait.name if trait else key)
        description = self.cleaned_data["description"] or usual_description(key, direction, target)
        return ObjectiveSpec(key, label, "max" if direction == "max" else "min", description, target)


TraitObjectiveFormSet = forms.formset_factory(
    TraitObjectiveForm, extra=0, max_num=MAX_OBJECTIVES, absolute_max=MAX_OBJECTIVES
)


class SurveyForm(forms.ModelForm[Survey]):
    standard = forms.MultipleChoiceField(
        label=gettext_lazy("Objectives"),
        choices=lambda: [(spec.key, capfirst(str(spec.goal))) for spec in BUILT_IN],
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=gettext_lazy(
            "Three make 5 questions, five make 14, nine make 44. The first response fixes them."
        ),
    )

    class Meta:
        model = Survey
        fields = ["title", "introduction", "summary", "open_to_all", "closes_on", "consistency_threshold"]
        labels = {
            "title": gettext_lazy("Title"),
            "introduction": gettext_lazy("Introduction"),
            "summary": gettext_lazy("Sire summary"),
            "closes_on": gettext_lazy("Closing date"),
            "consistency_threshold": gettext_lazy("Consistency threshold"),
            "open_to_all": gettext_lazy("Open without an invitation"),
        }
        help_texts = {
            "introduction": gettext_lazy("Producers read this before the first question."),
            "summary": gettext_lazy("The bulls that plans choose from."),
            "closes_on": gettext_lazy("The last day for answers. Leave it empty to keep the survey open."),
            "consistency_threshold": gettext_lazy(
                "Answers with a higher consistency ratio are marked. 0.10 is usual."
            ),
        }
        widgets = {
            "introduction": forms.Textarea({"rows": 3}),
            "closes_on": forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        }

    def __init__(self, data: QueryDict | None, survey: Survey) -> None:
        newest = SireSummary.objects.order_by("-pk").first()
        initial: dict[str, Any] = {"standard": survey.objective_keys, "summary": survey.summary_id or newest}
        initial |= {"title": str(survey), "introduction": str(survey.preface)}
        super().__init__(data, instance=survey, initial=initial)
        owner = survey.owner
        if owner is None:
            reach = OPEN_TO_OWNERS()
        else:
            reach = OPEN_TO_EVERYONE() if owner.is_admin else OPEN_TO_ASSIGNED(owner=str(owner))
        self.fields["open_to_all"].help_text = str(reach)
        self.frozen = survey.is_frozen
        if self.frozen:
            del self.fields["standard"]

        chosen = str(self["summary"].value())
        summary = SireSummary.objects.filter(pk=chosen[:18]).first() if chosen.isdecimal() else None
        self.trait_names = summary.trait_names() if summary else []
        self.traits = TraitObjectiveFormSet(
            data,
            prefix="trait",
            initial=None if data else [row for row in survey.objectives if row["key"] not in STANDARD_KEYS],
            form_kwargs={"traits": self.trait_names},
        )

    def clean_title(self) -> str:
        return self._unless_unchanged("title")

    def clean_introduction(self) -> str:
        return self._unless_unchanged("introduction")

    def _unless_unchanged(self, name: str) -> str:
        """Our own words stay in English, from which they are translated for each reader."""
        typed = self.cleaned_data[name]
        return str(getattr(self.instance, name) if typed == self.initial[name] else typed)

    def lacks_reliability(self) -> bool:
        summary = self.cleaned_data.get("summary")
        return summary is not None and all(bull.reliability is None for bull in summary.sires())

    def clean(self) -> None:
        super().clean()
        if self.frozen:
            offered = (*STANDARD_KEYS, *self.trait_names)
            lacking = [key for key in self.instance.objective_keys if key not in offered]
            if lacking and "summary" in self.cleaned_data:
                self.add_error("summary", SUMMARY_LACKS(traits=", ".join(lacking)))
            return
        if not self.traits.is_valid():
            raise forms.ValidationError(CHECK_OBJECTIVES())
        specs = [spec for spec in BUILT_IN if spec.key in self.cleaned_data.get("standard", ())]
        specs += [spec for form in self.traits if (spec := form.spec())]
        if not 2 <= len(specs) <= MAX_OBJECTIVES:
            raise forms.ValidationError(OBJECTIVE_COUNT(most=MAX_OBJECTIVES, given=len(specs)))
        if TEAM_RISK in specs and self.lacks_reliability():
            raise forms.ValidationError(NO_RELIABILITY())
        names = [name for spec in specs for name in {spec.key.casefold(), spec.label.casefold()}]
        if repeated := next((name for name in names if names.count(name) > 1), None):
            raise forms.ValidationError(NAME_REPEATED(name=repeated))
        self.instance.objectives = [asdict(spec) for spec in specs]


def with_another_trait(data: QueryDict) -> QueryDict:
    """The form as it was sent, with one more empty row."""
    rows = sum(f"trait-{row}-key" in data for row in range(MAX_OBJECTIVES))
    longer = data.copy()
    longer["trait-TOTAL_FORMS"] = str(rows + 1)
    return longer
