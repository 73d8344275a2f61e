from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from herds.models import Herd
from wording.nouns import COWS


class HerdField(forms.ModelChoiceField[Herd]):
    def label_from_instance(self, obj: Herd) -> str:
        return _("All on %(herd)s (%(cows)s)") % {"herd": obj.full_name, "cows": str(COWS(obj.cow_count))}


class ComparisonForm(forms.Form):
    with_inconsistent = forms.BooleanField(
        label=gettext_lazy("Count inconsistent responses in the group's weights"), required=False
    )

    def __init__(self, *args: Any, herds: QuerySet[Herd], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["herd"] = HerdField(
            herds.select_related("producer").order_by("producer__name"),
            label=_("Which herd?"),
            help_text=_(
                "On one herd, only the weights differ between the portfolios. Otherwise a producer "
                "with several herds is compared on the largest."
            ),
            required=False,
            empty_label=_("Each on their own herd"),
            initial=herds.order_by("pk").first(),
        )
        self.order_fields(["herd"])
