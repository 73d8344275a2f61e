"""One record and one price for each bull, however often and however the files spell him."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace

from herds.files.records import InputError, Notice, PriceRecord, SireRecord
from herds.pedigree.identity import Identities
from herds.pedigree.ids import Id, IdIndex, ParsedIds, natural_key, parse
from herds.pedigree.lookalikes import stud_and_bull
from herds.pedigree.parentage import animal_row, spellings
from wording import Listing, Sentence, Severity

MOST_PRICE = 100_000
_FIRST_MARKETING_CODE = 500

SEXED_TOO = Sentence(
    "bulls.sexed_too",
    Severity.NOTE,
    "These bulls are listed with both conventional and sexed semen; the conventional price is used: {bulls}.",
)
REVALUED = Sentence(
    "bulls.revalued",
    Severity.WARNING,
    "The sire files give these bulls different net merits; the first file's is used: {bulls}.",
)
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
    "These prices are for sexed semen, so the conventional ones stay in use: {bulls}.",
)
SEXED_STANDS_IN = Sentence(
    "prices.sexed_stands_in",
    Severity.WARNING,
    "These prices are for sexed semen, and are used for lack of a conventional one: {bulls}.",
)
SEVERAL_BULLS = Sentence("prices.several_bulls", Severity.ERROR, "This ID fits several bulls: {bulls}.")
IN_ROW = Sentence("bulls.in_row", Severity.PHRASE, "{id} in {file}, row {row}")
TWO_PRICES = Sentence(
    "bulls.two_prices",
    Severity.ERROR,
    "Bull {bull} has two prices: {here:g} here, and {there:g} as {earlier}. Keep one of them.",
)
TWO_MERITS = Sentence(
    "bulls.two_merits",
    Severity.ERROR,
    "Bull {bull} has two net merits: {here:g} here, and {there:g} as {earlier}. Keep one of them.",
)


def merged(sires: Sequence[SireRecord], ids: ParsedIds) -> tuple[list[SireRecord], list[str]]:
    """The bulls in natural ID order, and warnings. Later files fill in what the first leaves blank."""
    rows = [animal_row(sire) for sire in sires]
    identities = Identities(rows, ids)
    files = {file: place for place, file in enumerate(dict.fromkeys(sire.file for sire in sires))}
    groups: dict[int, list[SireRecord]] = {}
    for sire, row in zip(sires, rows, strict=True):
        groups.setdefault(identities.animal(sire.id, "M", row), []).append(sire)

    faults: list[Notice] = []
    bulls, sexed, revalued = [], [], []
    for group in groups.values():
        if len(group) > 1:
            codes = [text for sire in group for text in spellings(sire)]
            is_sexed = {id(sire): is_sexed_code(sire.naab or sire.id, codes) for sire in group}
            group.sort(key=lambda sire: (files[sire.file], is_sexed[id(sire)], sire.id, sire.name))
            faults += _contradictions([(sire, is_sexed[id(sire)]) for sire in group])
            if len({sire.net_merit for sire in group} - {None}) > 1:
                revalued.append(group[0].id)
            if len({is_sexed[id(sire)] for sire in group if sire.price is not None}) > 1:
                sexed.append(group[0].id)
                group = [replace(sire, price=None) if is_sexed[id(sire)] else sire for sire in group]
        bulls.append(_combined(group))
    if faults:
        raise InputError(faults)
    notes = ((sexed, SEXED_TOO), (revalued, REVALUED))
    warnings: list[str] = [
        note(bulls=Listing(sorted(names, key=natural_key))) for names, note in notes if names
    ]
    return sorted(bulls, key=lambda bull: natural_key(bull.id)), warnings


def priced(bulls: Sequence[SireRecord], prices: Iterable[PriceRecord]) -> tuple[list[SireRecord], list[str]]:
    """A price list overrides the sire file, but a sexed code's price only fills a gap."""
    found, unknown = match_prices(bulls, prices)
    warnings: list[str] = []
    if unknown:
        names = sorted({price.id for price in unknown}, key=natural_key)
        warnings.append(UNKNOWN_PRICES(len(names), ids=Listing(names)))
    used = {place: price for (place, sexed), price in found.items() if not sexed}
    stand_ins, passed_over = [], []
    for (place, sexed), price in sorted(found.items()):
        if sexed and place not in used and bulls[place].price is None:
            used[place] = price
            stand_ins.append(price.id)
        elif sexed:
            passed_over.append(price.id)
    changed = [b.id for i, b in enumerate(bulls) if i in used and b.price not in (None, used[i].price)]
    notes = ((changed, REPLACED), (passed_over, SEXED_PASSED_OVER), (stand_ins, SEXED_STANDS_IN))
    warnings += [note(bulls=Listing(names)) for names, note in notes if names]
    return [replace(b, price=used[i].price) if i in used else b for i, b in enumerate(bulls)], warnings


