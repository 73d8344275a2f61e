from typing import Any

from django import forms

from optimizer.models import HerdRules

MOST = 1_000_000


def number(
    label: str, help_text: str, low: float, high: float, *, required: bool = False
) -> forms.FloatField:
    return forms.FloatField(
        label=label, help_text=help_text, min_value=low, max_value=high, required=required, widget=Figure
    )


def whole(label: str, help_text: str, low: int) -> forms.IntegerField:
    return forms.IntegerField(label=label, help_text=help_text, min_value=low, max_value=MOST, required=False)


class Figure(forms.NumberInput):
    def format_value(self, value: object) -> str | None:
        return f"{value:.12g}" if isinstance(value, float) else super().format_value(value)


class LimitsForm(forms.ModelForm[HerdRules]):
    max_inbreeding = number(
        "Highest inbreeding of any calf (%)",
        "From known common ancestors, without the breed's background. A half brother and sister give 12.5.",
        0,
        100,
    )
    heifer_calving_ease = number(
        "Highest calving-ease figure for heifers",
        "Heifers are the cows in lactation 0. A bull with no figure is kept off them.",
        0,
        1000,
    )
    recessive_risk = number(
        "Bar a mating at this chance of a defect (%)",
        "Two carriers give 25. A carrier bull on the untested granddaughter of a carrier gives 6.25.",
        0.01,
        100,
    )
    max_share = number(
        "Largest share of the herd for one bull (%)",
        "Spreads the risk of a poor bull.",
        0.01,
        100,
        required=True,
    )
    services = number(
        "Straws for each cow",
        "The services that it takes, on average, to get her in calf.",
        1,
        20,
        required=True,
    )
    budget = number("Semen budget ($)", "For the whole order. Straws in the tank cost nothing.", 0, 1e9)
    max_sires = whole("Most bulls in the order", "", 1)
    min_cows = whole("Fewest cows for any bull used", "Avoids ordering a straw or two of a bull.", 1)
    gap = number(
        "Gap", "How near its proven bound a plan must be. Leave it empty for the usual, or 0 for exact.", 0, 1
    )
    time_limit = number(
        "Time limit (seconds)", "After this, the best plan so far is shown.", 1, 900, required=True
    )

    class Meta:
        model = HerdRules
        fields = (
            *("max_inbreeding", "heifer_calving_ease", "recessive_risk"),
            *("max_share", "services", "budget", "max_sires", "min_cows", "use_tank"),
            *("method", "gap", "time_limit"),
        )
        labels = {"use_tank": "Use up the straws in the tank"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["max_share"] = round(100 * self.instance.max_share, 8)

    def clean_max_share(self) -> float:
        return round(float(self.cleaned_data["max_share"]) / 100, 10)
