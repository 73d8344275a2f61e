"""Warnings for rules that the files give too little to work with."""

from collections.abc import Iterator, Sequence

from herds.breeding.data import BreedingData
from herds.files.records import CowRecord, SireRecord
from optimizer.planning.labels import named_bulls, named_cows
from optimizer.planning.products import Product
from optimizer.planning.scenario import Scenario
from optimizer.planning.semen_types import BEEF
from wording import Listing, Sentence, Severity

TANK_STRANDED = Sentence(
    "tank.stranded", Severity.WARNING, "In the tank but not among the candidates, so not used: {bulls}."
)
ONLY_SEXED = Sentence(
    "types.sexed_unused",
    Severity.NOTE,
    "Left out, since no cow gets sexed semen and they have no other: {bulls}.",
)
BEEF_UNUSED = Sentence("types.beef_unused", Severity.NOTE, "Left out, since no cow gets beef semen: {bulls}.")
IDLE_DISCOUNT = Sentence(
    "discounts.idle",
    Severity.WARNING,
    "No bull on offer is from {studs}, so those discounts do nothing. Write a stud as the bull list does,"
    " or by its NAAB number.",
)
SHORT_OF_HEIFERS = Sentence(
    "types.short_of_heifers",
    Severity.WARNING,
    "These shares give about {expected:,.0f} heifer calves, short of the {needed:,} needed. Leave one "
    "share empty, and it follows from the need.",
)
NO_BEEF_BULL = Sentence(
    "types.no_beef_bull",
    Severity.NOTE,
    "Some cows could go to beef and still leave enough heifers, but no beef bull is on offer.",
)
TANK_EMPTY = Sentence(
    "tank.empty",
    Severity.WARNING,
    "The tank was to be used up, but no candidate bull has straws in it (column in_tank).",
)
NO_LACTATIONS = Sentence(
    "heifers.no_lactations",
    Severity.SERIOUS,
    "The calving-ease limit protects no animal, because the herd has no lactation numbers. Give heifers a"
    " 0 in a column called lactation.",
)
NOT_HEIFERS = Sentence(
    "heifers.unknown", Severity.SERIOUS, "Not treated as heifers, for lack of a lactation number: {cows}."
)
OFF_HEIFERS = Sentence(
    "heifers.unrated_bulls", Severity.NOTE, "Kept off heifers, for lack of a calving-ease figure: {bulls}."
)


def unused_products(data: BreedingData, products: Sequence[Product]) -> Iterator[str]:
    used = {product.bull for product in products}
    if sexed := [bull.id for place, bull in enumerate(data.sires) if place not in used]:
        yield ONLY_SEXED(bulls=named_bulls(sexed))
    if data.beef_sires and used.isdisjoint(range(len(data.sires), len(data.offered))):
        yield BEEF_UNUSED(bulls=named_bulls(bull.id for bull in data.beef_sires))


def rule_notes(scenario: Scenario, offered: Sequence[Product]) -> Iterator[str]:
    """The scenario has those of the `offered` products that the plan can use."""
    rules = scenario.rules
    if rules.heifer_calving_ease is not None:
        yield from _heifer_notes(scenario.cows, list({sire.id: sire for sire in scenario.sires}.values()))
    tank = {product.key: product.record.in_tank for product in offered} | dict(rules.in_tank)
    stocked = {key for key, straws in tank.items() if straws}
    usable = {product.key for product in offered if product.record.id in scenario.sire_index}
    if stranded := sorted(stocked - usable):
        yield TANK_STRANDED(bulls=named_bulls(stranded))
    if rules.use_tank and not stocked:
        yield TANK_EMPTY()
    if idle := [discount.stud for discount in scenario.ordering.discounts if not len(discount.columns)]:
        yield IDLE_DISCOUNT(studs=Listing(idle))
    if rules.heifers_needed is not None:
        expected = scenario.ranking.heifer_calves(*scenario.type_counts)
        if expected < rules.heifers_needed - 1e-9:
            yield SHORT_OF_HEIFERS(expected=expected, needed=rules.heifers_needed)
        elif rules.beef is None and BEEF not in scenario.semen and expected >= rules.heifers_needed + 1:
            yield NO_BEEF_BULL()


def _heifer_notes(cows: Sequence[CowRecord], sires: Sequence[SireRecord]) -> Iterator[str]:
    unknown = [cow.id for cow in cows if cow.lactation is None]
    if len(unknown) == len(cows):
        yield NO_LACTATIONS()
    elif unknown:
        yield NOT_HEIFERS(cows=named_cows(unknown))
    unrated = [sire.id for sire in sires if sire.calving_ease is None]
    if unrated and any(cow.lactation == 0 for cow in cows):
        yield OFF_HEIFERS(bulls=named_bulls(unrated))
