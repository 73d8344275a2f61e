"""One record for each bull, however often and however the files spell him."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace

from herds.breeding.studs import is_sexed_code
from herds.files.records import InputError, Notice, PriceRecord, SireRecord
from herds.pedigree.identity import Identities
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.parentage import animal_row, spellings
from wording import Listing, Sentence, Severity

SEXED_TOO = Sentence(
    "bulls.sexed_too",
    Severity.NOTE,
    "These bulls are listed with both conventional and sexed semen; the conventional price is used "
    "unless a cow gets sexed semen: {bulls}.",
)
REVALUED = Sentence(
    "bulls.revalued",
    Severity.WARNING,
    "The sire files give these bulls different net merits; the first file's is used: {bulls}.",
)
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
        codes = [text for sire in group for text in spellings(sire)]
        his = [(sire, _is_sexed(sire, codes)) for sire in group]
        if len(his) > 1:
            his.sort(key=lambda row: (files[row[0].file], row[1], row[0].id, row[0].name))
            faults += _contradictions(his)
            if len({sire.net_merit for sire in group} - {None}) > 1:
                revalued.append(his[0][0].id)
            if len({is_sexed for sire, is_sexed in his if sire.price is not None}) > 1:
                sexed.append(his[0][0].id)
        bulls.append(_with_products(his))
    if faults:
        raise InputError(faults)
    notes = ((sexed, SEXED_TOO), (revalued, REVALUED))
    warnings: list[str] = [
        note(bulls=Listing(sorted(names, key=natural_key))) for names, note in notes if names
    ]
    return sorted(bulls, key=lambda bull: natural_key(bull.id)), warnings


def _is_sexed(sire: SireRecord, his_codes: Sequence[str]) -> bool:
    return sire.semen == "sexed" if sire.semen else is_sexed_code(sire.naab or sire.id, his_codes)


def _with_products(rows: Sequence[tuple[SireRecord, bool]]) -> SireRecord:
    """A sexed row's price, code and straws go to fields of their own."""
    sexed = [sire for sire, is_sexed in rows if is_sexed]
    if not sexed:
        return _combined([sire for sire, _ in rows])
    bull = _combined([_as_sexed(sire) if is_sexed else sire for sire, is_sexed in rows])
    code = next((sire.naab for sire, is_sexed in rows if sire.naab and not is_sexed), bull.naab)
    bull = replace(
        bull, naab=code, aliases=tuple(dict.fromkeys(t for t in spellings(bull) if t not in (bull.id, code)))
    )
    if len(sexed) < len(rows):
        bull = replace(bull, semen="" if bull.semen == "sexed" else bull.semen)
    if bull.price is not None or bull.sexed_price is None or any(sire.semen for sire in sexed):
        return bull
    straws = (
        {"max_units": bull.sexed_max_units, "in_tank": bull.sexed_in_tank} if len(sexed) == len(rows) else {}
    )
    return replace(bull, price=bull.sexed_price, price_is_sexed=True, **straws)  # type: ignore[arg-type]


def _as_sexed(sire: SireRecord) -> SireRecord:
    return replace(
        sire,
        price=None,
        max_units=None,
        in_tank=0,
        sexed_price=sire.sexed_price if sire.price is None else sire.price,
        sexed_naab=sire.naab,
        sexed_max_units=sire.max_units,
        sexed_in_tank=sire.in_tank,
    )


def _contradictions(group: Sequence[tuple[SireRecord, bool]]) -> Iterable[Notice]:
    prices: dict[bool, tuple[SireRecord, float]] = {}
    merits: dict[str, tuple[SireRecord, float]] = {}
    for sire, is_sexed in group:
        if sire.price is not None:
            first, price = prices.setdefault(is_sexed, (sire, sire.price))
            if price != sire.price:
                yield two_values("price", first, sire, price, sire.price)
        if sire.net_merit is not None:
            first, merit = merits.setdefault(sire.file, (sire, sire.net_merit))
            if merit != sire.net_merit:
                yield two_values("net_merit", first, sire, merit, sire.net_merit)


def two_values(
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
            sexed_in_tank=max(bull.sexed_in_tank, other.sexed_in_tank),
        )
    return bull
