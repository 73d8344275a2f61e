"""A sire summary's bulls, prices and choice of candidates."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from django.db import transaction
from django.utils import timezone

from herds.breeding import Selection
from herds.breeding.bulls import merged
from herds.breeding.candidates import choose
from herds.breeding.earlier import newest_rows
from herds.breeding.plain import pack
from herds.breeding.pricing import match_prices, names_sexed, priced, with_default_price
from herds.files.records import SEXED_SUFFIX, PriceRecord, SireRecord
from herds.models import Price, SireList, SireSummary
from herds.pedigree.ids import IdIndex, ParsedIds, parse
from herds.pedigree.parentage import spellings
from herds.store.changes import NOTHING, Changes, checksum, differences, records_checksum, summarised
from wording import Listing, Sentence, Severity
from wording.nouns import BULLS

PRICED = Sentence("changes.priced", Severity.NOTE, "Priced: {animals} ({ids}).")
NEW_PRICE = Sentence("changes.new_price", Severity.NOTE, "New price: {animals} ({ids}).")
PRICE_REMOVED = Sentence("changes.price_removed", Severity.NOTE, "Price removed: {animals} ({ids}).")
SEXED_PRICES = Sentence(
    "changes.sexed_prices",
    Severity.NOTE,
    "This price is for sexed semen, and replaces no conventional price: {codes}.",
    "These prices are for sexed semen, and replace no conventional price: {codes}.",
)
PRICES_UNMATCHED = Sentence(
    "changes.prices_unmatched",
    Severity.WARNING,
    "No bull in {summary} matches {count:,} ID: {ids}. That price is kept in case a later upload lists him.",
    "No bull in {summary} matches {count:,} IDs: {ids}. Those prices are kept in case a later upload "
    "lists them.",
)
NO_PRICE_CHANGES = Sentence("changes.no_price_changes", Severity.NOTE, "No bull's price changes.")


def store_sires(summary: SireSummary, sires: Sequence[SireRecord], *, dry_run: bool = False) -> Changes:
    """Replaces the bulls; prices and the choice of candidates stay. A new summary is saved with them."""
    ids = ParsedIds()
    bulls, warnings = merged(sires, ids)
    new_checksum = records_checksum(sires)
    old = _bulls(summary) if summary.pk else []
    prices = _one_each(summary.price_list() if summary.pk else [], bulls)
    on_offer, price_warnings = priced(bulls, prices)
    warnings += [
        *price_warnings,
        *choose(with_default_price(on_offer, summary.default_price)[0], summary.selection, ids).warnings,
    ]
    if old and summary.checksum != new_checksum and records_checksum(summary.sires()) == new_checksum:
        new_checksum = summary.checksum  # the same bulls, stored in an older format
    lines = [NOTHING()] if summary.checksum == new_checksum else differences(old, bulls, BULLS)
    if not dry_run:
        data, former = pack(sires), pack(_former(summary, old, bulls))
        with transaction.atomic():
            if summary.pk is None:
                summary.save()
            _lock(summary)
            if summary.checksum != new_checksum:
                SireList(summary=summary, data=data, former=former).save()
                summary.checksum, summary.bull_count, summary.updated_at = (
                    new_checksum,
                    len(bulls),
                    timezone.now(),
                )
                summary.traits = list(dict.fromkeys(name for sire in sires for name in sire.traits))
                _save(summary, bulls, _one_each(summary.price_list(), bulls))
    return Changes(lines, warnings)


def store_prices(
    summary: SireSummary, prices: Iterable[PriceRecord], *, clear: Collection[str] = (), dry_run: bool = False
) -> Changes:
    """Adds to the prices on file or replaces them bull by bull. `clear` takes these bulls' prices away."""
    with transaction.atomic():
        _lock(summary)
        bulls = _bulls(summary)
        found, unknown = match_prices(bulls, prices)
        before = summary.price_list()
        given = [price if sexed else replace(price, id=bulls[at].id) for (at, sexed), price in found.items()]
        after = _one_each([*before, *given, *unknown], bulls, without=clear)
        if not dry_run:
            _save(summary, bulls, after)

    pairs = list(zip(priced(bulls, before)[0], priced(bulls, after)[0], strict=True))
    pairs += [(_as_sexed(old), _as_sexed(new)) for old, new in pairs if not new.price_is_sexed]
    moved = [(old, new) for old, new in pairs if old.price != new.price]
    details = [f"{new.id} from {_dollars(old.price)} to {_dollars(new.price)}" for old, new in moved]
    groups = {
        PRICED: [new.id for old, new in moved if old.price is None],
        NEW_PRICE: [new.id for old, new in moved if None not in (old.price, new.price)],
        PRICE_REMOVED: [new.id for _, new in moved if new.price is None],
    }
    warnings = []
    if sexed_codes := [price.id for (_, sexed), price in found.items() if sexed]:
        warnings.append(SEXED_PRICES(len(sexed_codes), codes=Listing(sexed_codes)))
    if unknown:
        warnings.append(
            PRICES_UNMATCHED(len(unknown), summary=str(summary), ids=Listing(price.id for price in unknown))
        )
    return Changes(summarised(groups, BULLS) or [NO_PRICE_CHANGES()], warnings, details)


@transaction.atomic
def store_selection(summary: SireSummary, selection: Selection) -> None:
    _lock(summary)
    summary.breeds, summary.studs = sorted(selection.breeds), sorted(selection.studs)
    summary.statuses, summary.top = sorted(selection.statuses), selection.top
    _save(summary, _bulls(summary), summary.price_list())


@transaction.atomic
def store_default_price(summary: SireSummary, price: float | None) -> None:
    _lock(summary)
    summary.default_price = price
    _save(summary, _bulls(summary), summary.price_list())


def _dollars(price: float | None) -> str:
    return "no price" if price is None else f"${price:g}"


def _as_sexed(bull: SireRecord) -> SireRecord:
    return SireRecord(id=f"{bull.id} sexed", price=None if bull.price_is_sexed else bull.sexed_price)


def _bulls(summary: SireSummary) -> list[SireRecord]:
    return merged(summary.sires(), ParsedIds())[0]


def _former(summary: SireSummary, old: Sequence[SireRecord], new: Sequence[SireRecord]) -> list[SireRecord]:
    index = IdIndex(map(spellings, new))
    earlier = newest_rows([*old, *summary.former_sires()], ParsedIds()) if old else []
    return [bull for bull in earlier if index.find(bull.id) is None]


def _lock(summary: SireSummary) -> None:
    summary.refresh_from_db(from_queryset=SireSummary.objects.select_for_update(no_key=True))


def _one_each(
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


def _save(summary: SireSummary, bulls: Sequence[SireRecord], prices: Sequence[PriceRecord]) -> None:
    new_checksum = checksum(f"{price.id} {float(price.price)}" for price in prices) if prices else ""
    if summary.prices_checksum != new_checksum:
        summary.prices_checksum = new_checksum
        summary.prices.all().delete()
        Price.objects.bulk_create(Price(summary=summary, sire=p.id, price=p.price) for p in prices)
    on_offer, _ = with_default_price(priced(bulls, prices)[0], summary.default_price)
    candidates = choose(on_offer, summary.selection, ParsedIds())
    summary.candidate_count = len(candidates.sires)
    summary.save()
