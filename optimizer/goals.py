"""What the pages call a goal or a trait: never a column's code where it has a name."""

from django.utils.translation import gettext as _

from herds.files.standard_traits import standard_trait
from surveys.ahp.objectives import BUILT_IN

_NEAR = ", distance from "  # as `objectives_of` labels a goal with a target


def trait_name(heading: str) -> str:
    known = {spec.key: spec.label for spec in BUILT_IN} | {"price": _("Price")}
    if heading in known:
        return _(known[heading])
    trait = standard_trait(heading)
    return _(trait.name) if trait else heading.replace("_", " ")


def goal_name(key: str, label: str) -> str:
    """A label of the survey's own stays, and one that only repeats the column gives way."""
    label, near, target = label.partition(_NEAR)
    name = trait_name(key) if label in (key, key.replace("_", " ")) else _(label)
    return _("%(trait)s, distance from %(target)s") % {"trait": name, "target": target} if near else name
