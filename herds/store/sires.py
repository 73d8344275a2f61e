"""A sire summary's bulls, prices and choice of candidates."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, replace

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from herds.breeding import Selection
from herds.breeding.bulls import merged
from herds.breeding.candidates import choose
from herds.breeding.earlier import newest_rows
from herds.breeding.plain import checksum, pack
from herds.breeding.price_lists import match_prices, one_price_each, priced, with_default_price
from herds.files.records import PriceRecord, SireRecord
from herds.models import FarmChoice, Price, SireList, SireSummary
from herds.pedigree.ids import IdIndex, ParsedIds
from herds.pedigree.parentage import spellings
from herds.store.changes import FROM_TO, NOTHING, Changes, called, differences, records_checksum, summarised
from wording import Listing, Sentence, Severity, phrase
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
SEXED = Sentence("changes.sexed", Severity.PHRASE, "{bull} sexed")
NO_PRICE_CHANGES = Sentence("changes.no_price_changes", Severity.NOTE, "No bull's price changes.")


def store_sires(summary: SireSummary, sires: Sequence[SireRecord], *, dry_run: bool = False) -> Changes:
    """Replaces the bulls; prices and the choice of candidates stay. A new summary is saved with them."""
    ids = ParsedIds()
    bulls, warnings = merged(sires, ids)
    new_checksum = records_checksum(sires)
    old = _bulls(summary) if summary.pk else []
    prices = one_price_each(summary.price_list() if summary.pk else [], bulls)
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
                _save(summary, bulls, one_price_each(summary.price_list(), bulls))
    return Changes(lines, warnings)


def store_prices(
    summary: SireSummary,
    prices: Iterable[PriceRecord],
    *,
    clear: Collection[str] = (),
    producer: User | None = None,
    dry_run: bool = False,
) -> Changes:
    """Adds to the prices on file or replaces them bull by bull. `clear` takes these bulls' prices away.

    With a `producer`, they are that farm's own prices, and the summary's stay as they are.
    """
    with transaction.atomic():
        _lock(summary)
        bulls = _bulls(summary)
        found, unknown = match_prices(bulls, prices)
        choice = FarmChoice.of(summary, producer)
        before = choice.price_list(bulls)
        given = [price if sexed else replace(price, id=bulls[at].id) for (at, sexed), price in found.items()]
        kept = choice.own_prices() if producer else before
        after = one_price_each([*kept, *given, *unknown], bulls, without=clear)
        if producer:
            choice.producer, choice.prices = producer, [[price.id, price.price] for price in after]
            after = choice.price_list(bulls)
            if not dry_run:
                choice.save()
        elif not dry_run:
            _save(summary, bulls, after)

    pairs = list(zip(priced(bulls, before)[0], priced(bulls, after)[0], strict=True))
    pairs += [(_as_sexed(old), _as_sexed(new)) for old, new in pairs if not new.price_is_sexed]
    moved = [(old, new) for old, new in pairs if old.price != new.price]
    details = [FROM_TO(what=new.id, old=_dollars(old.price), new=_dollars(new.price)) for old, new in moved]
    groups = {
        PRICED: [called(new) for old, new in moved if old.price is None],
        NEW_PRICE: [called(new) for old, new in moved if None not in (old.price, new.price)],
        PRICE_REMOVED: [called(new) for _, new in moved if new.price is None],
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


@transaction.atomic
def store_farm_candidates(
    summary: SireSummary, producer: User, selection: Selection | None, default_price: float | None
) -> None:
    """Where the farm's choice is none or the summary's own, it follows the summary's from now on."""
    _lock(summary)
    if selection:
        lists = {name: tuple(sorted(getattr(selection, name))) for name in ("breeds", "studs", "statuses")}
        selection = Selection(**lists, top=selection.top)
    choice = {
        "candidates": asdict(selection) if selection and selection != summary.selection else None,
        "default_price": default_price if default_price != summary.default_price else None,
    }
    FarmChoice.objects.update_or_create(choice, summary=summary, producer=producer)


@transaction.atomic
def forget_farm_prices(summary: SireSummary, producer: User) -> None:
    _lock(summary)
    FarmChoice.objects.filter(summary=summary, producer=producer).update(prices=[])


def _dollars(price: float | None) -> str:
    return phrase("no price") if price is None else f"${price:g}"


def _as_sexed(bull: SireRecord) -> SireRecord:
    return SireRecord(id=SEXED(bull=called(bull)), price=None if bull.price_is_sexed else bull.sexed_price)


def _bulls(summary: SireSummary) -> list[SireRecord]:
    return merged(summary.sires(), ParsedIds())[0]


def _former(summary: SireSummary, old: Sequence[SireRecord], new: Sequence[SireRecord]) -> list[SireRecord]:
    index = IdIndex(map(spellings, new))
    earlier = newest_rows([*old, *summary.former_sires()], ParsedIds()) if old else []
    return [bull for bull in earlier if index.find(bull.id) is None]


def _lock(summary: SireSummary) -> None:
    summary.refresh_from_db(from_queryset=SireSummary.every.select_for_update(no_key=True))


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