def with_default_price(bulls: Sequence[SireRecord], price: float | None) -> tuple[list[SireRecord], set[str]]:
    """Also the IDs of those who got it."""
    unpriced = {bull.id for bull in bulls if bull.price is None and price is not None}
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
        places, exact = index.matches(price.id)
        if not places:
            unknown.append(price)
        elif len(places) > 1:
            message = SEVERAL_BULLS(bulls=Listing(bulls[place].id for place in sorted(places)))
            faults.append(Notice(message, price.file, price.row, "id", price.id))
        else:
            product = (min(places), is_second_product(price.id, bulls[min(places)]))
            offers.setdefault(product, []).append((not exact, price))
    found = {}
    for product, ranked in offers.items():
        best = min(rank for rank, _ in ranked)
        first, *others = (price for rank, price in ranked if rank == best)
        faults += [
            _two_values("price", first, p, first.price, p.price) for p in others if p.price != first.price
        ]
        found[product] = first
    if faults:
        raise InputError(faults)
    return found, unknown


def is_sexed_code(text: str, codes: Iterable[str]) -> bool:
    """Studs sell sexed semen under a marketing code, from 500 up. For some bulls that is their only code."""
    code = parse(text)
    if code.kind != "naab":
        return False
    others = (other for other in map(parse, codes) if other.kind == "naab" and not other.form)
    return bool(code.form) or (_is_marketing_code(code) and not all(map(_is_marketing_code, others)))


def _is_marketing_code(code: Id) -> bool:
    return int(stud_and_bull(code)[0]) >= _FIRST_MARKETING_CODE


def is_second_product(text: str, bull: SireRecord) -> bool:
    """A sexed code of a bull who is listed with conventional semen."""
    return is_sexed_code(text, spellings(bull)) and not is_sexed_code(bull.naab or bull.id, spellings(bull))


def _contradictions(group: Sequence[tuple[SireRecord, bool]]) -> Iterable[Notice]:
    prices: dict[bool, tuple[SireRecord, float]] = {}
    merits: dict[str, tuple[SireRecord, float]] = {}
    for sire, is_sexed in group:
        if sire.price is not None:
            first, price = prices.setdefault(is_sexed, (sire, sire.price))
            if price != sire.price:
                yield _two_values("price", first, sire, price, sire.price)
        if sire.net_merit is not None:
            first, merit = merits.setdefault(sire.file, (sire, sire.net_merit))
            if merit != sire.net_merit:
                yield _two_values("net_merit", first, sire, merit, sire.net_merit)


def _two_values(
    column: str, first: SireRecord | PriceRecord, second: SireRecord | PriceRecord, value: float, other: float
) -> Notice:
    earlier = IN_ROW(id=first.id, file=first.file, row=first.row) if first.file and first.row else first.id
    sentence = TWO_PRICES if column == "price" else TWO_MERITS
    message = sentence(bull=second.id, here=other, there=value, earlier=earlier)
    return Notice(message, second.file, second.row, column, f"{other:g}")


def _combined(group: Sequence[SireRecord]) -> SireRecord:
    bull, *others = group
    for other in others:
        blanks = {
            field.name: getattr(other, field.name)
            for field in fields(bull)
            if getattr(bull, field.name) in (None, "")
        }
        recessives = {
            code: max(bull.recessives.get(code, 0), other.recessives.get(code, 0))
            for code in {**bull.recessives, **other.recessives}
        }
        bull = replace(
            replace(bull, **blanks),
            aliases=tuple(
                dict.fromkeys(text for text in (*bull.aliases, *spellings(other)) if text != bull.id)
            ),
            parent_aliases=bull.parent_aliases + other.parent_aliases,
            recessives=recessives,
            traits={**other.traits, **bull.traits},
            in_tank=max(bull.in_tank, other.in_tank),
        )
    return bull
