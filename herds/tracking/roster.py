"""Finding a cow's lasting record by an ID."""

from datetime import datetime
from functools import cached_property

from herds.models import Cow, Herd
from herds.pedigree.ids import IdIndex
from herds.pedigree.parentage import spellings


class Roster:
    def __init__(self, herd: Herd) -> None:
        self.herd = herd

    def find(self, text: str) -> Cow | None:
        """A cow on the list, by any spelling of any of her IDs."""
        listed = self.herd.cow_rows.filter(left_at=None)
        if "\0" in text or not (text := text.strip()):
            return None
        if cow := listed.filter(number=text).first():
            return cow
        numbers, index = self._index
        return None if (place := index.find(text)) is None else listed.filter(number=numbers[place]).first()

    @cached_property
    def _index(self) -> tuple[list[str], IdIndex]:
        cows = self.herd.listed_cows()
        return [cow.id for cow in cows], IdIndex(map(spellings, cows))


def numbered_as_of(herd: Herd, when: datetime) -> dict[str, int]:
    """Number -> cow, as they went then. A heifer who has since taken over a number is not that cow."""
    rows = herd.cow_rows.exclude(listed_at__gt=when).exclude(left_at__lte=when).order_by("-pk")
    then = {
        pk: next((old for old, until in former if datetime.fromisoformat(until) > when), None)
        for pk, former in rows.exclude(former_numbers=[]).values_list("pk", "former_numbers")
    }
    return {then.get(pk) or number: pk for pk, number in rows.values_list("pk", "number")}
