"""The cows' statuses, which a snapshot keeps apart from their kinship."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from herds.breeding.data import BreedingData
from herds.models import BreedingStatus, Herd
from herds.models.cow import NOT_TO_BREED, as_she_stands

Standing = Mapping[str, Sequence[str]]
NOT_BRED_NOW = (BreedingStatus.PREGNANT, BreedingStatus.DRY, *NOT_TO_BREED)


def standing_of(herd: Herd, data: BreedingData) -> Standing | None:
    """Today's statuses of these cows. None if there is a cow to breed that they lack."""
    statuses = dict(herd.cow_rows.filter(left_at=None).values_list("number", "status"))
    standing: dict[str, list[str]] = {}
    for cow in data.cows:
        if (status := statuses.pop(cow.id, "")) in NOT_BRED_NOW:
            standing.setdefault(status, []).append(cow.id)
    return standing if all(status in NOT_TO_BREED for status in statuses.values()) else None


def with_standing(data: BreedingData, standing: Standing) -> BreedingData:
    statuses = {cow: status for status, cows in standing.items() for cow in cows}
    return replace(data, cows=tuple(as_she_stands(cow, statuses.get(cow.id, ""), "") for cow in data.cows))
