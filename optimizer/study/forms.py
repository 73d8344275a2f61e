from typing import Any

from django import forms
from django.db.models import QuerySet

from herds.models import Herd


class HerdField(forms.ModelChoiceField[Herd]):
    def label_from_instance(self, obj: Herd) -> str:
        return f"All on {obj.full_name} ({obj.cow_count:,} cows)"


class ComparisonForm(forms.Form):
    with_inconsistent = forms.BooleanField(
        label="Count inconsistent responses in the group's weights", required=False
    )

    def __init__(self, *args: Any, herds: QuerySet[Herd], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["herd"] = HerdField(
            herds.select_related("producer").order_by("producer__name"),
            label="Which herd?",
            help_text="On one herd, only the weights differ between the portfolios. Otherwise a producer "
            "with several herds is compared on the largest.",
            required=False,
            empty_label="Each on their own herd",
            initial=herds.order_by("pk").first(),
        )
        self.order_fields(["herd"])
