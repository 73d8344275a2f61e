"""What can be bought of each bull: conventional semen, sexed semen, or both."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from herds.breeding.data import BreedingData
from herds.breeding.price_lists import names_sexed
from herds.files.records import SEXED_SUFFIX, SireRecord
from optimizer.planning.options import Rules
from optimizer.planning.semen_types import BEEF, CONVENTIONAL, SEXED


@dataclass(frozen=True)
class Product:
    bull: int  # in BreedingData.offered
    semen: str
    record: SireRecord  # his, with this product's code, price and straws

    @property
    def key(self) -> str:
        """As the rules on the tank and the supply name it."""
        return self.record.id + SEXED_SUFFIX * (self.semen == SEXED)


def has_types(data: BreedingData, rules: Rules) -> bool:
    """Otherwise the plan is the paper's, with one product for each bull."""
    wanted = {rules.semen.get(cow.id, cow.semen) for cow in data.cows} - {"", CONVENTIONAL}
    beef = {bull.id for bull in data.beef_sires}
    locked = {data.offered[bull].id for bull in data.locked.values()} | set(rules.locks.values())
    return bool(rules.sexed or rules.beef or rules.heifers_needed is not None or wanted or beef & locked)


def products_of(data: BreedingData, *, with_types: bool) -> Iterator[Product]:
    is_priced = any((bull.price, bull.sexed_price) != (None, None) for bull in data.sires)
    for place, bull in enumerate(data.sires):
        has_conventional = bull.price is not None if is_priced else bull.semen != SEXED
        has_sexed = bull.sexed_price is not None if is_priced else bull.sexed_naab or bull.semen == SEXED
        if has_conventional and not (with_types and bull.price_is_sexed):
            yield Product(place, CONVENTIONAL, bull)
        if has_sexed and with_types:
            sexed = replace(
                bull,
                price=bull.sexed_price,
                naab=bull.sexed_naab or bull.naab,
                max_units=bull.sexed_max_units,
                in_tank=bull.sexed_in_tank,
            )
            yield Product(place, SEXED, sexed)
    for place, bull in enumerate(data.beef_sires if with_types else (), len(data.sires)):
        price = bull.sexed_price if bull.price is None else bull.price
        if price is not None or not is_priced:
            yield Product(place, BEEF, replace(bull, price=price if is_priced else None))


def by_product(straws: Mapping[str, int], data: BreedingData, *, with_types: bool) -> dict[str, int]:
    """Rules outlive uploads, and a later file may know a bull by another of his IDs."""
    keyed = {}
    for text, units in sorted(straws.items()):
        if (place := data.find_sire(text.removesuffix(SEXED_SUFFIX))) is None:
            keyed[text] = units
            continue
        bull = data.offered[place]
        is_sexed = (
            names_sexed(text, bull)
            and place < len(data.sires)
            and (with_types or text.endswith(SEXED_SUFFIX))
        )
        keyed[bull.id + SEXED_SUFFIX * is_sexed] = units
    return keyed
