"""A file of answers, and what its owner says about it."""

from itertools import permutations
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy

from herds.files.text import CODE_PAGES
from surveys.answer_files import SCALES, AnswerChoices
from surveys.models import AnswerImport
from wording import Sentence, Severity

TOO_LARGE = Sentence("answer_imports.too_large", Severity.ERROR, "A file of answers is at most {most} MB.")
VERSUS = Sentence("answer_imports.versus", Severity.PHRASE, "{left} vs {right}")
COLUMN_NUMBER = Sentence("answer_imports.column_number", Severity.PHRASE, "Column {number}")

LARGEST_FILE = 20_000_000
MOST_CHOICES = 300  # columns that get a list to choose from; Django takes 1,000 fields in a request
SIDES = [
    ("left", gettext_lazy("The left, or first named: A matters more")),
    ("right", gettext_lazy("The right, or second named: B matters more")),
]


class _Respondents(forms.Form):
    add_unknown = forms.BooleanField(
        label=gettext_lazy("Add unknown respondents as new producers"),
        required=False,
        help_text=gettext_lazy(
            "Otherwise each must match the name, username or e-mail of one of your producers."
        ),
    )


class ImportForm(_Respondents):
    field_order = ["file"]
    file = forms.FileField(
        label=gettext_lazy("File of answers"), help_text=gettext_lazy("CSV or Excel."), max_length=255
    )

    def clean_file(self) -> object:
        upload = self.cleaned_data["file"]
        if upload.size > LARGEST_FILE:
            raise forms.ValidationError(TOO_LARGE(most=LARGEST_FILE // 1000000))
        return upload


class ChoicesForm(_Respondents):
    minus_favours = forms.ChoiceField(
        label=gettext_lazy("Which side does a minus favour?"),
        help_text=gettext_lazy("Take an answer of −3 under “A vs B”. The questionnaire will tell you."),
        choices=SIDES,
        widget=forms.RadioSelect,
    )
    scale = forms.ChoiceField(
        label=gettext_lazy("What do the numbers mean?"), choices=SCALES, widget=forms.RadioSelect
    )
    sheet = forms.CharField(label=gettext_lazy("Sheet of a workbook"), required=False, max_length=100)
    encoding = forms.ChoiceField(
        label=gettext_lazy("Encoding of a text file"),
        choices={"": gettext_lazy("Tell from the file"), **CODE_PAGES},
        required=False,
    )

    def __init__(self, data: QueryDict | None, *, job: AnswerImport) -> None:
        super().__init__(data, initial=job.choices | {"add_unknown": job.add_unknown})
        self.questions = job.report.get("questions", [])
        for name, unsaid in (
            ("minus_favours", gettext_lazy("The file has no signs")),
            ("scale", gettext_lazy("Tell from the file")),
        ):
            field = self.fields[name]
            if name not in self.questions and isinstance(field, forms.ChoiceField):
                field.required, field.choices = False, [("", unsaid), *field.widget.choices]
                self.initial.setdefault(name, "")
            else:
                self.initial.pop(name, None)
        labels = job.survey.labels
        uses = {
            "respondent": gettext_lazy("The respondent"),
            **{f"{a}_vs_{b}": VERSUS(left=labels[a], right=labels[b]) for a, b in permutations(labels, 2)},
            "left": gettext_lazy("The row's left objective"),
            "right": gettext_lazy("The row's right objective"),
            "ratio": gettext_lazy("The row's ratio"),
            "ignore": gettext_lazy("Leave it out"),
        }
        said = job.choices.get("columns", {})
        self.columns = job.report.get("columns", [])
        for column in self.columns[:MOST_CHOICES]:
            number = column["number"]
            self.fields[f"column_{number}"] = forms.ChoiceField(
                label=column["heading"] or COLUMN_NUMBER(number=number),
                choices={"": gettext_lazy("Tell from the file"), **uses},
                initial=said.get(f"#{number}"),
                required=False,
            )

    @property
    def asked(self) -> list[forms.BoundField]:
        return [self[name] for name in ("minus_favours", "scale") if name in self.questions]

    @property
    def unasked(self) -> list[forms.BoundField]:
        names = ("minus_favours", "scale", "sheet", "encoding")
        return [self[name] for name in names if name not in self.questions]

    @property
    def column_rows(self) -> list[tuple[dict[str, Any], forms.BoundField | None]]:
        names = (f"column_{column['number']}" for column in self.columns)
        fields = (self[name] if name in self.fields else None for name in names)
        return list(zip(self.columns, fields, strict=True))

    @property
    def choices(self) -> AnswerChoices:
        said = self.cleaned_data
        columns = {
            name.replace("column_", "#"): use
            for name, use in said.items()
            if name.startswith("column_") and use
        }
        return AnswerChoices(
            columns={} if "sheet" in self.changed_data else columns,  # another sheet has other columns
            minus_favours=said["minus_favours"],
            scale=said["scale"],
            sheet=said["sheet"],
            encoding=said["encoding"],
        )
