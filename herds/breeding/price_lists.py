"""Price lists, which override the sire file."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from herds.breeding.bulls import two_values
from herds.breeding.studs import is_sexed_code
from herds.files.records import SEXED_SUFFIX, InputError, Notice, PriceRecord, SireRecord
from herds.pedigree.ids import IdIndex, natural_key, parse
from herds.pedigree.parentage import spellings
from wording import Listing, Sentence, Severity

MOST_PRICE = 100_000

UNKNOWN_PRICES = Sentence(
    "prices.unknown_ids",
    Severity.WARNING,
    "The price list has {count:,} ID of no listed bull: {ids}.",
    "The price list has {count:,} IDs of no listed bull: {ids}.",
)
REPLACED = Sentence(
    "prices.replaced", Severity.NOTE, "The price list replaces the sire file's price for {bulls}."
)
SEXED_PASSED_OVER = Sentence(
    "prices.sexed_passed_over",
    Severity.NOTE,
    "These prices are for sexed semen, and count only for the cows that get it: {bulls}.",
)
SEXED_STANDS_IN = Sentence(
    "prices.sexed_stands_in",
    Severity.WARNING,
    "These prices are for sexed semen. A plan without semen types uses them for lack of a conventional "
    "one: {bulls}.",
)
SEVERAL_BULLS = Sentence("prices.several_bulls", Severity.ERROR, "This ID fits several bulls: {bulls}.")


def priced(bulls: Sequence[SireRecord], prices: Iterable[PriceRecord]) -> tuple[list[SireRecord], list[str]]:
    """A price list overrides the sire file, and a sexed price never replaces a conventional one."""
    found, unknown = match_prices(bulls, prices)
    warnings: list[str] = []
    if unknown:
        names = sorted({price.id for price in unknown}, key=natural_key)
        warnings.append(UNKNOWN_PRICES(len(names), ids=Listing(names)))
    result = list(bulls)
    changed, passed_over, stand_ins = [], [], []
    for (place, sexed), price in sorted(found.items()):  # a bull's conventional price comes first
        bull = result[place]
        if not sexed:
            changed += [bull.id] if bull.price not in (None, price.price) and not bull.price_is_sexed else []
            result[place] = replace(bull, price=price.price, price_is_sexed=False)
            continue
        code = "" if price.id.endswith(SEXED_SUFFIX) else price.id
        result[place] = bull = replace(bull, sexed_price=price.price, sexed_naab=bull.sexed_naab or code)
        if bull.price_is_sexed or (bull.price is None and code and not bull.semen):
            stand_ins += [price.id] if bull.price is None else []
            result[place] = replace(bull, price=price.price, price_is_sexed=True)
        elif code and bull.price is not None:
            passed_over.append(code)
    notes = ((changed, REPLACED), (passed_over, SEXED_PASSED_OVER), (stand_ins, SEXED_STANDS_IN))
    return result, warnings + [note(bulls=Listing(names)) for names, note in notes if names]


def with_default_price(bulls: Sequence[SireRecord], price: float | None) -> tuple[list[SireRecord], set[str]]:
    """Also the IDs of those who got it."""
    unpriced = {
        bull.id for bull in bulls if price is not None and bull.price is None and bull.semen != "sexed"
    }
    return [replace(bull, price=price) if bull.id in unpriced else bull for bull in bulls], unpriced


def match_prices(
    bulls: Sequence[SireRecord], prices: Iterable[PriceRecord]
) -> tuple[dict[tuple[int, bool], PriceRecord], list[PriceRecord]]:
    """The prices by the bull's index and whether they are for a sexed code, and the prices of no bull."""
    prices = list(prices)
    index = IdIndex(map(spellings, bulls) if prices else ())
    offers: dict[tuple[int, bool], list[tuple[bool, PriceRecord]]] = {}
    unknown, faults = [], []
    for price in prices:
        places, exact = index.matches(price.id.removesuffix(SEXED_SUFFIX))
        if not places:
            unknown.append(price)
        elif len(places) > 1:
            message = SEVERAL_BULLS(bulls=Listing(bulls[place].id for place in sorted(places)))
            faults.append(Notice(message, price.file, price.row, "id", price.id))
        else:
            product = (min(places), names_sexed(price.id, bulls[min(places)]))
            offers.setdefault(product, []).append((not exact, price))
    found = {}
    for product, ranked in offers.items():
        best = min(rank for rank, _ in ranked)
        first, *others = (price for rank, price in ranked if rank == best)
        faults += [
            two_values("price", first, p, first.price, p.price) for p in others if p.price != first.price
        ]
        found[product] = first
    if faults:
        raise InputError(faults)
    return found, unknown


def one_price_each(
    prices: Iterable[PriceRecord], bulls: Sequence[SireRecord], without: Collection[str] = ()
) -> list[PriceRecord]:
    """The last price of each bull and of his sexed code, so that no plan finds two."""
    index = IdIndex(map(spellings, bulls))
    latest: dict[object, PriceRecord] = {}
    for price in prices:
        places, _ = index.matches(price.id.removesuffix(SEXED_SUFFIX))
        if len(places) <= 1:
            bull = (min(places), names_sexed(price.id, bulls[min(places)])) if places else parse(price.id)
            latest.pop(bull, None)
            latest[bull] = price
    for text in without:
        place = index.find(text.removesuffix(SEXED_SUFFIX))
        # Without a conventional price, the box shows the sexed one that stands in for it.
        if text.endswith(SEXED_SUFFIX) or not latest.pop((place, False), None):
            latest.pop((place, True), None)
    return list(latest.values())


def names_sexed(text: str, bull: SireRecord) -> bool:
    """Whether this spelling of the bull means his sexed semen."""
    return text.endswith(SEXED_SUFFIX) or is_sexed_code(text, spellings(bull))
