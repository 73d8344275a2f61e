"""The rules in parts, each short enough for a page of its own."""

from dataclasses import dataclass

from declared.forms import on_page
from declared.settings import Setting
from declared.values import Number
from optimizer.models import HerdRules
from optimizer.planning.options import MATING, ORDER, SOLVING, TYPES, Options, Rules
from optimizer.rules.buying_forms import DiscountForm, HeifersForm
from optimizer.rules.entry_forms import BullForm, CowForm, EntryForm, TraitLimitForm
from wording import dollars, figure, phrase


@dataclass(frozen=True)
class PagePart:
    key: str
    title: str
    about: str
    section: str = ""  # of the declared settings that it edits
    form: type[EntryForm] | None = None
    fields: tuple[str, ...] = ()  # of the entries that it lists

    @property
    def settings(self) -> list[Setting]:
        return [setting for setting in on_page(Rules, Options) if setting.section == self.section]

    def in_force(self, rules: HerdRules) -> list[tuple[str, str]]:
        """Each limit that is set, with its value as the form takes it. A switch needs none."""
        values = ((setting, getattr(rules, setting.name)) for setting in self.settings)
        return [
            (setting.label, _shown(setting.kind, value) if isinstance(setting.kind, Number) else "")
            for setting, value in values
            if self.section != SOLVING and value is not None and value is not False
        ]


def _shown(kind: Number, value: float) -> str:
    if kind.unit == "dollars":
        return dollars(value)
    return figure(100 * value if kind.unit == "share" else value) + "%" * (kind.unit in ("share", "percent"))


PARTS = {
    part.key: part
    for part in (
        PagePart("mating", phrase(MATING), phrase("Limits on inbreeding, calving ease and defects."), MATING),
        PagePart("order", phrase(ORDER), phrase("A budget, the number of bulls, and packs."), ORDER),
        PagePart("types", phrase(TYPES), phrase("Which cows get sexed or beef semen."), TYPES, HeifersForm),
        PagePart(
            "bulls",
            phrase("Particular bulls"),
            phrase("A bull never to use, or one who is in short supply."),
            form=BullForm,
            fields=("max_units", "excluded_sires"),
        ),
        PagePart(
            "cows",
            phrase("Particular cows"),
            phrase("Lock a cow to a bull, set her type of semen, or leave her out."),
            form=CowForm,
            fields=("locks", "semen", "left_out_cows"),
        ),
        PagePart(
            "traits",
            phrase("Traits"),
            phrase("A floor or a ceiling on the bulls' average for a trait."),
            form=TraitLimitForm,
            fields=("min_average", "max_average"),
        ),
        PagePart(
            "studs",
            phrase("Volume discounts"),
            phrase("What a stud takes off a larger order."),
            form=DiscountForm,
            fields=("discounts",),
        ),
        PagePart(
            "solver",
            phrase(SOLVING),
            phrase("The time limit and other details, which seldom need a change."),
            SOLVING,
        ),
    )
}
